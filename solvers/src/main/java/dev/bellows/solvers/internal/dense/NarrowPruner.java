package dev.bellows.solvers.internal.dense;

/**
 * The pruner for at most 128 vertices, where nearly all nodes of a search lie. A set is two
 * registers, {@code low} and {@code high}.
 */
final class NarrowPruner extends Pruner {
  private static final int VERTICES = 64 * BitGraph.NARROW_WORDS;

  private final long[] cliqueLow = new long[VERTICES + 1];
  private final long[] cliqueHigh = new long[VERTICES + 1];

  /** The vertices that each step of the trail excluded. */
  private final long[] excludedLow = new long[VERTICES + 1];

  private final long[] excludedHigh = new long[VERTICES + 1];

  /** The candidates that are paid, or may yet be. */
  private long keptLow;

  private long keptHigh;

  NarrowPruner() {
    super(VERTICES);
  }

  @Override
  int prune(BitGraph graph, long[] candidates, long slack, int failures, long[] branching) {
    cover(graph, candidates, slack, branching);
    if (failures > 0 && cliqueCount > 0 && (branching[0] | branching[1]) != 0) {
      keptLow = candidates[0];
      keptHigh = candidates[1];
      reason(graph, failures, branching);
    }
    return Long.bitCount(branching[0]) + Long.bitCount(branching[1]);
  }

  private void cover(BitGraph graph, long[] candidates, long slack, long[] unpaid) {
    long[] rows = graph.rows;
    long[] lacking = residual;
    System.arraycopy(graph.weights, 0, lacking, 0, graph.size);
    long low = candidates[0];
    long high = candidates[1];
    int count = 0;
    int members = 0;
    for (long left = slack; left > 0 && (low | high) != 0; count++) {
      long charge = left;
      long inLow = 0;
      long inHigh = 0;
      long fitHigh = high;
      for (long fit = low; fit != 0; ) {
        int v = Long.numberOfTrailingZeros(fit);
        inLow |= fit & -fit;
        charge = least(charge, lacking[v]);
        fit &= rows[2 * v];
        fitHigh &= rows[2 * v + 1];
      }
      while (fitHigh != 0) {
        int v = 64 + Long.numberOfTrailingZeros(fitHigh);
        inHigh |= fitHigh & -fitHigh;
        charge = least(charge, lacking[v]);
        fitHigh &= rows[2 * v + 1];
      }
      low ^= pay(lacking, 0, inLow, charge);
      high ^= pay(lacking, 64, inHigh, charge);
      members += Long.bitCount(inLow) + Long.bitCount(inHigh);
      cliqueLow[count] = inLow;
      cliqueHigh[count] = inHigh;
      charges[count] = charge;
      left -= charge;
    }
    cliqueCount = count;
    work += 30 + 10L * count + 2L * members;
    unpaid[0] = low;
    unpaid[1] = high;
  }

  /** Takes the charge off what the members lack, and returns those that are then paid. */
  private static long pay(long[] lacking, int base, long members, long charge) {
    long paid = 0;
    for (long rest = members; rest != 0; rest &= rest - 1) {
      int v = base + Long.numberOfTrailingZeros(rest);
      long lacks = lacking[v] - charge;
      lacking[v] = lacks;
      paid |= rest & -rest & ((lacks - 1) >> 63);
    }
    return paid;
  }

  private void reason(BitGraph graph, int failures, long[] branching) {
    int failuresLeft = failures;
    for (int word = 0; word < BitGraph.NARROW_WORDS; word++) {
      for (long rest = branching[word]; rest != 0 && failuresLeft > 0; rest &= rest - 1) {
        long bit = rest & -rest;
        if (payByConflicts(graph, 64 * word + Long.numberOfTrailingZeros(rest))) {
          branching[word] ^= bit;
        } else {
          failuresLeft--;
          keptLow &= word == 0 ? ~bit : -1;
          keptHigh &= word == 0 ? -1 : ~bit;
        }
      }
    }
  }

  @Override
  int propagate(BitGraph graph, int v) {
    long[] rows = graph.rows;
    long low = keptLow & ~rows[2 * v];
    long high = keptHigh & ~rows[2 * v + 1];
    int count = 0;
    for (int c = 0; c < cliqueCount; c++) {
      pending[count] = c;
      count += (int) (-charges[c] >>> 63);
    }
    work += 20 + cliqueCount / 2;
    int steps = 0;
    for (int stepsBefore = -1; steps > stepsBefore; ) {
      stepsBefore = steps;
      work += 10 + count;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int c = pending[i];
        long leftLow = cliqueLow[c] & low;
        long leftHigh = cliqueHigh[c] & high;
        int left = Long.bitCount(leftLow) + Long.bitCount(leftHigh);
        if (left > 1) {
          pending[kept++] = c;
        } else if (left == 0) {
          work += 12L * steps;
          return explain(c, steps);
        } else {
          int u = Long.numberOfTrailingZeros(leftLow | leftHigh) + 64 * Long.bitCount(leftHigh);
          long outLow = low & rows[2 * u];
          long outHigh = high & rows[2 * u + 1];
          low ^= outLow;
          high ^= outHigh;
          excludedLow[steps] = outLow;
          excludedHigh[steps] = outHigh;
          trail[steps] = c;
          steps += Long.signum(Long.bitCount(outLow | outHigh));
        }
      }
      count = kept;
    }
    work += 10L * steps;
    return 0;
  }

  /** Collects the empty clique, and those of the trail that had a part in emptying it. */
  private int explain(int empty, int steps) {
    long low = cliqueLow[empty];
    long high = cliqueHigh[empty];
    int count = 0;
    conflict[count++] = empty;
    for (int step = steps - 1; step >= 0; step--) {
      long hit = (low & excludedLow[step]) | (high & excludedHigh[step]);
      long involved = (hit | -hit) >> 63;
      int c = trail[step];
      conflict[count] = c;
      count -= (int) involved;
      low |= cliqueLow[c] & involved;
      high |= cliqueHigh[c] & involved;
    }
    return count;
  }
}
