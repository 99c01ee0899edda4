package dev.bellows.solvers.internal.cpsat;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpModelProto;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverSolutionCallback;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.SatParameters;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Threads;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of CP-SAT on a clique cover. The incumbent gets its sets as they come, and its last
 * bound.
 */
public final class CpSat {
  private static final Duration POLL = Duration.ofMillis(10);

  /** Parts of presolve do not look at the clock. After this long they are left to end unwatched. */
  private static final Duration GRACE = Duration.ofMillis(150);

  /**
   * CP-SAT 9.15 sums coefficients in 32 bits where it presolves a linear constraint together with
   * at-most-ones, and can then prove a false optimum (github.com/google/or-tools/issues/5293). The
   * model has no such constraint, but presolve may make one from the objective, and may enlarge its
   * coefficients. So that step is off from well below 2^31.
   */
  private static final long MOST_PRESOLVED_TOTAL = 1L << 27;

  /** A unit of CP-SAT's deterministic time is one of work at this size, and grows with its root. */
  private static final double VERTICES_OF_UNIT_TIME = 125;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final ScaledWeights weights;
  private final CpSolver solver = new CpSolver();
  private volatile long branches;
  private volatile long work;
  private volatile @Nullable RuntimeException refusal;

  /** Needs {@link OrTools#available}. */
  public CpSat(Incumbent incumbent, SearchGraph graph) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.weights = new ScaledWeights(graph.weights, incumbent.unit());
  }

  /** Returns whether CP-SAT came to an end by itself, so that more time would be of no use. */
  public boolean run(List<int[]> cliques, int threads, int seed, Budget budget) {
    configure(threads, seed, budget);
    if (budget.isCounted()) {
      budget.reserve();
    }
    CompletableFuture<Boolean> ended =
        CompletableFuture.supplyAsync(
            () -> solve(model(cliques), budget), Threads.daemon("cp-sat"));
    while (!budget.interrupted() && !Threads.await(ended, POLL)) {}
    boolean stopped = !ended.isDone();
    // A request to stop is lost if the search has not begun, so it is repeated.
    Budget grace = new Budget(GRACE, () -> false);
    while (!Threads.await(ended, POLL.dividedBy(4)) && !grace.spent()) {
      solver.stopSearch();
    }
    budget.charge(work);
    return !stopped && ended.join();
  }

  /** Returns the branches of the search, once it has ended. */
  long branches() {
    return branches;
  }

  SatParameters.Builder configure(int threads, int seed, Budget budget) {
    SatParameters.Builder parameters =
        solver
            .getParameters()
            .setNumWorkers(threads)
            .setRandomSeed(seed)
            .setCatchSigintSignal(false)
            .setAbsoluteGapLimit(0)
            .setLinearizationLevel(2);
    if (budget.isCounted()) {
      parameters
          .setMaxDeterministicTime(budget.left() / workPerTime())
          .setInterleaveSearch(threads > 1);
    } else {
      parameters.setMaxTimeInSeconds(budget.left());
    }
    if (threads > 1) {
      // Of the workers that CP-SAT picks for a few threads, none has the cliques in its relaxation.
      parameters.addExtraSubsolvers("max_lp");
    }
    if (weights.scaledTotal() > MOST_PRESOLVED_TOTAL) {
      parameters.setPresolveInclusionWorkLimit(0);
    }
    return parameters;
  }

  private double workPerTime() {
    // On given rows most of its time is in the simplex method, which it counts well.
    return graph.cliques.count() > 0
        ? 1
        : Math.sqrt(Math.max(1, graph.vertexCount / VERTICES_OF_UNIT_TIME));
  }

  private CpModel model(List<int[]> cliques) {
    CpModel model = new CpModel();
    CpModelProto.Builder proto = model.getBuilder();
    BitSet hint = incumbent.vertices();
    // The stored objective is always minimised; this factor makes reports speak of the weight.
    proto.getObjectiveBuilder().setScalingFactor(-1);
    for (int v = 0; v < graph.vertexCount; v++) {
      proto.addVariablesBuilder().addDomain(0).addDomain(1);
      proto.getObjectiveBuilder().addVars(v).addCoeffs(-weights.of(v));
      proto.getSolutionHintBuilder().addVars(v).addValues(hint.get(v) ? 1 : 0);
    }
    for (int[] clique : cliques) {
      proto.addConstraintsBuilder().getAtMostOneBuilder().addAllLiterals(IntArrayList.wrap(clique));
    }
    return model;
  }

  private boolean solve(CpModel model, Budget budget) {
    if (budget.interrupted()) {
      return false;
    }
    // No callback for the bound: the JNI wrapper of that one crashes the JVM.
    CpSolverStatus status =
        solver.solve(
            model,
            new CpSolverSolutionCallback() {
              @Override
              public void onSolutionCallback() {
                try {
                  // Its workers call in no fixed order.
                  if (!budget.isCounted()) {
                    takeSet(this::solutionBooleanValue);
                  }
                } catch (RuntimeException e) {
                  // Thrown into a native thread, it would end the JVM.
                  refusal = e;
                  stopSearch();
                }
              }
            });
    RuntimeException refused = refusal;
    if (refused != null) {
      throw refused;
    }
    branches = solver.numBranches();
    work = (long) (1e9 * workPerTime() * solver.response().getDeterministicTime());
    // With any other status, the bound in the response is a placeholder.
    if (status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE) {
      takeSet(v -> solver.response().getSolution(v) == 1);
      incumbent.tighten(weights.realBound(solver.bestObjectiveBound()), EngineName.CP_SAT);
    }
    return status != CpSolverStatus.FEASIBLE && status != CpSolverStatus.UNKNOWN;
  }

  private void takeSet(IntPredicate chosen) {
    BitSet set = new BitSet(graph.vertexCount);
    for (int v = 0; v < graph.vertexCount; v++) {
      set.set(v, chosen.test(v));
    }
    incumbent.absorb(set);
  }
}
