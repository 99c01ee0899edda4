package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.SplittableRandom;

/** The engine of a {@link Population}. */
public final class LocalSearchEngine implements Engine {
  /** The first sets are needed soon, by the exact searches too. */
  private static final int FIRST_SAMPLES = 18;

  /** A sample may take this part of the work that its component can expect of one thread. */
  private static final double SAMPLE_SHARE = 0.005;

  private final Incumbent incumbent;
  private final Population population;
  private final SplittableRandom random;
  private long samples;

  /**
   * @param reduces whether it gives its cores to the reducer
   */
  public LocalSearchEngine(
      Incumbent incumbent,
      SearchGraph graph,
      boolean reduces,
      double expectedWork,
      SplittableRandom random) {
    this.incumbent = incumbent;
    this.random = random;
    this.population =
        new Population(
            incumbent,
            graph,
            reduces ? Resolving::improve : Population::searchCore,
            SAMPLE_SHARE * expectedWork);
  }

  @Override
  public Report run(Slice slice) {
    long before = samples;
    do {
      population.step(random, slice.limit());
      samples++;
    } while (!slice.turn().spent() && !incumbent.settled());
    return new Report(samples - before, samples < FIRST_SAMPLES);
  }
}
