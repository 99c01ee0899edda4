package dev.bellows.core.internal.formats.builder;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** The places in a list at which each of its values stands. */
public final class Buckets {
  private final int[] starts;
  private final int[] places;

  /** The values lie below {@code count}. */
  public Buckets(IntArrayList values, int count) {
    starts = new int[count + 1];
    values.forEach(value -> starts[value + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    places = new int[values.size()];
    for (int place = 0; place < places.length; place++) {
      places[next[values.getInt(place)]++] = place;
    }
  }

  /** Returns them in ascending order, as a new array. */
  public int[] placesOf(int value) {
    return Arrays.copyOfRange(places, starts[value], starts[value + 1]);
  }
}
