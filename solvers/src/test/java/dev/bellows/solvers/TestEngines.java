package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.solvers.internal.exact.BoundTightening;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.tree.Search;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs one engine by itself, since in a solver the first proof hides the others. */
public final class TestEngines {
  public static final Budget AMPLE = Budget.endless(() -> false);

  private TestEngines() {}

  /** Runs a slice that pauses when the engine has asked so many times. */
  public static Report runFor(Engine engine, int polls) {
    return engine.run(slice(polls, 1));
  }

  public static Slice slice(int polls, int threads) {
    AtomicInteger left = new AtomicInteger(polls);
    Budget limit = Budget.endless(() -> false).counting(1e6);
    return new Slice(limit.until(() -> left.decrementAndGet() < 0), limit, threads, 10);
  }

  /** Runs slices of random lengths on up to so many threads, until the incumbent is settled. */
  public static void settle(Engine engine, Incumbent incumbent, int threads, long seed) {
    Random random = new Random(seed);
    while (!incumbent.settled()) {
      engine.run(slice(random.nextInt(1 << random.nextInt(10)), 1 + random.nextInt(threads)));
    }
  }

  public static Engine exact(Incumbent incumbent, List<Search> searches) {
    return new BoundTightening(
        EngineName.DENSE, incumbent, searches, true, new SplittableRandom(0));
  }

  public static void assertTrue(Incumbent incumbent, long optimum) {
    assertThat(incumbent.graph().conflict(incumbent.vertices())).isEmpty();
    assertThat(incumbent.graph().weightOf(incumbent.vertices())).isEqualTo(incumbent.weight());
    assertThat(optimum).isBetween(incumbent.weight(), incumbent.bound());
  }
}
