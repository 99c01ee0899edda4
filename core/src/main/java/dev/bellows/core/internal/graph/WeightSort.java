package dev.bellows.core.internal.graph;

/**
 * A stable sort of items by positive weight. Sorting neighbourhoods is a large part of reducing,
 * and library sorts lose most of that time to mispredicted comparisons, so this one has no branch
 * that depends on a weight.
 */
public final class WeightSort {
  /** Runs of this length are sorted by counting ranks, and then merged. */
  private static final int RUN = 16;

  private int[] spareItems;
  private long[] spareWeights;

  public WeightSort(int capacity) {
    spareItems = new int[capacity];
    spareWeights = new long[capacity];
  }

  /** Sorts the first {@code size} entries of both arrays by descending weight. */
  public void heaviestFirst(int[] items, long[] weights, int size) {
    if (spareItems.length < size) {
      spareItems = new int[2 * size];
      spareWeights = new long[2 * size];
    }
    for (int start = 0; start < size; start += RUN) {
      rankIntoSpare(items, weights, start, Math.min(start + RUN, size));
    }
    copyBack(items, weights, size);
    for (int run = RUN; run < size; run *= 2) {
      for (int start = 0; start < size; start += 2 * run) {
        int middle = Math.min(start + run, size);
        mergeIntoSpare(items, weights, start, middle, Math.min(middle + run, size));
      }
      copyBack(items, weights, size);
    }
  }

  private void rankIntoSpare(int[] items, long[] weights, int start, int end) {
    for (int i = start; i < end; i++) {
      long weight = weights[i];
      int rank = start;
      for (int j = start; j < end; j++) {
        // An equal weight counts as heavier if it comes earlier.
        rank += (int) ((weight + ((j - i) >> 31) - weights[j]) >>> 63);
      }
      spareItems[rank] = items[i];
      spareWeights[rank] = weight;
    }
  }

  private void mergeIntoSpare(int[] items, long[] weights, int start, int middle, int end) {
    int left = start;
    int right = middle;
    int at = start;
    while (left < middle && right < end) {
      int takeRight = (int) ((weights[left] - weights[right]) >>> 63);
      int source = left + ((right - left) & -takeRight);
      spareItems[at] = items[source];
      spareWeights[at++] = weights[source];
      right += takeRight;
      left += 1 - takeRight;
    }
    int rest = left < middle ? left : right;
    System.arraycopy(items, rest, spareItems, at, end - at);
    System.arraycopy(weights, rest, spareWeights, at, end - at);
  }

  private void copyBack(int[] items, long[] weights, int size) {
    System.arraycopy(spareItems, 0, items, 0, size);
    System.arraycopy(spareWeights, 0, weights, 0, size);
  }
}
