package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.EngineStatistics;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.internal.bound.PartitionEngine;
import dev.bellows.solvers.internal.bound.RelaxationEngine;
import dev.bellows.solvers.internal.cpsat.CpSatEngine;
import dev.bellows.solvers.internal.cpsat.OrTools;
import dev.bellows.solvers.internal.exact.ExactSearches;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.local.LocalSearchEngine;
import dev.bellows.solvers.internal.local.PlateauSearch;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Threads;
import dev.bellows.solvers.internal.snapshot.KernelListener;
import dev.bellows.solvers.internal.spread.Channel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One solve. It gives each part its engines, and the {@link Scheduler} runs them. The calling
 * thread passes weights and bounds between the views, and reports.
 */
final class Portfolio {
  private static final Duration REPORT_INTERVAL = Duration.ofMillis(100);
  private static final long LEAST_TICK_NANOS = 3_000_000;

  /** Each tick takes a core from a search, so a long solve ticks less often. */
  private static final long LATE_TICK_NANOS = 15_000_000;

  private static final int TICKS_SO_FAR = 200;

  /** With very many parts, the calling thread works for one in so many moments. */
  private static final int TICKS_IN_PAUSE = 30;

  /** A sample of each part may together take this part of the time limit. */
  private static final double SAMPLE_SHARE = 0.005;

  /** The first bounds may take this part of the time limit; they mostly need far less. */
  static final double BOUND_SHARE = 0.25;

  /** One long local search finds more than two short ones. */
  private static final double LEADING_URGENCY = 2;

  private static final double TRAILING_URGENCY = 0.3;

  private final Plan plan;
  private final SolverOptions options;
  private final Budget budget;
  private final Component root;
  private final ViewQueue deep = new ViewQueue();
  private final ViewQueue light = new ViewQueue();
  private final int threads;
  private final Scheduler scheduler;
  private volatile boolean stopped;
  private @Nullable SpreadCoordinator crew;
  private boolean followed;

  /** What the reducers of the deep lane are owed. */
  private @Nullable KernelTime kernelTime;

  private Portfolio(Graph input, Plan plan, SolverOptions options, Budget limit) {
    this.plan = plan;
    this.options = options;
    this.budget = limit.until(() -> stopped);
    this.root = new Component(new Incumbent(input, Gate.initial(input, options)));
    // A thread beyond the cores would only take time and memory from the others.
    this.threads = Math.min(options.threads(), Runtime.getRuntime().availableProcessors());
    this.scheduler = new Scheduler(List.of(deep, light), threads, plan, budget);
    deep.tightest = true;
    deep.leads = true;
  }

  /** Prepares to outweigh what an incumbent has to beat. */
  static Portfolio of(Incumbent known, Plan plan, SolverOptions options, Budget limit) {
    Portfolio portfolio = new Portfolio(known.graph(), plan, options, limit);
    portfolio.root.incumbent().absorb(known.vertices());
    portfolio.root.incumbent().tighten(known.bound(), EngineName.CLIQUE_BOUND);
    portfolio.root.incumbent().raiseFloor(known.toBeat());
    if (options.initialSolution().isPresent()) {
      portfolio.searchFromInitialSolution();
    }
    portfolio.open(ReducedForm.of(known.graph(), limit.share(BOUND_SHARE)), portfolio.deep);
    return portfolio;
  }

  /** Prepares to solve the original graph of a kernel, alone or as the leader of {@code others}. */
  static Portfolio of(
      Kernel kernel,
      Plan plan,
      SolverOptions options,
      Budget limit,
      @Nullable Channel others,
      SolverListener listener) {
    Portfolio portfolio = new Portfolio(kernel.original(), plan, options, limit);
    KernelListener follower =
        plan.searchesExactly() && listener instanceof KernelListener kernels ? kernels : null;
    if (follower != null) {
      portfolio.follow(kernel, follower.earlyHandover());
    }
    ReducedForm view = ReducedForm.of(kernel, limit.share(BOUND_SHARE));
    if (others == null) {
      portfolio.open(view, portfolio.deep);
    } else {
      portfolio.share(view, others);
    }
    if (options.initialSolution().isPresent()) {
      portfolio.searchFromInitialSolution();
    }
    if (plan.searchesExactly() && LightReduction.mayPay(kernel)) {
      Engine reduction =
          new LightReduction(
              kernel,
              light ->
                  portfolio.open(ReducedForm.of(light, limit.share(BOUND_SHARE)), portfolio.light));
      portfolio.scheduler.add(
          portfolio.light, new ComponentEngines(portfolio.root, List.of(reduction)));
    }
    if (follower != null) {
      follower.onReducing(new KernelTree(portfolio.root, kernel, portfolio::cycles));
    }
    return portfolio;
  }

  /** Prepares to help {@code others} with the graph of their kernel. */
  static Portfolio helping(
      Graph kernel, Plan plan, SolverOptions options, Budget limit, Channel others) {
    Portfolio portfolio = new Portfolio(kernel, plan, options, limit);
    portfolio.share(ReducedForm.of(kernel, limit.share(BOUND_SHARE)), others);
    return portfolio;
  }

  /**
   * Where weights tie, a reduction that spares edges ends far smaller than the kernel of an early
   * handover can become. So there the time goes to a reducer that starts again from the input.
   */
  private void follow(Kernel kernel, Optional<Duration> handover) {
    followed = true;
    KernelTime time =
        handover
            .map(elapsed -> new KernelTime(elapsed, threads, scheduler::isProofInReach))
            .orElse(null);
    if (time == null
        || !LightReduction.isNearItsInput(kernel)
        || !SearchGraph.isNearlyUnweighted(kernel.original())) {
      kernelTime = time;
      return;
    }
    ReducerEngine anew =
        new ReducerEngine(
            kernel.original(),
            ReducerEngine.Role.SNAPSHOTS,
            empty -> root.views().add(ReducedForm.of(empty, budget)));
    anew.follow(time);
    root.reducing = anew;
    scheduler.add(deep, new ComponentEngines(root, List.of(anew)));
  }

  /** A set cannot be carried into a kernel, so a local search improves it where it is. */
  private void searchFromInitialSolution() {
    if (root.done()) {
      return;
    }
    Component part = root.positivePart();
    Incumbent incumbent = part.incumbent();
    Engine search =
        new LocalSearchEngine(
            incumbent,
            new SearchGraph(incumbent.graph()),
            plan.searchesExactly()
                ? LocalSearchEngine.Role.RESOLVING
                : LocalSearchEngine.Role.PLAIN,
            Duration.ofNanos((long) (SAMPLE_SHARE * budget.left().toNanos())),
            () -> LEADING_URGENCY);
    scheduler.add(deep, new ComponentEngines(part, List.of(search)));
  }

  private void open(ReducedForm view, ViewQueue lane) {
    root.views().add(view);
    lane.view = view;
    enlist(view, lane, lane.equals(deep));
  }

  private void share(ReducedForm view, Channel others) {
    root.views().add(view);
    deep.view = view;
    double nanosPerVertex = sampleNanosPerVertex(view);
    crew =
        new SpreadCoordinator(
            others,
            view,
            budget,
            threads,
            (part, amend) -> enlist(part, deep, true, nanosPerVertex, amend));
  }

  /**
   * @param reduces false for the light view, which is kept for being light
   */
  private void enlist(ReducedForm view, ViewQueue lane, boolean reduces) {
    double nanosPerVertex = sampleNanosPerVertex(view);
    view.parts().forEach(part -> enlist(part, lane, reduces, nanosPerVertex, engines -> engines));
  }

  private double sampleNanosPerVertex(ReducedForm view) {
    return SAMPLE_SHARE * budget.left().toNanos() / (1 + view.openVertices());
  }

  private void enlist(
      Component part,
      ViewQueue lane,
      boolean reduces,
      double nanosPerVertex,
      UnaryOperator<List<Engine>> amend) {
    if (!part.done() && !budget.spent()) {
      long nanos = (long) (nanosPerVertex * part.incumbent().graph().vertexCount());
      scheduler.add(
          lane,
          new ComponentEngines(
              part, amend.apply(engines(part, lane, reduces, Duration.ofNanos(nanos)))));
    }
  }

  private List<Engine> engines(
      Component part, ViewQueue lane, boolean reduces, Duration longestSample) {
    Incumbent incumbent = part.incumbent();
    SearchGraph arrays = new SearchGraph(incumbent.graph());
    PartitionEngine partitioning = new PartitionEngine(incumbent, arrays);
    LocalSearchEngine.Role role =
        switch (plan) {
          case LOCAL_SEARCH -> LocalSearchEngine.Role.PLAIN;
          case CP_SAT ->
              OrTools.available() ? LocalSearchEngine.Role.WARM_UP : LocalSearchEngine.Role.PLAIN;
          case EXACT, AUTO -> LocalSearchEngine.Role.RESOLVING;
        };
    List<Engine> engines = new ArrayList<>();
    engines.add(
        new LocalSearchEngine(
            incumbent,
            arrays,
            role,
            longestSample,
            () -> lane.heaviest ? LEADING_URGENCY : TRAILING_URGENCY));
    engines.add(partitioning);
    RelaxationEngine.Narrowing narrowing =
        (useless, toBeat) ->
            move(
                part,
                ReducedForm.without(incumbent.graph(), useless, toBeat, budget.share(BOUND_SHARE)),
                lane);
    RelaxationEngine relaxing =
        new RelaxationEngine(incumbent, arrays, plan.searchesExactly() ? narrowing : null);
    engines.add(relaxing);
    if (plan != Plan.CP_SAT) {
      engines.addAll(PlateauSearch.of(incumbent, arrays, partitioning::result));
    }
    if (plan.searchesExactly()) {
      engines.addAll(ExactSearches.of(incumbent, arrays, budget));
    }
    // With equal weights, sparing the edges is another way to reduce, and worth a second try.
    if (plan.searchesExactly() && (reduces || SearchGraph.isNearlyUnweighted(incumbent.graph()))) {
      ReducerEngine reducing =
          new ReducerEngine(
              incumbent.graph(),
              lane.equals(light) ? ReducerEngine.Role.SPARING_PROOF : ReducerEngine.Role.PROOF,
              kernel -> move(part, ReducedForm.of(kernel, budget.share(BOUND_SHARE)), lane));
      if (followed) {
        reducing.follow(lane.equals(deep) ? kernelTime : null);
        part.reducing = reducing;
      }
      engines.add(reducing);
    }
    if (plan.usesCpSat()) {
      engines.add(new CpSatEngine(incumbent, arrays, relaxing::cliques, plan == Plan.CP_SAT));
    }
    return engines;
  }

  private long cycles() {
    return statistics().stream()
        .filter(engine -> engine.engine().equals(EngineName.REDUCER.label()))
        .mapToLong(EngineStatistics::nodes)
        .sum();
  }

  private void move(Component part, ReducedForm view, ViewQueue lane) {
    part.moveTo(view);
    enlist(view, lane, true);
  }

  /**
   * Solves until there is a proof or the budget is spent.
   *
   * @param report is run on the calling thread now and then, the last time when all work has ended
   */
  void run(Runnable report) {
    try {
      if (!exchange() && !budget.spent()) {
        report.run();
        supervise(startWorkers(), report);
      }
    } finally {
      stopped = true;
    }
    scheduler.close();
    exchange();
    report.run();
  }

  private CompletableFuture<Void> startWorkers() {
    SplittableRandom seeds = new SplittableRandom(options.seed());
    List<CompletableFuture<Void>> workers = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      SplittableRandom random = seeds.split();
      workers.add(
          CompletableFuture.runAsync(() -> scheduler.work(random), Threads.daemon("solver"))
              .whenComplete((result, failure) -> stopped = true));
    }
    return CompletableFuture.allOf(workers.toArray(CompletableFuture<?>[]::new));
  }

  private void supervise(CompletableFuture<Void> workers, Runnable report) {
    long started = System.nanoTime();
    long nextReport = started + REPORT_INTERVAL.toNanos();
    long pause = LEAST_TICK_NANOS;
    while (!Threads.await(workers, Duration.ofNanos(pause))) {
      long now = System.nanoTime();
      if (exchange() || Thread.currentThread().isInterrupted()) {
        stopped = true;
      }
      long tick =
          Math.min(LATE_TICK_NANOS, Math.max(LEAST_TICK_NANOS, (now - started) / TICKS_SO_FAR));
      pause =
          Math.min(
              REPORT_INTERVAL.toNanos(),
              Math.max(tick, TICKS_IN_PAUSE * (System.nanoTime() - now)));
      if (now >= nextReport) {
        report.run();
        nextReport = System.nanoTime() + REPORT_INTERVAL.toNanos();
      }
    }
  }

  /** Passes bounds up and weights down, and returns whether they meet. */
  private boolean exchange() {
    root.gatherBound();
    root.passFloor(0);
    if (crew != null) {
      crew.exchange();
    }
    ReducedForm ofDeep = deep.view;
    ReducedForm ofLight = light.view;
    if (ofDeep != null && ofLight != null) {
      boolean outgrown =
          ofLight.openVertices() > LightReduction.LARGEST_RATIO * ofDeep.openVertices();
      if (outgrown) {
        ofLight.abandon();
      }
      light.tightest = ofLight.openVertices() > 0 && ofLight.gatherBound() < ofDeep.gatherBound();
      deep.tightest = !light.tightest;
      light.heaviest = ofLight.openVertices() > 0 && ofLight.weight() > ofDeep.weight();
      deep.heaviest = !light.heaviest;
      light.leads = light.tightest || light.heaviest;
    }
    return root.incumbent().settled();
  }

  long weight() {
    return root.weight();
  }

  long bound() {
    return root.gatherBound();
  }

  BitSet bestSet() {
    return root.bestSet();
  }

  Solution best() {
    return Gate.solution(root.incumbent().graph(), bestSet(), bound(), prover().label());
  }

  /** Returns what gave the bound. */
  EngineName prover() {
    return root.incumbent().prover();
  }

  Optional<EngineName> busiest() {
    return scheduler.busiest();
  }

  List<EngineStatistics> statistics() {
    return scheduler.statistics();
  }
}
