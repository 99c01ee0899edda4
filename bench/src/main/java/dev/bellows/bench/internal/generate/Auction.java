package dev.bellows.bench.internal.generate;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A combinatorial auction with uniform bundles. A bid pays one draw of the law for each item. */
public final class Auction {
  private Auction() {}

  /** Draws bids of {@code least} to {@code most} items each. */
  public static Packing draw(int bids, int items, int least, int most, WeightLaw law, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SplittableRandom pricing = random.split();
    long[] prices = new long[bids];
    int[][] bundles = new int[bids][];
    for (int bid = 0; bid < bids; bid++) {
      bundles[bid] = bundle(random.nextInt(least, most + 1), items, random);
      prices[bid] = Arrays.stream(law.draw(bundles[bid].length, pricing)).reduce(0, Packing::sum);
    }
    return new Packing("bid,price,items", prices, bundles);
  }

  /** Floyd's sampling. */
  private static int[] bundle(int size, int items, SplittableRandom random) {
    IntOpenHashSet taken = new IntOpenHashSet();
    for (int last = items - size; last < items; last++) {
      if (!taken.add(random.nextInt(last + 1))) {
        taken.add(last);
      }
    }
    return taken.intStream().sorted().toArray();
  }
}
