package dev.bellows.messaging.internal;

import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;

/** The JSON keys for weights in the units of the input, the same with and without Kafka. */
public final class WeightKeys {
  private WeightKeys() {}

  /** Returns the keys that say how weights were scaled: none if they were not. */
  public static Map<String, Object> of(WeightScale scale) {
    Map<String, Object> keys = new LinkedHashMap<>();
    if (scale.unit().compareTo(BigDecimal.ONE) != 0) {
      keys.put("weight_unit", scale.unit());
    }
    if (scale.isRounded()) {
      keys.put("rounded", true);
    }
    return keys;
  }

  /** Returns the keys of a solution. What is proved of rounded weights is not of the input's. */
  public static Map<String, Object> of(
      WeightScale scale, long weight, long upperBound, boolean proved) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("weight", scale.valueOf(weight));
    keys.put("upper_bound", scale.boundOf(upperBound));
    keys.put("optimal", proved && !scale.isRounded());
    return keys;
  }
}
