package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.StopCondition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.policy.Policy;
import dev.bellows.solvers.internal.policy.Traits;
import dev.bellows.solvers.internal.policy.ViewQueue;
import dev.bellows.solvers.internal.reducing.LightReduction;
import dev.bellows.solvers.internal.registry.Engines;
import dev.bellows.solvers.internal.registry.Registration;
import dev.bellows.solvers.internal.registry.Selection;
import dev.bellows.solvers.internal.registry.Workload;
import dev.bellows.solvers.internal.registry.Workload.Reducing;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.KernelSource;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Statistics;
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
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One solve: the views of the input, the engines of their components, and the best set. The {@link
 * Scheduler} runs the engines, while the calling thread reports.
 */
final class Portfolio {
  private static final Duration REPORT_INTERVAL = Duration.ofMillis(100);

  /** Lifting the sets is put off for this much work for each vertex and edge of the input. */
  private static final double LIFT_INTERVAL_PER_ENTRY = 2e-6;

  private final Selection chosen;
  private final Budget budget;
  private final int threads;
  private final SplittableRandom seeds;
  private final Component root;
  private final StopCondition stop;
  private final Policy<EnginePool> policy;
  private final ViewQueue<EnginePool> deep;
  private final ViewQueue<EnginePool> light;
  private final Scheduler scheduler;
  private volatile @Nullable ReducedForm deepForm;
  private volatile @Nullable ReducedForm lightForm;
  private volatile boolean stopped;
  private @Nullable SpreadCoordinator coordinator;
  private Reducing deepReducing = Reducing.ON;
  private boolean followed;
  private double nextLift;

  private Portfolio(Graph input, Selection chosen, SolverOptions options, Budget limit) {
    this.chosen = chosen;
    budget = limit.until(() -> stopped);
    // A thread beyond the cores only takes from the others, but counted runs must not see the
    // machine.
    threads =
        limit.isCounted()
            ? options.threads()
            : Math.min(options.threads(), Runtime.getRuntime().availableProcessors());
    seeds = new SplittableRandom(options.seed());
    root =
        new Component(
            new Incumbent(input, Gate.initial(input, options)).certifying(options.certifies()));
    options.cutoff().ifPresent(root.incumbent()::raiseFloor);
    stop = options.stopCondition();
    policy = new Policy<>(threads);
    deep = policy.addView();
    light = policy.addView();
    scheduler = new Scheduler(policy, threads, budget, this::exchange);
  }

  /** Prepares to outweigh what an incumbent has to beat. */
  static Portfolio of(Incumbent known, Selection chosen, SolverOptions options, Budget limit) {
    Portfolio portfolio = new Portfolio(known.graph(), chosen, options, limit);
    portfolio.root.incumbent().certifying(known.certifies());
    portfolio.root.incumbent().absorb(known.vertices());
    portfolio.root.incumbent().tighten(known.bound(), EngineName.CLIQUE_BOUND, known::proof);
    portfolio.root.incumbent().raiseFloor(known.toBeat());
    portfolio.open(ReducedForm.of(known.graph(), known.certifies(), limit), null);
    portfolio.searchFromInitialSolution(options);
    return portfolio;
  }

  /** Prepares to solve the original graph of a kernel, alone or as the leader of {@code others}. */
  static Portfolio of(
      Kernel kernel,
      Selection chosen,
      SolverOptions options,
      Budget limit,
      @Nullable Channel others,
      SolverListener listener) {
    Portfolio portfolio = new Portfolio(kernel.original(), chosen, options, limit);
    boolean whole = staysWhole(kernel.graph());
    boolean asRows = (whole || others == null) && LightReduction.gainedLessThanCliques(kernel);
    if (whole || asRows) {
      // Such a graph is not reduced any further, so there are no kernels to publish or to share.
      portfolio.deepReducing = Reducing.OFF;
      portfolio.open(
          ReducedForm.of(
              asRows ? Kernel.unreduced(kernel.original()) : kernel, options.certifies(), limit),
          null);
      portfolio.searchFromInitialSolution(options);
      return portfolio;
    }
    KernelListener follower =
        chosen.has(EngineName.REDUCER) && listener instanceof KernelListener kernels
            ? kernels
            : null;
    if (follower != null) {
      portfolio.followed = true;
      follower
          .earlyHandover()
          .ifPresent(elapsed -> portfolio.oweKernels(kernel, elapsed, options.seed()));
    }
    portfolio.open(ReducedForm.of(kernel, options.certifies(), limit), others);
    portfolio.searchFromInitialSolution(options);
    if (chosen.has(Selection.LIGHT_VIEW) && LightReduction.mayPay(kernel)) {
      portfolio.openLightView(kernel);
    }
    if (follower != null) {
      follower.onReducing(
          new KernelTree(
              portfolio.root, kernel, () -> portfolio.statistics().nodes(EngineName.REDUCER)));
    }
    return portfolio;
  }

  /** Returns whether a kernel has cliques or too many edges, and so no proof that can be split. */
  static boolean staysWhole(Graph kernel) {
    return kernel.cliques().count() > 0 || Sizes.hasTooManyEdges(kernel);
  }

  /** Prepares to help {@code others} with the graph of their kernel. */
  static Portfolio helping(
      Graph kernel, Selection chosen, SolverOptions options, Budget limit, Channel others) {
    Portfolio portfolio = new Portfolio(kernel, chosen, options, limit);
    portfolio.open(ReducedForm.of(kernel, options.certifies(), limit), others);
    return portfolio;
  }

  /**
   * Where weights tie, a reduction that spares edges ends far smaller than the kernel of an early
   * handover can become. So there the work goes to a reducer that starts again from the input.
   */
  private void oweKernels(Kernel kernel, Duration elapsed, long seed) {
    policy.oweKernels(elapsed.toMillis() / 1e3);
    if (LightReduction.isNearItsInput(kernel)
        && SearchGraph.isNearlyUnweighted(kernel.original())) {
      // Its seed is apart, so that the other engines work as they do when nobody follows.
      EnginePool anew =
          new EnginePool(
              root,
              Engines.reducer(Traits.Aim.KERNEL, true),
              new SplittableRandom(~seed),
              root.views()::add);
      add(deep, root, List.of(anew));
    } else {
      deepReducing = Reducing.PUBLISHED;
    }
  }

  private void searchFromInitialSolution(SolverOptions options) {
    if (options.initialSolution().isPresent()
        && chosen.has(EngineName.LOCAL_SEARCH)
        && !root.done()) {
      Component component = root.positivePart();
      Registration search = Engines.localSearch(workload(component, Reducing.ON, 1));
      add(deep, component, List.of(new EnginePool(component, search, seeds.split(), form -> {})));
    }
  }

  private void openLightView(Kernel kernel) {
    Consumer<ReducedForm> onLight =
        form -> {
          root.views().add(form);
          lightForm = form;
          enlist(
              form,
              light,
              LightReduction.lostCliques(kernel) ? Reducing.OFF : Reducing.SPARING_IF_TIED,
              1);
        };
    add(
        light,
        root,
        List.of(new EnginePool(root, Engines.lightReduction(kernel), seeds.split(), onLight)));
  }

  private void open(ReducedForm form, @Nullable Channel others) {
    root.views().add(form);
    deepForm = form;
    if (others == null) {
      enlist(form, deep, deepReducing, 1);
      return;
    }
    long vertices = form.openVertices();
    scheduler.spread();
    coordinator =
        new SpreadCoordinator(
            others,
            form,
            budget,
            scheduler::reach,
            threads,
            (component, splitting) -> {
              List<EnginePool> engines =
                  new ArrayList<>(engines(component, deep, deepReducing, 1.0 / (1 + vertices)));
              Engine split = splitting.apply(engines.stream().map(EnginePool::first).toList());

              engines.add(
                  new EnginePool(
                      component, Engines.splitProof(split), new SplittableRandom(), smaller -> {}));
              add(deep, component, engines);
            });
  }

  /**
   * @param part how much the form is of its view
   */
  private void enlist(
      ReducedForm form, ViewQueue<EnginePool> view, Reducing reducing, double part) {
    long vertices = form.openVertices();
    for (Component component : form.parts()) {
      if (!component.done() && !budget.spent()) {
        add(view, component, engines(component, view, reducing, part / (1 + vertices)));
      }
    }
  }

  /**
   * @param partPerVertex how much each of its vertices is of its view
   */
  private List<EnginePool> engines(
      Component component, ViewQueue<EnginePool> view, Reducing reducing, double partPerVertex) {
    Graph graph = component.incumbent().graph();
    Workload load = workload(component, reducing, graph.vertexCount() * partPerVertex);
    Consumer<ReducedForm> move =
        form -> {
          if (Sizes.hasTooManyEdges(graph)) {
            component.replaceCore(form);
            // A core is there for its sets. Its bound seldom gets below that of what it leaves out.
            light.rank(true, false);
            enlist(form, light, Reducing.ON, load.part());
          } else {
            component.moveTo(form);
            enlist(
                form,
                view,
                reducing == Reducing.SPARING_IF_TIED ? Reducing.SPARING : reducing,
                load.part());
          }
        };
    long seed = nextSeed();
    // An engine's seed does not hang on which others are chosen.
    return Engines.of(load, graph).stream()
        .map(
            engine ->
                new EnginePool(
                    component,
                    engine,
                    new SplittableRandom(seed + engine.name().label().hashCode()),
                    move))
        .toList();
  }

  private synchronized long nextSeed() {
    return seeds.nextLong();
  }

  private Workload workload(Component component, Reducing reducing, double part) {
    Graph graph = component.incumbent().graph();
    return new Workload(
        new SearchGraph(graph),
        SearchGraph.isNearlyUnweighted(graph),
        chosen,
        reducing,
        part,
        part * scheduler.reach() / threads,
        component::viewsSolved);
  }

  private void add(ViewQueue<EnginePool> view, Component component, List<EnginePool> engines) {
    for (EnginePool pool : engines) {
      if (followed && pool.first() instanceof KernelSource source) {
        source.follow();
        component.reducing = source;
      }
    }
    scheduler.add(view, component, engines);
  }

  /**
   * Solves until there is a proof or the budget is spent.
   *
   * @param report is run on the calling thread now and then, the last time when all work has ended
   */
  void run(Runnable report) {
    try {
      exchange(0);
      coordinate();
      if (!stopped && !budget.spent()) {
        report.run();
        supervise(report);
      }
    } finally {
      stopped = true;
    }
    scheduler.close();
    coordinate();
    exchange(Engine.NEVER);
    report.run();
  }

  private void supervise(Runnable report) {
    CompletableFuture<Void> workers =
        CompletableFuture.allOf(
            Stream.generate(
                    () ->
                        CompletableFuture.runAsync(scheduler::work, Threads.daemon("solver"))
                            .whenComplete(
                                (result, failure) -> {
                                  if (failure != null) {
                                    stopped = true;
                                  }
                                }))
                .limit(threads)
                .toArray(CompletableFuture<?>[]::new));
    Budget untilReport = new Budget(REPORT_INTERVAL, () -> false);
    while (!Threads.await(
        workers, coordinator == null ? REPORT_INTERVAL : SpreadCoordinator.INTERVAL)) {
      if (Thread.currentThread().isInterrupted()) {
        stopped = true;
      }
      coordinate();
      scheduler.refresh();
      if (untilReport.spent()) {
        report.run();
        untilReport = new Budget(REPORT_INTERVAL, () -> false);
      }
    }
  }

  private void coordinate() {
    if (coordinator != null) {
      coordinator.exchange();
    }
  }

  /** Passes bounds up and weights down, and ranks the views. */
  private void exchange(double now) {
    Incumbent best = root.incumbent();
    // Lifting can gain weight, so a counted run lifts at fixed points and not when it is asked.
    if (budget.isCounted()
        && now >= nextLift
        && (now == Engine.NEVER || root.weight() > best.weight())) {
      best.absorb(best.graph().makeMaximal(root.bestSet()));
      nextLift =
          now + LIFT_INTERVAL_PER_ENTRY * (best.graph().vertexCount() + Edges.stored(best.graph()));
    }
    root.gatherBound();
    if (stop.isMet(weight(), bound())) {
      // Unlike an interruption, this drops the running slices at the same point in every run.
      root.abandon();
    }
    root.passFloor(0);
    ReducedForm ofDeep = deepForm;
    ReducedForm ofLight = lightForm;
    if (ofDeep != null && ofLight != null) {
      if (ofLight.openVertices() > LightReduction.LARGEST_RATIO * ofDeep.openVertices()) {
        ofLight.abandon();
      }
      boolean open = ofLight.openVertices() > 0;
      boolean heavier = open && ofLight.weight() > ofDeep.weight();
      boolean tighter = open && ofLight.gatherBound() < ofDeep.gatherBound();
      light.rank(heavier, tighter);
      deep.rank(!heavier, !tighter);
    }
    // Other workers keep the scheduler waiting for news.
    if (root.done() && coordinator != null) {
      stopped = true;
    }
  }

  /** Returns a weight that {@link #bestSet} reaches. */
  long weight() {
    return budget.isCounted() ? root.incumbent().weight() : root.weight();
  }

  long bound() {
    return root.incumbent().bound();
  }

  BitSet bestSet() {
    return budget.isCounted() ? root.incumbent().vertices() : root.bestSet();
  }

  Solution best() {
    return Gate.solution(root.incumbent().graph(), bestSet(), bound(), prover().label());
  }

  Proof proof() {
    return root.incumbent().proof();
  }

  /** Returns what gave the bound. */
  EngineName prover() {
    return root.incumbent().prover();
  }

  Optional<EngineName> busiest() {
    return scheduler.busiest();
  }

  Statistics statistics() {
    return scheduler.statistics();
  }
}
