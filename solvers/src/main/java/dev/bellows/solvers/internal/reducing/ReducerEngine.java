package dev.bellows.solvers.internal.reducing;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Progress;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.search.CountedReducer;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.History;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.KernelSource;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The reducer as an engine. It offers each kernel for the other engines to move to. */
public final class ReducerEngine implements Engine, KernelSource {
  /** Its pace says little until cycles have been tried everywhere. */
  private static final double TRIAL_WORK_PER_VERTEX = 3e-5;

  /** Loading and the first reduction cannot be paused. */
  private static final double START_WORK_PER_EDGE = 5e-7;

  private final Graph graph;
  private final ReducerOptions options;
  private final History history = new History();

  /** Guards the reducer and what it has left. It is fair, or a favourite would never let go. */
  private final Lock lock = new ReentrantLock(true);

  private @Nullable CountedReducer reducer;
  private @Nullable Kernel last;
  private boolean followed;
  private boolean ended;
  private boolean hopeful = true;
  private double forecast = NEVER;
  private volatile int vertices;

  /**
   * @param sparing whether to begin with the gains that cost few edges, where weights tie
   */
  public ReducerEngine(Graph graph, boolean sparing, boolean certifies, long seed) {
    this.graph = graph;
    ReducerOptions seeded = ReducerOptions.defaults().withSeed(seed).withProof(certifies);
    options = sparing ? seeded : seeded.withParameter("sparing-stages", "0");
    vertices = graph.vertexCount();
    history.record(0, vertices);
  }

  @Override
  public void follow() {
    followed = true;
  }

  @Override
  public int vertices() {
    return vertices;
  }

  @Override
  public @Nullable Kernel snapshot() {
    return locked(
        () ->
            reducer == null || vertices == graph.vertexCount()
                ? last
                : reducer.progress().snapshot());
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    return ended ? NEVER : reducer == null ? START_WORK_PER_EDGE * graph.edgeCount() : 0;
  }

  @Override
  public Report run(Slice slice) {
    return locked(() -> reduce(slice));
  }

  private Report reduce(Slice slice) {
    if (reducer == null) {
      reducer = new CountedReducer(graph, options, progress -> {}, slice.limit());
    }
    Progress progress = reducer.progress();
    long cycles = progress.cycles();
    ended = reducer.resume(slice.threads(), slice.limit(), slice.turn()::spent).isPresent();
    // A batch of cycles shows its gains only at its end.
    if (progress.cycles() > cycles || progress.vertices() < vertices) {
      vertices = progress.vertices();
      forecast = extrapolate(progress.work());
      hopeful = progress.work() < TRIAL_WORK_PER_VERTEX * graph.vertexCount();
    }
    return new Report(
        progress.cycles() - cycles,
        hopeful,
        NEVER,
        ended ? NEVER : forecast,
        new Report.Offer(
            (double) vertices / graph.vertexCount(), () -> locked(() -> handOver(progress))));
  }

  /**
   * Draws a line through the later half of its work, and expects half of that pace, as cycles slow
   * down.
   */
  private double extrapolate(double work) {
    Map.Entry<Double, Double> then = Objects.requireNonNull(history.at(work / 2));
    history.record(work, vertices);
    double removed = then.getValue() - vertices;
    return removed > 0 ? 2.0 * vertices * (work - then.getKey()) / removed : NEVER;
  }

  private Report.Remainder handOver(Progress progress) {
    Kernel kernel = progress.snapshot();
    last = kernel;
    release();
    return new Report.Remainder(kernel);
  }

  @Override
  public void close() {
    lock.lock();
    try {
      last = followed ? snapshot() : null;
      release();
    } finally {
      lock.unlock();
    }
  }

  private void release() {
    ended = true;
    if (reducer != null) {
      reducer.close();
      reducer = null;
    }
  }

  private <T extends @Nullable Object> T locked(Supplier<T> action) {
    lock.lock();
    try {
      return action.get();
    } finally {
      lock.unlock();
    }
  }
}
