package dev.bellows.bridge.internal;

import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.internal.snapshot.KernelListener;
import dev.bellows.solvers.internal.snapshot.SmallestKernel;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Passes on what a solver finds to those who publish events, sets and snapshots. */
final class SolverNews implements KernelListener {
  private final SolvingReporter reporter;
  private final SetPublisher sets;
  private final SnapshotPublisher snapshots;
  private long upperBound = Long.MAX_VALUE;

  SolverNews(SolvingReporter reporter, SetPublisher sets, SnapshotPublisher snapshots) {
    this.reporter = reporter;
    this.sets = sets;
    this.snapshots = snapshots;
  }

  @Override
  public void onReducing(SmallestKernel smallest) {
    snapshots.follow(smallest);
  }

  @Override
  public Optional<Duration> earlyHandover() {
    return snapshots.earlyHandover();
  }

  @Override
  public void onProgress(long weight, long upperBound) {
    this.upperBound = upperBound;
    reporter.onProgress(weight, upperBound);
  }

  @Override
  public void onWork(double work) {
    reporter.onWork(work);
  }

  @Override
  public void onEngine(String engine) {
    reporter.onEngine(engine);
  }

  @Override
  public void onPause(long weight, Supplier<SolverResult> best) {
    snapshots.poll();
    sets.poll(weight, upperBound, best);
  }
}
