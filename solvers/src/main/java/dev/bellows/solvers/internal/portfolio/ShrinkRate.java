package dev.bellows.solvers.internal.portfolio;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.bellows.solvers.internal.exact.ExactSearches;
import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Tells when a kernel has all but stopped shrinking. The window that it looks back over grows with
 * the time spent, so the verdict is much the same on a large graph or a slow machine.
 */
public final class ShrinkRate {
  private static final double LEAST_SHRINKAGE = 0.03;
  private static final double EAGER_SHRINKAGE = 0.15;
  private static final int WINDOWS_IN_ELAPSED = 4;
  private static final int WINDOWS_IN_TOTAL = 20;
  private static final long EAGER_WINDOW_NANOS = 400_000_000;
  private static final long AMPLE_WINDOW_NANOS = 2_000_000_000;

  /** At this mean degree, cycles are too slow to be worth waiting for. */
  private static final int DENSE_DEGREE = 40;

  private final boolean eager;
  private final long shortestWindow;
  private final NavigableMap<Long, Integer> verticesByNanos = new TreeMap<>();
  private volatile boolean tooSlow;

  /**
   * Starts to watch a reduction that shares the time limit {@code total} with a solver.
   *
   * @param eager whether the solver goes on reducing, so that only a fast pace is worth waiting for
   */
  public ShrinkRate(Duration total, boolean eager) {
    this.eager = eager;
    shortestWindow = Math.min(NANOSECONDS.convert(total) / WINDOWS_IN_TOTAL, AMPLE_WINDOW_NANOS);
  }

  /** Notes the kernel's size. Calls come from one thread, in order of time. */
  public void record(Duration elapsed, int vertices, long edges) {
    long now = elapsed.toNanos();
    boolean small = eager && ExactSearches.suitsDense(vertices, edges);
    if (small && edges >= DENSE_DEGREE / 2L * vertices) {
      tooSlow = true;
    }
    long window =
        Math.max(
            small ? 0 : eager ? Math.min(shortestWindow, EAGER_WINDOW_NANOS) : shortestWindow,
            now / WINDOWS_IN_ELAPSED);
    Map.Entry<Long, Integer> before = verticesByNanos.floorEntry(now - window);
    if (before != null) {
      if (vertices > (1 - (eager ? EAGER_SHRINKAGE : LEAST_SHRINKAGE)) * before.getValue()) {
        tooSlow = true;
      }
      verticesByNanos.headMap(before.getKey()).clear();
    }
    verticesByNanos.put(now, vertices);
  }

  /** Returns whether reducing has ceased to pay. Any thread may ask. */
  public boolean tooSlow() {
    return tooSlow;
  }
}
