package dev.bellows.solvers.internal.cpsat;

import dev.bellows.core.Cliques;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** CP-SAT as an engine. It cannot resume, so each run is longer than all before it. */
public final class CpSatEngine implements Engine {
  /** A shorter run would end before it has begun. */
  private static final double FIRST_RUN = 0.6;

  /** CP-SAT hardly gets through the relaxation of a graph with more than this for each unit. */
  private static final double VERTICES_PER_UNIT = 500;

  private static final double EDGES_PER_UNIT = 25_000;

  /** CP-SAT's memory lies outside the Java heap, where no limit guards it. */
  private static final long MOST_EDGES = 5_000_000;

  /** It seldom gains across a wider gap than this, unless it has far longer. */
  private static final double NARROW_GAP = 0.03;

  /**
   * The light library leaves it out on purpose. That is worth neither a turn nor a warning, unless
   * CP-SAT was asked for alone.
   */
  private static final class OrToolsJar {
    static final boolean PRESENT =
        CpSatEngine.class.getResource("/com/google/ortools/Loader.class") != null;
  }

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final boolean alone;
  private final SplittableRandom random;
  private double last;
  private boolean ended;

  /**
   * @param alone whether nothing else can prove, so that it takes any graph
   */
  public CpSatEngine(
      Incumbent incumbent, SearchGraph graph, boolean alone, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.alone = alone;
    this.random = random;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    long edges = graph.cliques.count() > 0 ? graph.cliques.entries() : known.graph().edgeCount();
    double gap = (known.bound() / (1.0 + known.toBeat()) - 1) / NARROW_GAP;
    double run = Math.max(3 * last, FIRST_RUN * (alone ? 1 : Math.max(1, gap * gap)));
    boolean fits =
        graph.vertexCount <= VERTICES_PER_UNIT * reach
            && edges <= Math.min(EDGES_PER_UNIT * reach, MOST_EDGES)
            && run <= reach;
    return !ended && (alone ? 2 * last <= reach : fits && OrToolsJar.PRESENT) ? run : NEVER;
  }

  @Override
  public Report run(Slice slice) {
    if (!OrTools.available()) {
      ended = true;
      return new Report(0, false);
    }
    Budget turn = slice.turn();
    double before = turn.left();
    CpSat run = new CpSat(incumbent, graph);
    int seed = random.nextInt(Integer.MAX_VALUE);
    ended =
        cover(turn)
            .map(
                cover ->
                    graph.expanded
                        ? Stream.concat(incumbent.cliques().stream(), cover.stream()).toList()
                        : cover)
            .map(cliques -> run.run(cliques, slice.threads(), seed, turn))
            .orElse(false);
    last = Math.max(last, (before - turn.left()) / (turn.isCounted() ? slice.threads() : 1));
    return new Report(run.branches(), true);
  }

  private Optional<List<int[]>> cover(Budget budget) {
    Cliques given = graph.cliques;
    return given.count() == 0
        ? EdgeCliqueCover.of(graph, budget)
        : Optional.of(IntStream.range(0, given.count()).mapToObj(given::members).toList());
  }
}
