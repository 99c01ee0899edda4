package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Progress;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.ResumableReducer;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Slice;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The reducer as an engine. It goes on until it has a kernel that is worth moving to. */
final class ReducerEngine implements Engine {
  /** A move costs the other engines their progress, so it must gain this much. */
  private static final double MOVE_AT = 0.75;

  private static final double TRIAL_SECONDS = 0.03;
  private static final double TRIAL_SECONDS_PER_VERTEX = 3e-5;
  private static final double TRIAL_SHARE = 1.5;
  private static final double LEAST_SHARE = 0.2;
  private static final double MOST_SHARE = 6;

  /** Loading and the first reduction cannot be paused. */
  private static final double START_SECONDS_PER_EDGE = 5e-7;

  /** What it reduces for. */
  enum Role {
    /** A kernel for the other engines to move to, or an empty one. */
    PROOF,
    /** The same, beginning with the gains that cost few edges. */
    SPARING_PROOF,
    /** Published kernels alone: it spares edges, and has only the time that those are owed. */
    SNAPSHOTS
  }

  private final Graph graph;
  private final Role role;
  private final Consumer<Kernel> onSmaller;
  private final NavigableMap<Double, Integer> verticesBySeconds = new TreeMap<>();
  private @Nullable ResumableReducer reducer;
  private volatile double seconds;
  private volatile double forecast = NEVER;
  private volatile boolean ended;
  private volatile int vertices;

  /** Guards the reducer and what it has left. It is fair, or a favourite would never let go. */
  private final Lock lock = new ReentrantLock(true);

  private boolean followed;
  private @Nullable KernelTime time;
  private @Nullable Kernel last;

  ReducerEngine(Graph graph, Role role, Consumer<Kernel> onSmaller) {
    this.graph = graph;
    this.role = role;
    this.onSmaller = onSmaller;
    vertices = graph.vertexCount();
    verticesBySeconds.put(0.0, vertices);
  }

  /**
   * Keeps its kernel for {@link #snapshot}. To be called before it runs.
   *
   * @param owed the time that it takes while its kernel shrinks, if any
   */
  void follow(@Nullable KernelTime owed) {
    followed = true;
    time = owed;
  }

  int vertices() {
    return vertices;
  }

  /** Returns its kernel, unless that has not shrunk or has been passed on. Any thread may ask. */
  @Nullable Kernel snapshot() {
    lock.lock();
    try {
      return reducer == null || vertices == graph.vertexCount()
          ? last
          : reducer.progress().snapshot();
    } finally {
      lock.unlock();
    }
  }

  @Override
  public EngineName name() {
    return EngineName.REDUCER;
  }

  @Override
  public double share(double reach) {
    if (ended) {
      return 0;
    }
    boolean onTrial = seconds < TRIAL_SECONDS + TRIAL_SECONDS_PER_VERTEX * graph.vertexCount();
    if (time != null && (onTrial || forecast < NEVER) && time.isOwed()) {
      return MOST_SHARE;
    }
    double share = Math.max(LEAST_SHARE, Math.min(2 * MOST_SHARE * reach / forecast, MOST_SHARE));
    return role == Role.SNAPSHOTS ? 0 : onTrial ? Math.max(share, TRIAL_SHARE) : share;
  }

  @Override
  public double forecast() {
    return ended || role == Role.SNAPSHOTS ? NEVER : forecast;
  }

  @Override
  public double leastSlice() {
    return seconds == 0 ? START_SECONDS_PER_EDGE * graph.edgeCount() : 0;
  }

  @Override
  public int width(int threads, boolean favorite) {
    return favorite ? threads : time != null && time.isOwed() ? Math.min(threads, time.width()) : 1;
  }

  @Override
  public long run(Slice slice) {
    lock.lock();
    try {
      return reduce(slice);
    } finally {
      lock.unlock();
    }
  }

  private long reduce(Slice slice) {
    long started = System.nanoTime();
    if (reducer == null) {
      ReducerOptions options = ReducerOptions.defaults().withSeed(slice.random().nextLong());
      reducer =
          new ResumableReducer(
              graph,
              role == Role.PROOF ? options.withParameter("sparing-stages", "0") : options,
              slice.limit()::spent);
    }
    Progress progress = reducer.progress();
    long cycles = progress.cycles();
    ended = reducer.resume(slice.threads(), slice.turn()::spent).isPresent();
    double spent = slice.threads() * (System.nanoTime() - started) / 1e9;
    if (time != null) {
      time.spend(spent);
    }
    double total = seconds + spent;
    seconds = total;
    vertices = progress.vertices();
    extrapolate();
    // While it is well on its way to an empty kernel, a move would only set it back.
    boolean racing = !ended && forecast < Math.min(2 * seconds, slice.limit().secondsLeft() / 2);
    if (vertices <= (role == Role.SNAPSHOTS ? 0 : MOVE_AT * graph.vertexCount()) && !racing) {
      ended = true;
      onSmaller.accept(progress.snapshot());
      release();
    }
    return progress.cycles() - cycles;
  }

  /** Draws a straight line through the later half of its time. */
  private void extrapolate() {
    Map.Entry<Double, Integer> then = verticesBySeconds.floorEntry(seconds / 2);
    verticesBySeconds.headMap(then.getKey()).clear();
    verticesBySeconds.put(seconds, vertices);
    int removed = then.getValue() - vertices;
    forecast = removed > 0 ? vertices * (seconds - then.getKey()) / removed : NEVER;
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
    if (reducer != null) {
      reducer.close();
      reducer = null;
    }
  }
}
