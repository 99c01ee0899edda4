package dev.bellows.solvers.internal.cpsat;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** CP-SAT as an engine. It cannot resume, so each run is longer than all before it. */
public final class CpSatEngine implements Engine {
  /** A shorter run would end before it has begun. */
  private static final double FIRST_SECONDS = 0.6;

  /** CP-SAT hardly gets through the relaxation of a graph with more than this for each second. */
  private static final double VERTICES_PER_SECOND = 500;

  private static final double EDGES_PER_SECOND = 25_000;

  /** CP-SAT's memory lies outside the Java heap, where no limit guards it. */
  private static final long MOST_EDGES = 5_000_000;

  private static final double SHARE = 8;

  /** Where the dense search is far ahead of the relaxation, CP-SAT seldom catches up. */
  private static final double OUTDONE_SHARE = 0.1;

  /** A bound, as a multiple of the weight. */
  private static final double WIDE_GAP = 1.03;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final Supplier<List<int[]>> goodCliques;
  private final boolean alone;
  private volatile double nextSeconds = FIRST_SECONDS;
  private volatile boolean ended;

  /**
   * @param goodCliques gives cliques that tighten the relaxation
   * @param alone whether nothing else can prove, so that it takes any graph and every thread
   */
  public CpSatEngine(
      Incumbent incumbent, SearchGraph graph, Supplier<List<int[]>> goodCliques, boolean alone) {
    this.goodCliques = goodCliques;
    this.incumbent = incumbent;
    this.graph = graph;
    this.alone = alone;
  }

  @Override
  public EngineName name() {
    return EngineName.CP_SAT;
  }

  @Override
  public double share(double reach) {
    if (ended || (nextSeconds > FIRST_SECONDS && nextSeconds > reach)) {
      return 0;
    } else if (alone) {
      return SHARE;
    }
    long edges = incumbent.graph().edgeCount();
    if (graph.vertexCount > VERTICES_PER_SECOND * reach
        || edges > Math.min(EDGES_PER_SECOND * reach, MOST_EDGES)) {
      return 0;
    }
    boolean wide = incumbent.bound() > WIDE_GAP * incumbent.weight();
    return wide && incumbent.prover() == EngineName.DENSE ? OUTDONE_SHARE : SHARE;
  }

  @Override
  public boolean restarts() {
    return true;
  }

  @Override
  public double leastSlice() {
    return nextSeconds;
  }

  @Override
  public int width(int threads, boolean favorite) {
    return alone ? threads : Math.max(1, threads / 2);
  }

  @Override
  public long run(Slice slice) {
    if (!OrTools.available()) {
      ended = true;
      return 0;
    }
    long started = System.nanoTime();
    CpSat run = new CpSat(incumbent, graph);
    int seed = slice.random().nextInt(Integer.MAX_VALUE);
    ended =
        EdgeCliqueCover.of(graph, slice.turn())
            .map(cover -> Stream.concat(goodCliques.get().stream(), cover.stream()).toList())
            .map(cliques -> run.run(cliques, slice.threads(), seed, slice.turn()))
            .orElse(false);
    nextSeconds = Math.max(3 * nextSeconds, 2 * (System.nanoTime() - started) / 1e9);
    return run.branches();
  }
}
