package dev.bellows.solvers.internal.bound;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;

/**
 * Inequalities that hold for all independent sets, in flat arrays. A row gives each of its members
 * a size, and the sizes of a set's vertices sum to at most the row's capacity.
 */
final class Rows {
  /** Most rows that lose their charge get one again, and cost more to find than to keep. */
  private static final int IDLE_ROUNDS = 8;

  private static final double IDLE_SLACK = 0.05;

  int count;

  /** The entries of row r lie from {@code starts[r]} to {@code starts[r + 1]}. */
  int[] starts = {0};

  int[] members = {};

  /** None is above the capacity of its row. */
  byte[] sizes = {};

  int[] capacities = {};
  double[] charges = {};

  /** For how many rounds each has had no charge. */
  private int[] idle = {};

  private final LongOpenHashSet keys = new LongOpenHashSet();

  /** Adds a row with sizes of 1, in which a vertex may stand more than once. */
  void add(int[] vertices, int capacity) {
    byte[] ones = new byte[vertices.length];
    Arrays.fill(ones, (byte) 1);
    add(vertices, ones, capacity);
  }

  /** Adds a row unless it is there, and returns whether it was new. */
  boolean add(int[] vertices, byte[] theirSizes, int capacity) {
    makeRoom(vertices.length);
    System.arraycopy(vertices, 0, members, starts[count], vertices.length);
    System.arraycopy(theirSizes, 0, sizes, starts[count], vertices.length);
    capacities[count] = capacity;
    charges[count] = 0;
    idle[count] = 0;
    boolean isNew = keys.add(key(count));
    count += isNew ? 1 : 0;
    return isNew;
  }

  private void makeRoom(int length) {
    int end = starts[count] + length;
    members = IntArrays.grow(members, end);
    sizes = ByteArrays.grow(sizes, end);
    starts = IntArrays.grow(starts, count + 2);
    capacities = IntArrays.grow(capacities, count + 1);
    charges = DoubleArrays.grow(charges, count + 1);
    idle = IntArrays.grow(idle, count + 1);
    starts[count + 1] = end;
  }

  private long key(int row) {
    long key = 0;
    for (int i = starts[row]; i < starts[row + 1]; i++) {
      key += sizes[i] * HashCommon.murmurHash3(members[i] + 1L);
    }
    return key;
  }

  int length(int row) {
    return starts[row + 1] - starts[row];
  }

  /** Ends a round, and drops the rows that have long had no charge and are not nearly full. */
  void dropIdle(double[] values) {
    int[] kept = new int[count];
    int[] lengths = new int[count];
    int keptCount = 0;
    for (int row = 0; row < count; row++) {
      idle[row] = charges[row] == 0 ? idle[row] + 1 : 0;
      if (idle[row] >= IDLE_ROUNDS && load(row, values) < capacities[row] - IDLE_SLACK) {
        keys.remove(key(row));
      } else {
        kept[keptCount] = row;
        lengths[keptCount++] = length(row);
      }
    }
    // Among rows of one length, the processor foresees where the loop over each ends.
    IntArrays.radixSort(lengths, kept, 0, keptCount);
    keepOnly(kept, keptCount);
  }

  private double load(int row, double[] values) {
    double load = 0;
    for (int i = starts[row]; i < starts[row + 1]; i++) {
      load += sizes[i] * values[members[i]];
    }
    return load;
  }

  private void keepOnly(int[] kept, int keptCount) {
    int[] oldStarts = Arrays.copyOf(starts, count + 1);
    int[] oldMembers = Arrays.copyOf(members, starts[count]);
    byte[] oldSizes = Arrays.copyOf(sizes, starts[count]);
    int[] oldCapacities = Arrays.copyOf(capacities, count);
    double[] oldCharges = Arrays.copyOf(charges, count);
    int[] oldIdle = Arrays.copyOf(idle, count);
    for (count = 0; count < keptCount; count++) {
      int row = kept[count];
      int length = oldStarts[row + 1] - oldStarts[row];
      System.arraycopy(oldMembers, oldStarts[row], members, starts[count], length);
      System.arraycopy(oldSizes, oldStarts[row], sizes, starts[count], length);
      starts[count + 1] = starts[count] + length;
      capacities[count] = oldCapacities[row];
      charges[count] = oldCharges[row];
      idle[count] = oldIdle[row];
    }
  }
}
