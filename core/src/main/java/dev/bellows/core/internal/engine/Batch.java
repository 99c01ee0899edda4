package dev.bellows.core.internal.engine;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Spots that threads try side by side, all on the same state of the graph. */
final class Batch {
  final int[] spots;
  final int[] levels;
  final long[] seeds;
  final LocalCycle.@Nullable Outcome[] outcomes;
  final @Nullable Script[] scripts;
  int size;

  private final AtomicInteger next = new AtomicInteger();

  Batch(int capacity) {
    spots = new int[capacity];
    levels = new int[capacity];
    seeds = new long[capacity];
    outcomes = new LocalCycle.Outcome[capacity];
    scripts = new Script[capacity];
  }

  void add(int spot, int level, long seed) {
    spots[size] = spot;
    levels[size] = level;
    seeds[size++] = seed;
  }

  /** Tries spots that no other thread has taken, and leaves the graph as it was. */
  void work(LocalCycle cycle, BooleanSupplier stopped) {
    for (int i = next.getAndIncrement(); i < size; i = next.getAndIncrement()) {
      outcomes[i] = cycle.attempt(spots[i], levels[i], seeds[i]);
      if (outcomes[i] == LocalCycle.Outcome.IMPROVED) {
        scripts[i] = cycle.runner().script().copy();
        cycle.runner().discard();
      }
      if (stopped.getAsBoolean()) {
        return;
      }
    }
  }
}
