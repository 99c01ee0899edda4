package dev.bellows.bench.internal.generate;

import dev.bellows.core.internal.io.PackingTable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;

/** Weighted sets of items, of which no two that share an item may be chosen. */
public final class Packing {
  private final String heading;
  private final long[] weights;
  private final int[][] items;

  /** The weights are positive. The sets' names begin as the {@code heading} does. */
  Packing(String heading, long[] weights, int[][] items) {
    this.heading = heading;
    this.weights = weights;
    this.items = items;
    var unused = Arrays.stream(weights).reduce(0, Packing::sum);
  }

  /** Adds two positive weights, or refuses them as a graph would. */
  static long sum(long a, long b) {
    if (a + b < 0) {
      throw new IllegalArgumentException("the weights sum to more than " + Long.MAX_VALUE);
    }
    return a + b;
  }

  public int sets() {
    return weights.length;
  }

  /** Returns the number of items that some set holds. */
  public int rows() {
    BitSet held = new BitSet();
    Arrays.stream(items).flatMapToInt(Arrays::stream).forEach(held::set);
    return held.cardinality();
  }

  public int entries() {
    return Arrays.stream(items).mapToInt(set -> set.length).sum();
  }

  /** Writes the set-packing table, and flushes {@code out}. */
  public void writeTo(OutputStream out) throws IOException {
    PackingTable.write(
        heading, heading.substring(0, 1), sets(), set -> weights[set], set -> items[set], out);
  }
}
