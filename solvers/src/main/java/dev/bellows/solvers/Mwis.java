package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.LabeledGraph;
import dev.bellows.solvers.internal.clique.CliqueSearch;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.question.Endings;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Proof;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Finds a maximum weight independent set in one call: it reduces, solves the kernel and lifts,
 * within one time limit. Immutable, so one may serve many graphs and threads.
 *
 * <pre>{@code
 * Solution best = Mwis.solve(graph, Duration.ofSeconds(10));
 * Solution same = Mwis.within(Duration.ofSeconds(10)).withCancellation(stop::get).solve(graph);
 * }</pre>
 */
public final class Mwis {
  private TimeDivision time;
  private Solver solver = Solvers.byDefault();
  private ReducerOptions reducing = ReducerOptions.defaults();
  private SolverOptions solving = SolverOptions.defaults();
  private SolverListener progress = (weight, upperBound) -> {};
  private ProgressListener reducerProgress = state -> {};
  private BooleanSupplier cancelled = () -> false;
  private boolean plain = true;

  /**
   * All that one call has found.
   *
   * @param reduction the kernel that the solver was given
   * @param solved the solution of the graph itself
   */
  public record Result(Reduction reduction, SolverResult solved) {}

  private Mwis(TimeDivision time) {
    this.time = time;
  }

  /**
   * Returns the best set that can be found within {@code limit}, with a bound. It returns sooner
   * once the set is proved optimal.
   */
  public static Solution solve(Graph graph, Duration limit) {
    return within(limit).solve(graph);
  }

  /** Like {@link #solve(Graph, Duration)}, for the caller's own vertices. */
  public static <V> LabeledSolution<V> solve(LabeledGraph<V> graph, Duration limit) {
    return within(limit).solve(graph);
  }

  /** Returns the defaults with this time limit, which counts from each call that solves. */
  public static Mwis within(Duration limit) {
    return new Mwis(TimeDivision.of(limit.isNegative() ? Duration.ZERO : limit, null));
  }

  /** Returns the defaults with a limit on work in place of time, so that calls repeat. */
  public static Mwis withinWork(double work) {
    return new Mwis(TimeDivision.of(null, null).withWorkLimit(work));
  }

  /**
   * Also limits the work, as {@link SolverOptions#withWorkLimit} does, for reducing and solving
   * together.
   */
  public Mwis withWorkLimit(double work) {
    return withTime(time.withWorkLimit(work));
  }

  /** Chooses the engines of a built-in solver, as {@link SolverOptions#withEngines} does. */
  public Mwis withEngines(List<String> names) {
    return with(copy -> copy.solving = solving.withEngines(names));
  }

  /** Sets the limits of time and work, together with the reducer's part of them. */
  public Mwis withTime(TimeDivision division) {
    return with(copy -> copy.time = division);
  }

  /** Sets the seed of all random choices. */
  public Mwis withSeed(long seed) {
    return with(copy -> copy.solving = solving.withSeed(seed));
  }

  /** Sets the most threads to use. The default is one for each core. */
  public Mwis withThreads(int count) {
    return with(copy -> copy.solving = solving.withThreads(count));
  }

  /** Sets what solves the kernel. */
  public Mwis withSolver(Solver chosen) {
    return with(copy -> copy.solver = chosen);
  }

  /** Sets how to reduce, but for the seed, the threads and the time. */
  public Mwis withReducerOptions(ReducerOptions options) {
    return with(
        copy -> {
          copy.reducing = options;
          copy.plain = false;
        });
  }

  /**
   * Sets an independent set, or for {@link #solveClique} a clique, to go on from. The result is no
   * lighter.
   */
  public Mwis withInitialSolution(BitSet set) {
    return with(copy -> copy.solving = solving.withInitialSolution(set));
  }

  /** Sets who is told of the weight and the bound, on the calling thread. */
  public Mwis withProgress(SolverListener listener) {
    return with(copy -> copy.progress = listener);
  }

  /** Sets who is told of the kernel while it shrinks, on the calling thread. */
  public Mwis withReducerProgress(ProgressListener listener) {
    return with(
        copy -> {
          copy.reducerProgress = listener;
          copy.plain = false;
        });
  }

  /** Sets what ends a call early, with the best set so far. It is polled often, from any thread. */
  public Mwis withCancellation(BooleanSupplier isCancelled) {
    return with(copy -> copy.cancelled = isCancelled);
  }

  /** Returns the best set that can be found, with a bound. */
  public Solution solve(Graph graph) {
    return open(graph).solve().search().solution();
  }

  /** Like {@link #solve(Graph)}, for the caller's own vertices. */
  public <V> LabeledSolution<V> solve(LabeledGraph<V> graph) {
    Answer best = open(graph).solve();
    return new LabeledSolution<>(
        graph.verticesOf(best.vertices()), best.weight(), best.upperBound(), best.optimal());
  }

  /** Opens a session, in which to ask questions of a graph with these settings. */
  public Session open(Graph graph) {
    return new Session(this, GraphFile.of(graph), Integer::toString);
  }

  /** Like {@link #open(Graph)}, in the units of a file. Messages use its ids. */
  public Session open(GraphFile file) {
    return new Session(this, file, file::idOf);
  }

  /** Like {@link #open(Graph)}, in the caller's units. Messages use the caller's vertices. */
  public Session open(LabeledGraph<?> graph) {
    return new Session(this, graph.unlabeled(), v -> String.valueOf(graph.vertex(v)));
  }

  /**
   * Like {@link #solve(Graph)}, and also tells of the kernel and the engines.
   *
   * @throws IllegalArgumentException if the initial solution is no independent set of the graph
   */
  public Result run(Graph graph) {
    long started = System.nanoTime();
    // A false start is refused before any time is spent.
    var unused = Gate.initial(graph, solving);
    // A set that is good enough need not wait for the reducer, or for an external program.
    BitSet early = Endings.goodEnough(graph, solving).orElse(null);
    TimeDivision.Handover handover =
        time.handOver(
            solver.name(),
            graph,
            reducing
                .withSeed(solving.seed())
                .withThreads(solving.threads())
                .withProof(solving.certifies()),
            reducerProgress,
            early == null ? cancelled : () -> true);
    Reduction reduction = handover.reduction();
    SolverOptions rest =
        time.after(Duration.ofNanos(System.nanoTime() - started))
            .afterWork(handover.work())
            .limit(early == null ? solving : solving.withInitialSolution(early));
    Solver used = early == null || solver instanceof BuiltInSolver ? solver : Solvers.byDefault();
    SolverResult solved =
        used.solveAndLift(reduction.kernel(), rest, progress, cancelled).after(handover.work());
    if (!(solver instanceof BuiltInSolver)) {
      // Every result has passed the gate, but a caller's solver could return another graph's.
      Gate.check(graph, solved.solution(), solver.name());
    }
    return new Result(reduction, solved);
  }

  /**
   * Finds a maximum weight clique instead. The bound is then one on all cliques. It never builds
   * the complement of a sparse graph.
   *
   * @throws IllegalArgumentException if the solver is not built in, or the initial solution is no
   *     clique
   */
  public SolverResult solveClique(Graph graph) {
    if (!(solver instanceof BuiltInSolver builtIn)) {
      throw new IllegalArgumentException(
          "cliques are for the built-in solvers, not for " + solver.name());
    }
    if (solving.initialSolution().flatMap(graph::missingEdge).isPresent()) {
      throw new IllegalArgumentException("the initial solution is no clique");
    }
    long started = System.nanoTime();
    if (CliqueSearch.isDense(graph)) {
      Graph complement = CliqueSearch.complement(graph);
      SolverResult solved =
          withTime(time.after(Duration.ofNanos(System.nanoTime() - started)))
              .run(complement)
              .solved();
      Solution best = solved.solution();
      var unused = Gate.clique(graph, best.vertices(), best.upperBound(), solver.name());
      return solving.certifies()
          ? solved.with(CliqueSearch.ofComplement(complement, solved.proof))
          : solved;
    }
    CliqueSearch search =
        new CliqueSearch(graph, builtIn, time.limit(solving), progress, cancelled);
    // A proof holds on to the search, with its copy of the edges.
    Proof proof = solving.certifies() ? search.proof() : Proof.NONE;
    return new SolverResult(
        search.run(), search.prover(), search.statistics(), search.work(), proof);
  }

  /** Returns the settings for what is left after that time and work. */
  Mwis after(Duration elapsed, double work) {
    return withTime(time.after(elapsed).afterWork(work));
  }

  Mwis withOptions(UnaryOperator<SolverOptions> change) {
    return with(copy -> copy.solving = change.apply(solving));
  }

  /** Tells one more listener of the weight and the bound. */
  Mwis withAlsoProgress(SolverListener other) {
    return withProgress(
        new SolverListener() {
          @Override
          public void onProgress(long weight, long upperBound) {
            progress.onProgress(weight, upperBound);
            other.onProgress(weight, upperBound);
          }

          @Override
          public void onPause(long weight, Supplier<SolverResult> best) {
            progress.onPause(weight, best);
          }

          @Override
          public void onEngine(String engine) {
            progress.onEngine(engine);
          }
        });
  }

  /** Returns whether the caller has left it open how to reduce and to solve. */
  boolean isPlain() {
    return plain
        && solver.equals(Solvers.byDefault())
        && solving.engines().isEmpty()
        && !solving.certifies();
  }

  SolverOptions limited() {
    return time.limit(solving);
  }

  Solver solver() {
    return solver;
  }

  SolverListener progress() {
    return progress;
  }

  BooleanSupplier cancelled() {
    return cancelled;
  }

  private Mwis with(Consumer<Mwis> change) {
    Mwis copy = new Mwis(time);
    copy.solver = solver;
    copy.reducing = reducing;
    copy.solving = solving;
    copy.progress = progress;
    copy.reducerProgress = reducerProgress;
    copy.cancelled = cancelled;
    copy.plain = plain;
    change.accept(copy);
    return copy;
  }
}
