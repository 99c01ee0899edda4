package dev.bellows.solvers.internal.clique;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.StopCondition;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.exact.BoundTightening;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.registry.Selection;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.search.Statistics;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Maximum weight clique in a sparse graph. Each vertex's later neighbourhood is peeled by weight
 * bounds, and what is left goes to the exact searches as an independent set problem on its
 * complement.
 */
public final class CliqueSearch {
  /**
   * The dense search has a neighbourhood by itself for this much work, which settles nearly all.
   */
  private static final double FIRST_TRY = 0.05;

  private static final long WORK_PER_ARC = 10;

  private final Graph graph;
  private final BuiltInSolver solver;
  private final SolverOptions options;
  private final SolverListener listener;
  private final Budget budget;
  private final Degeneracy degeneracy;
  private final Statistics statistics = new Statistics();

  /** One more than the place of each vertex in the present neighbourhood, or 0. */
  private final int[] place;

  private final long cutoff;
  private final StopCondition stop;
  private BitSet best;
  private long weight;
  private long bound;
  private EngineName prover = EngineName.CLIQUE_BOUND;

  public CliqueSearch(
      Graph graph,
      BuiltInSolver solver,
      SolverOptions options,
      SolverListener listener,
      BooleanSupplier cancelled) {
    this.graph = graph;
    this.solver = solver;
    this.listener = listener;
    this.options = options.forSubproblem();
    cutoff = Math.max(0, options.cutoff().orElse(0));
    stop = options.stopCondition();
    budget = Budget.of(options, cancelled);
    degeneracy = new Degeneracy(graph);
    budget.charge(WORK_PER_ARC * 4 * (graph.vertexCount() + graph.edgeCount()));
    place = new int[graph.vertexCount()];
    best = new BitSet();
    options
        .initialSolution()
        .ifPresent(start -> start.stream().filter(v -> graph.weight(v) > 0).forEach(best::set));
    weight = graph.weightOf(best);
  }

  /** Returns whether the complement is no larger than the graph, and so is better solved whole. */
  public static boolean isDense(Graph graph) {
    return 4 * graph.edgeCount() >= (long) graph.vertexCount() * (graph.vertexCount() - 1);
  }

  public static Graph complement(Graph graph) {
    BitSet[] rows = new BitSet[graph.vertexCount()];
    Arrays.setAll(
        rows, v -> Arrays.stream(graph.neighbors(v)).collect(BitSet::new, BitSet::set, BitSet::or));
    return complement(IntStream.range(0, rows.length).toArray(), rows, graph::weight);
  }

  private static Graph complement(int[] kept, BitSet[] rows, IntToLongFunction weight) {
    int[] offsets = new int[kept.length + 1];
    IntArrayList targets = new IntArrayList();
    for (int i = 0; i < kept.length; i++) {
      for (int j = 0; j < kept.length; j++) {
        if (i != j && !rows[kept[i]].get(kept[j])) {
          targets.add(j);
        }
      }
      offsets[i + 1] = targets.size();
    }
    return Graph.ofAdjacency(
        Arrays.stream(kept).mapToLong(weight).toArray(), offsets, targets.toIntArray());
  }

  /** Takes the neighbourhoods by falling bound, so that the next one's bounds all that are left. */
  public Solution run() {
    int[] byBound = degeneracy.order.clone();
    IntArrays.quickSort(
        byBound, (u, v) -> Long.compare(degeneracy.bounds[v], degeneracy.bounds[u]));
    long unsettled = 0;
    for (int i = 0; i < byBound.length && degeneracy.bounds[byBound[i]] > weight; i++) {
      int v = byBound[i];
      long open = Math.max(unsettled, degeneracy.bounds[v]);
      if (i > 0 && (budget.spent() || open <= cutoff || stop.isMet(weight, open))) {
        unsettled = open;
        break;
      }
      long before = weight;
      unsettled = Math.max(unsettled, Math.min(degeneracy.bounds[v], search(v)));
      if (weight > before) {
        listener.onProgress(weight, Math.max(weight, Math.max(unsettled, degeneracy.bounds[v])));
      }
    }
    bound = Math.max(weight, unsettled);
    return Gate.clique(graph, best, bound, prover());
  }

  /** Returns a bound on those cliques that start with v and are heavier than the best. */
  private long search(int v) {
    int[] members = later(v);
    BitSet[] rows = adjacency(members);
    offer(v, IntStream.empty());
    long toBeat = Math.max(weight, cutoff) - graph.weight(v);
    int[] kept = peel(members, rows, toBeat);
    if (kept.length == 0) {
      return cutoff;
    }
    Graph complement = complement(kept, rows, i -> graph.weight(members[i]));
    Incumbent incumbent =
        new Incumbent(complement, Greedy.independentSet(complement))
            .certifying(options.certifies());
    incumbent.raiseFloor(toBeat);
    settle(incumbent, budget);
    offer(v, incumbent.vertices().stream().map(i -> members[kept[i]]));
    prover = incumbent.prover();
    return incumbent.settled() ? cutoff : graph.weight(v) + incumbent.bound();
  }

  /** Returns the neighbours of positive weight that come after v in the order, ascending. */
  private int[] later(int v) {
    return Arrays.copyOfRange(degeneracy.later, degeneracy.offsets[v], degeneracy.offsets[v + 1]);
  }

  private BitSet[] adjacency(int[] members) {
    BitSet[] rows = new BitSet[members.length];
    for (int i = 0; i < members.length; i++) {
      rows[i] = new BitSet(members.length);
      place[members[i]] = i + 1;
    }
    for (int i = 0; i < members.length; i++) {
      budget.charge(
          WORK_PER_ARC
              * (members.length
                  + degeneracy.offsets[members[i] + 1]
                  - degeneracy.offsets[members[i]]));
      for (int k = degeneracy.offsets[members[i]]; k < degeneracy.offsets[members[i] + 1]; k++) {
        int j = place[degeneracy.later[k]] - 1;
        if (j >= 0) {
          rows[i].set(j);
          rows[j].set(i);
        }
      }
    }
    for (int member : members) {
      place[member] = 0;
    }
    return rows;
  }

  /**
   * Returns the places of those that may be in a clique above {@code toBeat}, since they and their
   * neighbours weigh more.
   */
  private int[] peel(int[] members, BitSet[] rows, long toBeat) {
    long[] around = new long[members.length];
    IntArrayList light = new IntArrayList();
    for (int i = 0; i < members.length; i++) {
      around[i] = graph.weight(members[i]);
      for (int j = rows[i].nextSetBit(0); j >= 0; j = rows[i].nextSetBit(j + 1)) {
        around[i] += graph.weight(members[j]);
      }
      if (around[i] <= toBeat) {
        light.add(i);
      }
    }
    for (int next = 0; next < light.size(); next++) {
      int i = light.getInt(next);
      for (int j = rows[i].nextSetBit(0); j >= 0; j = rows[i].nextSetBit(j + 1)) {
        boolean heavy = around[j] > toBeat;
        around[j] -= graph.weight(members[i]);
        if (heavy && around[j] <= toBeat) {
          light.add(j);
        }
      }
    }
    return IntStream.range(0, members.length).filter(i -> around[i] > toBeat).toArray();
  }

  private void settle(Incumbent incumbent, Budget budget) {
    Graph part = incumbent.graph();
    CliqueCoverBound.tighten(incumbent, budget);
    Selection chosen = solver.engines(options);
    if (!incumbent.settled()
        && chosen.has(EngineName.DENSE)
        && DenseSearch.suits(part.vertexCount(), part.edgeCount())) {
      long started = System.nanoTime();
      long before = budget.work();
      Engine dense =
          new BoundTightening(
              EngineName.DENSE,
              incumbent,
              DenseSearch.all(new SearchGraph(part)),
              false,
              new SplittableRandom(options.seed()));
      long nodes = dense.run(new Slice(budget.slice(FIRST_TRY), budget, 1, budget.left())).steps();
      statistics.add(EngineName.DENSE, nodes, System.nanoTime() - started, budget.work() - before);
    }
    if (!incumbent.settled() && !budget.spent()) {
      statistics.add(solver.settle(incumbent, options, budget));
    }
  }

  private void offer(int v, IntStream others) {
    int[] clique = IntStream.concat(IntStream.of(v), others).toArray();
    long sum = Arrays.stream(clique).mapToLong(graph::weight).sum();
    if (sum > weight) {
      BitSet set = Arrays.stream(clique).collect(BitSet::new, BitSet::set, BitSet::or);
      best = Gate.clique(graph, set, degeneracy.bounds[v], prover()).vertices();
      weight = sum;
    }
  }

  /** Returns the proof for the cliques of a graph, given that for the sets of its complement. */
  public static Proof ofComplement(Graph complement, Proof ofSets) {
    return out -> {
      out.write(new Steps().vertices());
      long bound = ofSets.write(out);
      return bound == Long.MAX_VALUE ? complement.totalWeight() : bound;
    };
  }

  /**
   * Returns the proof of the bound of {@link #run}. It searches each neighbourhood again, against
   * that bound and within the same limits, since there are too many to keep their proofs.
   */
  public Proof proof() {
    return out -> {
      Budget again = Budget.of(options, out::isCancelled);
      out.write(new Steps().vertices(degeneracy.order));
      long proved = 0;
      for (int v : degeneracy.order) {
        int[] members = later(v);
        Graph part =
            complement(
                IntStream.range(0, members.length).toArray(),
                adjacency(members),
                i -> graph.weight(members[i]));
        Incumbent incumbent = new Incumbent(part, new BitSet()).certifying(true);
        incumbent.raiseFloor(bound - graph.weight(v));
        if (!incumbent.settled()) {
          settle(incumbent, again);
        }
        proved =
            Math.max(proved, graph.weight(v) + incumbent.writeProof(out, CliqueCoverBound::proof));
      }
      return proved;
    };
  }

  /** Returns what has bounded the last neighbourhood. */
  public String prover() {
    return prover.label();
  }

  public Statistics statistics() {
    return statistics;
  }

  public double work() {
    return budget.work() / 1e9;
  }
}
