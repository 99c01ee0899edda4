package dev.bellows.core.internal.formats.builder;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The distinct numbers of zero or more in some lists, and the place of each among them. */
final class NumberRanks {
  private final int[] sorted;

  /** Where the numbers are dense enough, the rank of each by its value; otherwise empty. */
  private final int[] ranks;

  NumberRanks(IntArrayList... lists) {
    int max = -1;
    long count = 0;
    for (IntArrayList list : lists) {
      max = Math.max(max, list.intStream().max().orElse(-1));
      count += list.size();
    }
    if (max < 32 * count) {
      BitSet present = new BitSet(max + 1);
      numbers(lists).forEach(present::set);
      sorted = present.stream().toArray();
    } else {
      int[] all = numbers(lists).toArray();
      Arrays.sort(all);
      sorted =
          IntStream.range(0, all.length)
              .filter(i -> i == 0 || all[i] != all[i - 1])
              .map(i -> all[i])
              .toArray();
    }
    ranks = new int[max < count ? max + 1 : 0];
    for (int rank = 0; ranks.length > 0 && rank < sorted.length; rank++) {
      ranks[sorted[rank]] = rank;
    }
  }

  private static IntStream numbers(IntArrayList[] lists) {
    return Arrays.stream(lists).flatMapToInt(IntArrayList::intStream).filter(n -> n >= 0);
  }

  int size() {
    return sorted.length;
  }

  IntStream ascending() {
    return Arrays.stream(sorted);
  }

  int rankOf(int number) {
    return ranks.length > 0 ? ranks[number] : Arrays.binarySearch(sorted, number);
  }
}
