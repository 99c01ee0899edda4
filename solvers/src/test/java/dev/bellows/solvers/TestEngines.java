package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.search.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs one engine by itself, since in a solver the first proof hides the others. */
public final class TestEngines {
  public static final Budget AMPLE = Budget.endless(() -> false);

  private TestEngines() {}

  /** Runs a slice that pauses when the engine has asked so many times. */
  public static long runFor(Engine engine, int polls, long seed) {
    AtomicInteger left = new AtomicInteger(polls);
    Budget turn = Budget.endless(() -> left.decrementAndGet() < 0);
    return engine.run(new Slice(turn, AMPLE, 1, new SplittableRandom(seed)));
  }

  /** Runs slices of random lengths on some threads, until the incumbent is settled. */
  public static void settle(Engine engine, Incumbent incumbent, int threads, long seed) {
    List<CompletableFuture<Void>> running = new ArrayList<>();
    AtomicBoolean ended = new AtomicBoolean();
    for (int i = 0; i < threads; i++) {
      Random random = new Random(seed + i);
      Runnable work =
          () -> {
            while (!incumbent.settled() && !ended.get()) {
              runFor(engine, random.nextInt(1 << random.nextInt(10)), random.nextLong());
            }
          };
      running.add(
          CompletableFuture.runAsync(work, Threads.daemon("test"))
              .whenComplete((result, failure) -> ended.set(true)));
    }
    running.forEach(CompletableFuture::join);
  }

  public static void assertTrue(Incumbent incumbent, long optimum) {
    assertThat(incumbent.graph().conflict(incumbent.vertices())).isEmpty();
    assertThat(incumbent.graph().weightOf(incumbent.vertices())).isEqualTo(incumbent.weight());
    assertThat(optimum).isBetween(incumbent.weight(), incumbent.bound());
  }
}
