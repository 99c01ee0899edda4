package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.bound.EdgeCliqueCover;
import dev.bellows.solvers.internal.bound.RelaxationBound;
import dev.bellows.solvers.internal.cpsat.CpSat;
import dev.bellows.solvers.internal.cpsat.OrTools;
import dev.bellows.solvers.internal.local.Resolving;
import dev.bellows.solvers.internal.search.Budget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Lowers the bounds of the parts, the small ones first, and closes those that it can. */
final class Prover {
  /** Enough for a good hint to CP-SAT, which then has far less to search. */
  private static final int WARM_UP_STEPS = 18;

  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(2);
  private static final double WARM_UP_SHARE = 0.05;
  private static final double RELAXATION_SHARE = 0.1;
  private static final double REDUCER_SHARE = 0.05;

  /** The reducer has mostly had its turn before, so it is judged as if time were this short. */
  private static final Duration REDUCER_HORIZON = Duration.ofSeconds(5);

  /** CP-SAT hardly gets through the relaxation of a graph with more than this for each second. */
  private static final double VERTICES_PER_SECOND = 500;

  private static final double EDGES_PER_SECOND = 25_000;

  /** CP-SAT's memory lies outside the Java heap, where no limit guards it. */
  private static final long MOST_EDGES = 5_000_000;

  /** A shorter run of CP-SAT would end before it has begun. */
  private static final Duration SHORTEST_RUN = Duration.ofSeconds(1);

  private final List<Part> parts;
  private final Plan plan;
  private final int threads;
  private final SplittableRandom random;

  Prover(List<Part> parts, Plan plan, int threads, SplittableRandom random) {
    this.parts = parts;
    this.plan = plan;
    this.threads = threads;
    this.random = random;
  }

  /** Returns when the budget is spent or nothing is left that it could prove. */
  void run(Budget budget) {
    Budget warmUp = budget.share(WARM_UP_SHARE).slice(LONGEST_WARM_UP);
    for (int step = 0; step < WARM_UP_STEPS; step++) {
      parts.stream()
          .filter(part -> part.open() && !warmUp.spent())
          .forEach(part -> part.sample(random, warmUp));
    }
    if (plan == Plan.BOTH) {
      Budget reducing = budget.share(REDUCER_SHARE);
      openParts().stream()
          .filter(part -> inReach(part, budget))
          .forEach(part -> reduce(part, reducing));
    }
    Budget relaxing = budget.share(RELAXATION_SHARE);
    openParts().forEach(part -> relax(part, relaxing));
    if (plan != Plan.SEARCH) {
      runCpSat(budget);
    }
  }

  private List<Part> openParts() {
    return parts.stream().filter(Part::open).toList();
  }

  private boolean inReach(Part part, Budget budget) {
    Graph graph = part.graph();
    double seconds = Math.max(1, budget.left().toSeconds());
    return plan == Plan.PROVE
        || (graph.vertexCount() <= VERTICES_PER_SECOND * seconds
            && graph.edgeCount() <= Math.min(EDGES_PER_SECOND * seconds, MOST_EDGES));
  }

  /** Gives the reducer a try, for as long as the part shrinks at a good pace. */
  private void reduce(Part part, Budget budget) {
    if (budget.spent()) {
      return;
    }
    ShrinkRate rate = new ShrinkRate(REDUCER_HORIZON);
    Kernel kernel =
        Reducer.reduce(
                part.graph(),
                ReducerOptions.defaults().withSeed(random.nextLong()).withThreads(threads),
                progress -> rate.record(progress.elapsed(), progress.vertices()),
                budget.until(() -> rate.tooSlow() || !part.open())::spent)
            .kernel();
    if (kernel.graph().vertexCount() == 0) {
      Resolving.conclude(part.incumbent(), kernel);
    }
  }

  private static void relax(Part part, Budget budget) {
    if (!budget.spent()) {
      EdgeCliqueCover.of(part.arrays(), budget)
          .map(cliques -> RelaxationBound.of(part.arrays(), cliques, budget))
          .ifPresent(part.incumbent()::tighten);
    }
  }

  /**
   * Each part gets an even share of what is left, so what the small ones do not need goes to the
   * large ones. CP-SAT cannot resume, so a part is tried again only if it can have twice the time.
   */
  private void runCpSat(Budget budget) {
    record Attempt(Part part, Duration worthwhile) {}
    List<Attempt> waiting =
        openParts().stream()
            .filter(part -> inReach(part, budget))
            .map(part -> new Attempt(part, Duration.ZERO))
            .toList();
    while (!waiting.isEmpty()) {
      List<Attempt> again = new ArrayList<>();
      for (int i = 0; i < waiting.size() && !budget.spent(); i++) {
        Part part = waiting.get(i).part();
        Duration even = budget.left().dividedBy(waiting.size() - i);
        Budget slice = budget.slice(even.compareTo(SHORTEST_RUN) > 0 ? even : SHORTEST_RUN);
        Duration time = slice.left();
        if (part.open()
            && time.compareTo(waiting.get(i).worthwhile()) > 0
            && !runCpSat(part, slice)) {
          again.add(new Attempt(part, time.multipliedBy(2)));
        }
      }
      waiting = again;
    }
  }

  /** Returns whether there is nothing more to be had from CP-SAT. */
  private boolean runCpSat(Part part, Budget slice) {
    if (!OrTools.available()) {
      return true;
    }
    Budget budget = slice.until(part.incumbent()::optimal);
    int seed = random.nextInt(Integer.MAX_VALUE);
    return EdgeCliqueCover.of(part.arrays(), budget)
        .map(
            cliques ->
                new CpSat(part.incumbent(), part.arrays()).run(cliques, threads, seed, budget))
        .orElse(false);
  }
}
