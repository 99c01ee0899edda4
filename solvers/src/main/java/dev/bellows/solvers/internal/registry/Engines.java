package dev.bellows.solvers.internal.registry;

import static dev.bellows.solvers.internal.policy.Traits.Aim.BOUND;
import static dev.bellows.solvers.internal.policy.Traits.Aim.BOUND_AND_KERNEL;
import static dev.bellows.solvers.internal.policy.Traits.Aim.SET;
import static dev.bellows.solvers.internal.policy.Traits.Threading.COPIES;
import static dev.bellows.solvers.internal.policy.Traits.Threading.HOLDS_ALL;
import static dev.bellows.solvers.internal.policy.Traits.Threading.HOLDS_HALF;
import static dev.bellows.solvers.internal.policy.Traits.Threading.MANY;
import static dev.bellows.solvers.internal.policy.Traits.Threading.ONE;
import static dev.bellows.solvers.internal.search.EngineName.BRANCH_AND_REDUCE;
import static dev.bellows.solvers.internal.search.EngineName.CLIQUE_BOUND;
import static dev.bellows.solvers.internal.search.EngineName.CP_SAT;
import static dev.bellows.solvers.internal.search.EngineName.DENSE;
import static dev.bellows.solvers.internal.search.EngineName.LOCAL_SEARCH;
import static dev.bellows.solvers.internal.search.EngineName.NEIGHBORHOOD_SEARCH;
import static dev.bellows.solvers.internal.search.EngineName.PART_BOUND;
import static dev.bellows.solvers.internal.search.EngineName.PLATEAU_SEARCH;
import static dev.bellows.solvers.internal.search.EngineName.REDUCER;
import static dev.bellows.solvers.internal.search.EngineName.RELAXATION;
import static dev.bellows.solvers.internal.search.EngineName.SAT;
import static dev.bellows.solvers.internal.search.EngineName.SIMPLEX;
import static dev.bellows.solvers.internal.search.EngineName.SWEEP;
import static dev.bellows.solvers.internal.search.EngineName.TABU_SEARCH;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.internal.bound.CoreEngine;
import dev.bellows.solvers.internal.bound.PartitionEngine;
import dev.bellows.solvers.internal.bound.RelaxationEngine;
import dev.bellows.solvers.internal.branching.BranchingSearch;
import dev.bellows.solvers.internal.cpsat.CpSatEngine;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.exact.BoundTightening;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.local.LocalSearchEngine;
import dev.bellows.solvers.internal.local.NeighborhoodEngine;
import dev.bellows.solvers.internal.local.PlateauSearch;
import dev.bellows.solvers.internal.local.TabuSearch;
import dev.bellows.solvers.internal.parts.PartEngine;
import dev.bellows.solvers.internal.policy.Policy;
import dev.bellows.solvers.internal.policy.Traits;
import dev.bellows.solvers.internal.reducing.LightReduction;
import dev.bellows.solvers.internal.reducing.ReducerEngine;
import dev.bellows.solvers.internal.registry.Workload.Reducing;
import dev.bellows.solvers.internal.sat.SatEngine;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.simplex.SimplexSearch;
import dev.bellows.solvers.internal.sweep.SweepEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The register of engines. With equal shares, proofs take about a tenth more work. */
public final class Engines {

  /** A dense search often ends so small a graph before other engines are compiled. */
  private static final int SMALL = 256;

  private Engines() {}

  /**
   * Returns the chosen engines that suit a component, in the order in which they get their first
   * turns.
   */
  public static List<Registration> of(Workload load, Graph graph) {
    SearchGraph arrays = load.graph();
    Selection chosen = load.chosen();
    boolean reduces = chosen.has(REDUCER);
    boolean dense = Policy.isDense(graph.vertexCount(), graph.edgeCount());
    boolean searchFirst = dense || graph.vertexCount() <= SMALL;
    List<Registration> all = new ArrayList<>();
    boolean large = Sizes.hasTooManyEdges(graph);
    all.add(localSearch(load).late(searchFirst));
    if (!large) {
      all.add(
          new Registration(
              CLIQUE_BOUND,
              new Traits(BOUND, 1.3, ONE),
              (draft, random) -> new PartitionEngine(draft, arrays, random)));
    }
    all.add(
        new Registration(
            RELAXATION,
            new Traits(BOUND, 3, ONE),
            (draft, random) -> new RelaxationEngine(draft, arrays, reduces, random)));
    if (graph.isExpanded()) {
      addWalks(all, load);
    }
    if (large) {
      all.add(
          new Registration(
              RELAXATION,
              new Traits(BOUND, 3, ONE),
              (draft, random) -> new CoreEngine(draft, load.viewsSolved(), random)));
    } else {
      addSearches(all, load, graph, searchFirst);
    }
    boolean alone = Stream.of(REDUCER, DENSE, BRANCH_AND_REDUCE).noneMatch(chosen::has);
    all.add(
        new Registration(
            CP_SAT,
            new Traits(BOUND, 5, alone ? HOLDS_ALL : HOLDS_HALF),
            (draft, random) -> new CpSatEngine(draft, arrays, alone, random)));
    if (chosen.has(SIMPLEX) && SimplexSearch.suits(arrays)) {
      // It mostly ends such a graph alone, and its first dives give the best sets.
      all.replaceAll(other -> other.late(true));
      boolean tightens = chosen.has(Selection.BOUND_TIGHTENING);
      all.add(
          0,
          new Registration(
              SIMPLEX,
              new Traits(BOUND, 10, MANY),
              (draft, random) ->
                  new BoundTightening(
                      SIMPLEX, draft, List.of(new SimplexSearch(arrays)), tightens, random)));
    }
    return all.stream().filter(engine -> chosen.has(engine.name())).toList();
  }

  /** Adds the further searches for sets, which need the edges. */
  private static void addWalks(List<Registration> all, Workload load) {
    SearchGraph arrays = load.graph();
    all.add(
        new Registration(
            NEIGHBORHOOD_SEARCH, new Traits(SET, 0.5, COPIES), NeighborhoodEngine::new));
    if (load.tied()) {
      all.add(
          new Registration(
              PLATEAU_SEARCH,
              new Traits(SET, 3, COPIES),
              (draft, random) -> new PlateauSearch(draft, arrays, random)));
    }
    all.add(
        new Registration(
            TABU_SEARCH,
            new Traits(SET, 5, COPIES),
            (draft, random) -> new TabuSearch(draft, arrays, random)));
  }

  /** Adds the engines that need the edges, and few enough of them. */
  private static void addSearches(
      List<Registration> all, Workload load, Graph graph, boolean searchFirst) {
    SearchGraph arrays = load.graph();
    boolean tightens = load.chosen().has(Selection.BOUND_TIGHTENING);
    all.add(
        new Registration(
                SAT,
                new Traits(BOUND, 3, COPIES),
                (draft, random) -> new SatEngine(draft, arrays, random))
            .late(searchFirst));
    all.add(
        new Registration(
                PART_BOUND,
                new Traits(BOUND, 3, ONE),
                (draft, random) -> new PartEngine(draft, arrays, random))
            .late(true));
    all.add(
        new Registration(
                SWEEP,
                new Traits(BOUND, 1.3, MANY),
                (draft, random) -> SweepEngine.of(draft, arrays, load.part(), random))
            .late(searchFirst));
    if (DenseSearch.suits(graph.vertexCount(), graph.edgeCount())) {
      all.add(
          new Registration(
                  DENSE,
                  new Traits(BOUND, 1.3, MANY),
                  (draft, random) ->
                      new BoundTightening(DENSE, draft, DenseSearch.all(arrays), tightens, random))
              .late(!searchFirst));
    }
    if (graph.edgeCount() <= BranchingSearch.MOST_EDGES) {
      // Its targets would seldom beat the relaxation, so it works on whole proofs alone.
      all.add(
          new Registration(
              BRANCH_AND_REDUCE,
              new Traits(BOUND, 0.2, MANY),
              (draft, random) ->
                  new BoundTightening(
                      BRANCH_AND_REDUCE, draft, BranchingSearch.all(graph), false, random)));
    }
    Reducing reducing = load.reducing();
    if (reducing == Reducing.SPARING_IF_TIED ? load.tied() : reducing != Reducing.OFF) {
      boolean sparing = reducing == Reducing.SPARING || reducing == Reducing.SPARING_IF_TIED;
      all.add(
          reducer(reducing == Reducing.PUBLISHED ? BOUND_AND_KERNEL : BOUND, sparing)
              .late(searchFirst));
    }
  }

  /** It also serves alone, for a given set, which cannot be carried into a kernel. */
  public static Registration localSearch(Workload load) {
    boolean reduces = load.chosen().has(REDUCER);
    return new Registration(
        LOCAL_SEARCH,
        new Traits(SET, 3, COPIES),
        (draft, random) ->
            new LocalSearchEngine(draft, load.graph(), reduces, load.expectedWork(), random));
  }

  /** It also serves alone, for published kernels. */
  public static Registration reducer(Traits.Aim aim, boolean sparing) {
    return new Registration(
        REDUCER,
        new Traits(aim, 2, MANY),
        (draft, random) ->
            new ReducerEngine(draft.graph(), sparing, draft.certifies(), random.nextLong()));
  }

  /** Returns the engine that works on a proof together with other workers. All threads share it. */
  public static Registration splitProof(Engine shared) {
    return new Registration(DENSE, new Traits(BOUND, 2, COPIES), (draft, random) -> shared);
  }

  /** Returns the engine that offers the light view of a kernel's input. */
  public static Registration lightReduction(Kernel deep) {
    return new Registration(
        REDUCER,
        new Traits(BOUND, 1, ONE),
        (draft, random) -> new LightReduction(deep, draft.certifies()));
  }
}
