package dev.bellows.core.internal.engine;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Spots that threads try side by side, all on the same state of the graph.
 *
 * <p>Spots that follow each other tend to lie close together, and would all find the same
 * improvement. So they are handed out in fixed shares, and a success skips the rest of its share as
 * far as it changed them.
 */
final class Batch {
  final int[] spots;
  final int[] levels;

  /** Null for a spot that was skipped. */
  final LocalCycle.@Nullable Outcome[] outcomes;

  final @Nullable Script[] scripts;
  final int share;
  int size;

  private final long[] seeds;
  private final boolean[] skipped;
  private final AtomicInteger nextShare = new AtomicInteger();
  private int partStart;
  private int partEnd;

  Batch(int capacity, int share) {
    spots = new int[capacity];
    levels = new int[capacity];
    seeds = new long[capacity];
    skipped = new boolean[capacity];
    outcomes = new LocalCycle.Outcome[capacity];
    scripts = new Script[capacity];
    this.share = share;
  }

  void add(int spot, int level, long seed) {
    spots[size] = spot;
    levels[size] = level;
    seeds[size++] = seed;
  }

  boolean isDone() {
    return partEnd == size;
  }

  /**
   * Sets the part that {@link #work} goes through next: up to {@code count} spots after the last.
   *
   * @return the number of spots in it
   */
  int nextPart(long count) {
    partStart = partEnd;
    partEnd += (int) Math.min(count, size - partStart);
    nextShare.set(partStart / share * share);
    return partEnd - partStart;
  }

  /** Tries the shares that no other thread has taken, and leaves the graph as it was. */
  void work(LocalCycle cycle, BooleanSupplier stopped) {
    for (int from = nextShare.getAndAdd(share); from < partEnd; from = nextShare.getAndAdd(share)) {
      int shareEnd = Math.min(from + share, size);
      for (int i = Math.max(from, partStart); i < Math.min(shareEnd, partEnd); i++) {
        if (stopped.getAsBoolean()) {
          return;
        } else if (!skipped[i]) {
          attempt(cycle, i, shareEnd);
        }
      }
    }
  }

  private void attempt(LocalCycle cycle, int index, int shareEnd) {
    LocalCycle.Outcome outcome = cycle.attempt(spots[index], levels[index], seeds[index]);
    outcomes[index] = outcome;
    if (outcome.improved()) {
      scripts[index] = cycle.runner().script().copy();
      for (int i = index + 1; i < shareEnd; i++) {
        skipped[i] |= cycle.changed().contains(spots[i]) || !cycle.runner().graph().alive(spots[i]);
      }
      cycle.runner().discard();
    }
  }
}
