package dev.bellows.solvers.internal.search;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A falling value by the work that has been spent. Calls come in order of work. */
public final class History {
  private final NavigableMap<Double, Double> byWork = new TreeMap<>();

  public void record(double work, double value) {
    byWork.put(work, value);
  }

  /** Returns the last entry up to that work, if there is one, and forgets those before it. */
  public Map.@Nullable Entry<Double, Double> at(double work) {
    Map.Entry<Double, Double> entry = byWork.floorEntry(work);
    if (entry != null) {
      byWork.headMap(entry.getKey()).clear();
    }
    return entry;
  }
}
