package dev.bellows.solvers.internal.question;

import dev.bellows.core.Graph;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the heaviest maximal sets by Lawler's method. A node holds the sets that take some vertices
 * and leave others, and the node with the highest bound is solved next.
 *
 * <p>If a node's optimum is maximal in the whole graph, all its other sets lack one of that
 * optimum's vertices: the first, or else the second, and so on. If a vertex that was left could
 * still join the optimum, then every maximal set of the node holds a neighbour of that vertex: the
 * first, or else the second. Either way the children are disjoint, and miss no maximal set.
 *
 * <p>Reductions keep one optimum and not the second best set, so all this is done on the input.
 */
public final class Ranking {
  /**
   * The sets, the heaviest first.
   *
   * @param proved so many of the first are known to have their ranks
   * @param complete whether no set is missing, though there may be fewer than were asked for
   */
  public record Ranks(List<BitSet> sets, int proved, boolean complete, double work) {}

  /**
   * A child of a solved node. It is decided about {@code vertices[index]} one way, and about those
   * before it the other way. The root has only the latter.
   */
  @SuppressWarnings("ArrayRecordComponent") // All children share one array.
  private record Node(
      @Nullable Node parent, int[] vertices, int index, boolean takes, long bound, long arrival) {}

  private static final long WORK_PER_ENTRY = 10;

  private final Graph graph;
  private final BuiltInSolver solver;
  private final SolverOptions options;
  private final Budget budget;
  private final BestSets best;
  private final Exchanges exchanges;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(
          Comparator.comparingLong(Node::bound).reversed().thenComparingLong(Node::arrival));
  private long arrivals;

  private Ranking(
      Graph graph,
      int count,
      BuiltInSolver solver,
      SolverOptions options,
      BooleanSupplier cancelled) {
    this.graph = graph;
    this.solver = solver;
    this.options = options;
    budget = Budget.of(options, cancelled);
    best = new BestSets(graph, count, options.cutoff().orElse(-1));
    exchanges = new Exchanges(graph, best, count);
  }

  /**
   * Ranks the sets above the cutoff of the options, within their limits.
   *
   * @param first the best maximal set that is known, and a bound
   * @throws IllegalArgumentException if the solver is not built in
   */
  public static Ranks of(
      Graph graph,
      Solution first,
      int count,
      Solver solver,
      SolverOptions options,
      BooleanSupplier cancelled) {
    return new Ranking(graph, count, builtIn(solver), options, cancelled).run(first);
  }

  /** Refuses a solver that cannot rank. */
  public static BuiltInSolver builtIn(Solver solver) {
    if (solver instanceof BuiltInSolver builtIn) {
      return builtIn;
    }
    throw new IllegalArgumentException("top is for the built-in solvers, not for " + solver.name());
  }

  private Ranks run(Solution first) {
    BitSet optimum = graph.makeMaximal(first.vertices());
    exchanges.offerAround(optimum, budget);
    long unsettled = first.optimal() ? -1 : first.upperBound();
    if (first.optimal()) {
      Subproblems subproblems = new Subproblems(graph, optimum, solver, options, budget);
      BitSet fixed = subproblems.inAllAbove(graph, best.toBeat());
      int[] always = fixed.stream().toArray();
      Node root = new Node(null, always, always.length, false, first.weight(), arrivals++);
      branch(root, optimum.stream().filter(v -> !fixed.get(v)).toArray(), false, first.weight());
      while (unsettled < 0 && !open.isEmpty() && open.element().bound() > best.toBeat()) {
        Node node = open.remove();
        if (budget.spent() || !solve(node, subproblems)) {
          unsettled = node.bound();
        }
      }
    }
    List<BitSet> sets = best.sets();
    long missed = unsettled;
    sets.forEach(set -> Gate.solution(graph, set, first.upperBound(), solver.name()));
    return new Ranks(
        sets,
        (int) sets.stream().filter(set -> graph.weightOf(set) >= missed).count(),
        unsettled <= best.toBeat(),
        budget.work() / 1e9);
  }

  private void branch(Node parent, int[] vertices, boolean takes, long bound) {
    for (int i = 0; i < vertices.length && bound > best.toBeat(); i++) {
      open.add(new Node(parent, vertices, i, takes, bound, arrivals++));
    }
  }

  /** Returns false if the budget has ended first. */
  private boolean solve(Node node, Subproblems subproblems) {
    BitSet taken = new BitSet();
    BitSet left = new BitSet();
    for (Node above = node; above != null; above = above.parent()) {
      for (int i = 0; i <= above.index() && i < above.vertices().length; i++) {
        ((i == above.index()) == above.takes() ? taken : left).set(above.vertices()[i]);
      }
    }
    long[] weights = IntStream.range(0, graph.vertexCount()).mapToLong(graph::weight).toArray();
    BitSet undominated = (BitSet) left.clone();
    left.stream().forEach(v -> weights[v] = 0);
    for (int v = taken.nextSetBit(0); v >= 0; v = taken.nextSetBit(v + 1)) {
      weights[v] = 0;
      for (int u : graph.neighbors(v)) {
        weights[u] = 0;
        undominated.clear(u);
      }
    }
    budget.charge(WORK_PER_ENTRY * (weights.length + graph.edgeCount()));
    List<int[]> dominators = new ArrayList<>();
    undominated.stream()
        .forEach(
            v ->
                dominators.add(
                    IntStream.of(graph.neighbors(v)).filter(u -> weights[u] > 0).toArray()));
    dominators.sort(Comparator.comparingInt(list -> list.length));
    if (!dominators.isEmpty() && dominators.get(0).length <= 1) {
      branch(node, dominators.get(0), true, node.bound());
      return true;
    }
    long base = graph.weightOf(taken);
    Incumbent rest = subproblems.solve(graph.withWeights(weights), best.toBeat() - base);
    BitSet chosen = rest.graph().makeMaximal(rest.vertices());
    BitSet set = (BitSet) chosen.clone();
    set.or(taken);
    exchanges.offerAround(graph.makeMaximal(set), budget);
    if (rest.optimal()) {
      int[] needed =
          dominators.stream()
              .filter(list -> IntStream.of(list).noneMatch(chosen::get))
              .findFirst()
              .orElse(null);
      branch(
          node,
          needed == null ? chosen.stream().toArray() : needed,
          needed != null,
          base + rest.weight());
    }
    return rest.settled();
  }
}
