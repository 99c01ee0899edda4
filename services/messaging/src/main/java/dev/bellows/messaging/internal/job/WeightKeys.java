package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON keys for weights in the units of the input, the same with and without Kafka. */
public final class WeightKeys {
  private static final int GAP_DECIMALS = 4;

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

  /** Returns the keys of a search that may still go on. An older worker reports no bound. */
  public static Map<String, Object> of(WeightScale scale, long weight, @Nullable Long upperBound) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("weight", scale.valueOf(weight));
    if (upperBound != null) {
      keys.put("upper_bound", scale.boundOf(upperBound));
      keys.put("gap_percent", gapPercent(scale, weight, upperBound));
    }
    return keys;
  }

  /** Returns the keys of a solution. What is proved of rounded weights is not of the input's. */
  public static Map<String, Object> of(
      WeightScale scale, long weight, long upperBound, boolean proved, @Nullable String provedBy) {
    Map<String, Object> keys = of(scale, weight, upperBound);
    boolean optimal = proved && !scale.isRounded();
    keys.put("optimal", optimal);
    if (optimal && provedBy != null) {
      keys.put("proved_by", provedBy);
    }
    return keys;
  }

  /** Returns the gap as a percentage of the bound, rounded up so that only a closed one is 0. */
  public static BigDecimal gapPercent(WeightScale scale, long weight, long upperBound) {
    BigDecimal bound = scale.boundOf(upperBound);
    BigDecimal gap = bound.subtract(scale.valueOf(weight));
    if (gap.signum() == 0) {
      return BigDecimal.ZERO;
    }
    // A kernel's offset can be negative, and with it a weight that has not been lifted yet.
    BigDecimal whole = bound.signum() == 0 ? gap : bound;
    return gap.movePointRight(2).divide(whole, GAP_DECIMALS, RoundingMode.UP);
  }
}
