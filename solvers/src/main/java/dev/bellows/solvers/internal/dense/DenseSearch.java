package dev.bellows.solvers.internal.dense;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The dense search of one graph by one tactic. */
public final class DenseSearch implements Search {
  private static final double START_WORK_PER_VERTEX = 5e-6;

  /** So many children are sampled on each level. */
  private static final int SAMPLES = 64;

  /** A tree whose sample alone takes more work than this is far too large. */
  private static final long MOST_COST = 60_000_000;

  /** A node that stands for so many others. */
  private record Sample(DenseNode node, double count) {}

  private final Function<Budget, BitGraph> matrix;
  private final Tactic tactic;
  private final @Nullable DenseCheck check;

  /** The root, if this is the search of a subproblem. */
  private final @Nullable Function<BitGraph, DenseNode> start;

  public DenseSearch(Function<Budget, BitGraph> matrix, Tactic tactic, @Nullable DenseCheck check) {
    this(matrix, tactic, check, null);
  }

  private DenseSearch(
      Function<Budget, BitGraph> matrix,
      Tactic tactic,
      @Nullable DenseCheck check,
      @Nullable Function<BitGraph, DenseNode> start) {
    this.matrix = matrix;
    this.tactic = tactic;
    this.check = check;
    this.start = start;
  }

  /** Returns whether the dense search takes a graph of this size. */
  public static boolean suits(long vertices, long edges) {
    return BitGraph.suits(vertices, edges);
  }

  /** Returns a search for each tactic. Those with one order share a matrix, made when needed. */
  public static List<Search> all(SearchGraph graph) {
    Map<RootOrder, BitGraph> matrices = new ConcurrentHashMap<>();
    DenseCheck check = Boolean.getBoolean("bellows.assertions") ? new DenseCheck(graph) : null;
    List<Search> searches = new ArrayList<>();
    for (Tactic tactic : Tactic.ALL) {
      Function<Budget, BitGraph> matrix =
          budget -> matrices.computeIfAbsent(tactic.order(), order -> order.matrix(graph, budget));
      searches.add(new DenseSearch(matrix, tactic, check));
    }
    return searches;
  }

  public Tactic tactic() {
    return tactic;
  }

  /** Returns the search of the sets that have {@code vertices[taken]} and none before it. */
  public DenseSearch taking(int[] vertices, int taken) {
    return new DenseSearch(
        matrix,
        tactic,
        check,
        graph -> {
          BitSet left = new BitSet();
          Arrays.stream(vertices, 0, taken).forEach(left::set);
          DenseNode node = new DenseNode(graph.words);
          node.graph = graph;
          node.branches = 1;
          for (int v = 0; v < graph.size; v++) {
            node.candidates[v >>> 6] |= left.get(graph.ids[v]) ? 0 : 1L << v;
            node.branching[v >>> 6] |= graph.ids[v] == vertices[taken] ? 1L << v : 0;
          }
          return node;
        });
  }

  @Override
  public int[] branching(long toBeat) {
    BitGraph graph = matrix.apply(Budget.endless(() -> false));
    DenseNode root = new Expander(graph, tactic).root(graph, toBeat);
    int[] vertices = new int[root.branches];
    Arrays.setAll(vertices, i -> graph.ids[root.takeBranch()]);
    return vertices;
  }

  @Override
  public Optional<Proof> proof(long toBeat) {
    return Optional.of(new DenseProof(matrix.apply(Budget.endless(() -> false)), tactic, toBeat));
  }

  @Override
  public double startWorkPerVertex() {
    return START_WORK_PER_VERTEX;
  }

  @Override
  public Subtree plant(long toBeat, Budget budget) {
    BitGraph graph = matrix.apply(budget);
    return start == null
        ? new DenseTree(graph, tactic, toBeat, check)
        : new DenseTree(start.apply(graph), tactic, check);
  }

  /**
   * Chen's stratified sampling: on each level, one node stands for all that have about as many
   * branches.
   */
  @Override
  public double estimate(long toBeat, double most, SplittableRandom random, Budget budget) {
    BitGraph graph = matrix.apply(budget);
    Expander expander = new Expander(graph, tactic);
    Collection<Sample> level =
        List.of(new Sample(start == null ? expander.root(graph, toBeat) : start.apply(graph), 1));
    double work = (double) expander.work();
    budget.charge(expander.work());
    while (!level.isEmpty()) {
      Map<Integer, Sample> next = new HashMap<>();
      expander.forgetNodes();
      for (Sample parent : level) {
        if (work > most || expander.work() > MOST_COST || budget.spent()) {
          return ENDLESS;
        }
        int children = Math.max(2, SAMPLES / level.size());
        long before = expander.work();
        work += expand(parent, children, expander, toBeat, next, random);
        budget.charge(expander.work() - before);
      }
      level = next.values();
    }
    return work;
  }

  /** Makes some evenly spaced children, and returns the work of all that they stand for. */
  private static double expand(
      Sample parent,
      int most,
      Expander expander,
      long toBeat,
      Map<Integer, Sample> strata,
      SplittableRandom random) {
    DenseNode node = parent.node();
    long before = expander.work();
    double spacing = Math.max(1, (double) node.branches / most);
    double due = spacing * random.nextDouble();
    for (int branch = 0; node.branches > 0; branch++) {
      if (due >= branch + 1) {
        node.takeBranch();
        continue;
      }
      due += spacing;
      DenseNode child = new DenseNode(node.graph.words);
      expander.branch(node, child, toBeat);
      if (child.branches > 0) {
        // Two strata for each doubling, in whole numbers, which are the same on every machine.
        strata.merge(
            63 - Long.numberOfLeadingZeros((long) child.branches * child.branches),
            new Sample(child, parent.count() * spacing),
            (a, b) -> {
              double count = a.count() + b.count();
              return new Sample(random.nextDouble(count) < a.count() ? a.node() : b.node(), count);
            });
      }
    }
    return parent.count() * spacing * (expander.work() - before);
  }
}
