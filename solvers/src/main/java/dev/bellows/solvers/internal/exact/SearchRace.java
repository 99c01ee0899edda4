package dev.bellows.solvers.internal.exact;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.search.Threads;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.SharedTree;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attempt to prove that no set outweighs a goal. It samples the tree of each search, and works
 * on the one that looks smallest. Times can differ by orders of magnitude.
 */
final class SearchRace {
  /** Sampling may cost this part of the work that is expected. */
  private static final double SAMPLING_SHARE = 0.025;

  /** Many proofs need less work than this, and so no sample. */
  private static final long BLIND_WORK = 1_500_000;

  private static final int USUAL_SAMPLES = 6;

  /**
   * Samples of one tree differ more than the trees do, and the wrong tree costs a multiple. So a
   * proof that fits into the time gets more samples, for this part of its work.
   */
  private static final double REFINING_SHARE = 0.01;

  private static final int MOST_SAMPLES = 40;

  /** A search that looks this many times slower than the best is not sampled again. */
  private static final double OUTCLASSED = 4;

  /** After n samples, a search may still be the best if it looks 1 + this / n times as slow. */
  private static final double DOUBT = 12;

  /** A sample is cut short at this many times the best estimate, or the time that is left. */
  private static final double HOPELESS = 64;

  /** Some minutes of work. */
  private static final double OUT_OF_SIGHT = 2e11;

  private static final long LEAST_STRIDE = 200_000;

  private static final class Contender {
    final Search search;
    final SharedTree tree;
    double estimate = Engine.NEVER;
    int samples;

    Contender(Search search, Goal goal) {
      this.search = search;
      this.tree = new SharedTree(search, goal);
    }

    /** The further a tree has overrun its estimate, the less is that to be trusted. */
    double remaining() {
      double done = (double) tree.work();
      return Math.max(estimate - done, done * Math.max(0.25, done / estimate / 4));
    }
  }

  final Goal goal;
  private final List<Contender> contenders;
  private long sampledFor = -1;
  private long samplingCost;

  /** The work that the time left allows. */
  private double reach;

  /**
   * @param searches the one to begin with first
   */
  SearchRace(Goal goal, List<Search> searches) {
    this.goal = goal;
    this.contenders = searches.stream().map(search -> new Contender(search, goal)).toList();
  }

  /** Returns whether a tree is exhausted. The goal's value is then a bound. */
  boolean complete() {
    return contenders.stream().anyMatch(contender -> contender.tree.exhausted());
  }

  /** Returns the search whose tree is exhausted. */
  Search winner() {
    return contenders.stream()
        .filter(contender -> contender.tree.exhausted())
        .findFirst()
        .orElseThrow()
        .search;
  }

  long work() {
    return samplingCost + contenders.stream().mapToLong(contender -> contender.tree.work()).sum();
  }

  /** Returns the work that is still expected. */
  double remaining() {
    return best().remaining();
  }

  boolean surveyed() {
    return contenders.stream().allMatch(contender -> contender.estimate < Engine.NEVER);
  }

  /** Returns whether further samples are unlikely to change the ranking. */
  boolean decided() {
    return surveyed() && inDoubt() == null;
  }

  /** Returns the searches, the most promising first. */
  List<Search> ranking() {
    return contenders.stream()
        .sorted(Comparator.comparingDouble(Contender::remaining))
        .map(c -> c.search)
        .toList();
  }

  private Contender best() {
    Contender best = Collections.min(contenders, Comparator.comparingDouble(Contender::remaining));
    Contender furthest = Collections.max(contenders, Comparator.comparingLong(c -> c.tree.work()));
    // Noise must not make it change trees back and forth.
    boolean invested = furthest.tree.work() > furthest.remaining() / 8;
    return invested && furthest.remaining() < 2 * best.remaining() ? furthest : best;
  }

  /** Takes a sample or a stride in the best tree, and returns the nodes. */
  long advance(Slice slice, SplittableRandom random) {
    reach = 1e9 * slice.reach();
    Contender unsure = nextToSample();
    if (unsure != null) {
      sample(unsure, slice, random);
      return 0;
    }
    SharedTree tree = best().tree;
    return tree.explore(slice, tree.work() + Math.max(LEAST_STRIDE, tree.work() / 4));
  }

  /** Takes a sample on each thread, but the first alone, since that prepares the search. */
  private void sample(Contender contender, Slice slice, SplittableRandom random) {
    double most = HOPELESS * Math.min(remaining(), reach);
    int count = contender.estimate == Engine.NEVER ? 1 : Math.min(slice.threads(), USUAL_SAMPLES);
    List<SplittableRandom> randoms = Stream.generate(random::split).limit(count).toList();
    List<Budget> budgets = randoms.stream().map(each -> slice.limit().fork(Engine.NEVER)).toList();
    double[] estimates = new double[count];
    long toBeat = goal.toBeat();
    Threads.each(
        count,
        i ->
            estimates[i] = contender.search.estimate(toBeat, most, randoms.get(i), budgets.get(i)));
    for (int i = 0; i < count; i++) {
      int earlier = contender.samples++;
      // Among many samples some are cut short, which must not rule out a tree that the rest favour.
      double work = earlier < USUAL_SAMPLES ? estimates[i] : Math.min(estimates[i], most);
      contender.estimate =
          earlier == 0 ? work : (earlier * contender.estimate + work) / (earlier + 1);
      samplingCost += budgets.get(i).work();
      slice.limit().charge(budgets.get(i).work());
    }
  }

  private @Nullable Contender nextToSample() {
    if (work() < BLIND_WORK) {
      return null;
    }
    if (samplingCost == 0) {
      sampledFor = goal.toBeat();
    }
    if (sampledFor != goal.toBeat() && surveyed() && samplingCost < work() / 4) {
      // The trees have shrunk with the better set.
      contenders.forEach(contender -> contender.samples = 0);
      sampledFor = goal.toBeat();
    }
    double least = remaining();
    Contender next =
        ranking().stream()
            .flatMap(search -> contenders.stream().filter(c -> c.search.equals(search)))
            .filter(
                c ->
                    c.samples == 0
                        || (c.samples < USUAL_SAMPLES
                            && c.estimate < Search.ENDLESS
                            && c.remaining() < OUTCLASSED * least))
            .min(Comparator.comparingInt(c -> c.samples))
            .orElse(null);
    // A proof that is out of sight gets first samples, but more only for the work that it has done.
    double expected = next != null && (next.samples == 0 || least < OUT_OF_SIGHT) ? least : 0;
    if (next == null || samplingCost > SAMPLING_SHARE * (work() + expected)) {
      next = inDoubt();
    }

    return next;
  }

  /** Returns the least sampled of those that may be the best, if it pays to tell them apart. */
  private @Nullable Contender inDoubt() {
    double least = remaining();
    if (!surveyed() || least > reach || samplingCost > REFINING_SHARE * least) {
      return null;
    }
    List<Contender> close =
        contenders.stream()
            .filter(c -> c.remaining() < least * (1 + DOUBT / Math.max(1, c.samples)))
            .toList();
    return close.stream()
        .filter(c -> close.size() > 1 && c.samples < MOST_SAMPLES)
        .min(Comparator.comparingInt(c -> c.samples))
        .orElse(null);
  }
}
