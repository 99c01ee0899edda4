package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;

/** The engine of a {@link Population}, with {@link Neighborhoods} in between if it may reduce. */
public final class LocalSearchEngine implements Engine {
  /** Neighbourhoods get this much time for each second of sampling. */
  private static final double NEIGHBORHOOD_SHARE = 0.15;

  private static final double IMPROVING_SHARE = 3;
  private static final double STALE_SHARE = 0.7;

  /** After a warm-up it has only the time that CP-SAT cannot use. */
  private static final double SPARE_SHARE = 0.05;

  /** Enough for a good hint to CP-SAT, which then has far less to search. */
  private static final int WARM_UP_STEPS = 18;

  /** What a solver wants of the local search. */
  public enum Role {
    WARM_UP,
    PLAIN,
    RESOLVING
  }

  private final Incumbent incumbent;
  private final Role role;
  private final DoubleSupplier urgency;
  private final Population population;
  private final Neighborhoods neighborhoods;
  private final AtomicLong neighborhoodCreditNanos = new AtomicLong();
  private final AtomicLong steps = new AtomicLong();
  private volatile long lastGain;

  /**
   * @param urgency a factor on its share after the first samples
   */
  public LocalSearchEngine(
      Incumbent incumbent,
      SearchGraph arrays,
      Role role,
      Duration longestSample,
      DoubleSupplier urgency) {
    this.urgency = urgency;
    this.incumbent = incumbent;
    this.role = role;
    this.population =
        new Population(
            incumbent,
            arrays,
            role == Role.RESOLVING ? Resolving::improve : Population::searchCore,
            longestSample);
    this.neighborhoods = new Neighborhoods(incumbent);
  }

  @Override
  public EngineName name() {
    return EngineName.LOCAL_SEARCH;
  }

  @Override
  public boolean concurrent() {
    return true;
  }

  @Override
  public double share(double reach) {
    if (role == Role.WARM_UP && steps.get() >= WARM_UP_STEPS) {
      return SPARE_SHARE;
    }
    double share = steps.get() < 2 * lastGain + WARM_UP_STEPS ? IMPROVING_SHARE : STALE_SHARE;
    return steps.get() < WARM_UP_STEPS ? share : share * urgency.getAsDouble();
  }

  @Override
  public long run(Slice slice) {
    long samples = 0;
    do {
      long before = incumbent.weight();
      step(slice.random(), slice.limit());
      samples++;
      long step = steps.incrementAndGet();
      if (incumbent.weight() > before) {
        lastGain = step;
      }
    } while (!slice.turn().spent());
    return samples;
  }

  private void step(SplittableRandom random, Budget budget) {
    long started = System.nanoTime();
    population.step(random, budget);
    // The first sets are needed soon, and a neighbourhood can be slow to solve.
    if (role != Role.RESOLVING || steps.get() < WARM_UP_STEPS) {
      return;
    }
    neighborhoodCreditNanos.addAndGet((long) (NEIGHBORHOOD_SHARE * (System.nanoTime() - started)));
    while (neighborhoodCreditNanos.get() > 0 && !budget.spent()) {
      started = System.nanoTime();
      neighborhoods.step(random, budget);
      neighborhoodCreditNanos.addAndGet(started - System.nanoTime());
    }
  }
}
