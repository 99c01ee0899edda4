package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.registry.Selection;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Statistics;
import dev.bellows.solvers.internal.snapshot.KernelListener;
import dev.bellows.solvers.internal.spread.Channel;
import dev.bellows.solvers.internal.spread.Spreading;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The built-in solvers differ only in the engines of their {@link Portfolio}. */
public final class BuiltInSolver implements Solver, Spreading {
  /** Makes a {@link SolverResult}, whose constructor is no part of the API. */
  public interface Results {
    SolverResult of(Solution solution, String prover, Statistics engines, double work, Proof proof);
  }

  /** Their bounds have no proof, and other engines find their sets. */
  private static final List<String> WITHOUT_PROOFS =
      List.of("-branch-and-reduce", "-cp-sat", "-simplex");

  private final String name;
  private final Selection engines;
  private final Results results;

  public BuiltInSolver(String name, Selection engines, Results results) {
    this.name = name;
    this.engines = engines;
    this.results = results;
  }

  @Override
  public String name() {
    return name;
  }

  /**
   * Works on a graph until its incumbent is settled, which its floor may bring about, and returns
   * the work of the engines.
   */
  public Statistics settle(Incumbent incumbent, SolverOptions options, Budget budget) {
    Portfolio portfolio = Portfolio.of(incumbent, engines(options), options, budget);
    portfolio.run(() -> {});
    incumbent.absorb(portfolio.bestSet());
    incumbent.tighten(portfolio.bound(), portfolio.prover(), portfolio::proof);
    return portfolio.statistics();
  }

  /** Returns whether it goes on reducing a kernel, so that an early handover costs nothing. */
  public boolean reduces() {
    return engines.has(EngineName.REDUCER);
  }

  /** Returns its own engines, as the options change them. */
  public Selection engines(SolverOptions options) {
    Selection chosen = engines.with(options.engines());
    return options.certifies() ? chosen.with(WITHOUT_PROOFS) : chosen;
  }

  @Override
  public Solution solve(
      Graph graph,
      SolverOptions options,
      Consumer<Solution> onImprovement,
      BooleanSupplier cancelled) {
    Budget budget = Budget.of(options, cancelled);
    Incumbent start = new Incumbent(graph, Gate.initial(graph, options));
    start.absorb(Greedy.independentSet(graph));
    long bound = CliqueCoverBound.of(graph, budget.share(ReducedForm.BOUND_SHARE));
    start.tighten(bound, EngineName.CLIQUE_BOUND);
    Solution first = Gate.solution(graph, start.vertices(), start.bound(), name);
    onImprovement.accept(first);
    if (first.optimal() || budget.spent()) {
      return first;
    }
    Portfolio portfolio = Portfolio.of(start, engines(options), options, budget);
    long[] reported = {first.weight()};
    Consumer<Solution> ifHeavier =
        best -> {
          if (best.weight() > reported[0]) {
            reported[0] = best.weight();
            onImprovement.accept(best);
          }
        };
    portfolio.run(
        () -> {
          if (portfolio.weight() > reported[0]) {
            ifHeavier.accept(portfolio.best());
          }
        });
    Solution best = portfolio.best();
    ifHeavier.accept(best);
    return best;
  }

  @Override
  public SolverResult solveAndLift(
      Kernel kernel, SolverOptions options, SolverListener listener, BooleanSupplier cancelled) {
    return lead(kernel, options, listener, cancelled, null);
  }

  @Override
  public boolean help(
      Graph kernel, SolverOptions options, BooleanSupplier cancelled, Channel channel) {
    if (Portfolio.staysWhole(kernel)) {
      return false;
    }
    Portfolio portfolio =
        Portfolio.helping(
            kernel, engines(options), options, Budget.of(options, cancelled), channel);
    portfolio.run(() -> {});
    return portfolio.weight() >= portfolio.bound();
  }

  @Override
  public SolverResult lead(
      Kernel kernel,
      SolverOptions options,
      SolverListener listener,
      BooleanSupplier cancelled,
      @Nullable Channel channel) {
    if (kernel.graph().vertexCount() == 0 && !options.certifies()) {
      return Solver.super.solveAndLift(kernel, options, listener, cancelled);
    }
    Budget budget = Budget.of(options, cancelled);
    Portfolio portfolio =
        Portfolio.of(kernel, engines(options), options, budget, channel, listener);
    long[] reported = {-1, -1};
    AtomicReference<@Nullable EngineName> atWork = new AtomicReference<>();
    portfolio.run(
        () -> {
          long[] now = {portfolio.weight(), portfolio.bound()};
          Gate.requireBound(now[0], now[1], portfolio.prover().label());
          if (listener instanceof KernelListener follower) {
            follower.onWork(budget.work() / 1e9);
          }
          if (!Arrays.equals(now, reported)) {
            System.arraycopy(now, 0, reported, 0, now.length);
            listener.onProgress(now[0], now[1]);
          }
          portfolio
              .busiest()
              .filter(engine -> engine != atWork.getAndSet(engine))
              .ifPresent(engine -> listener.onEngine(engine.label()));
          listener.onPause(now[0], () -> result(kernel, portfolio, budget));
        });
    return result(kernel, portfolio, budget);
  }

  private SolverResult result(Kernel kernel, Portfolio portfolio, Budget budget) {
    // Merging the sets of two views may free a vertex.
    BitSet set = kernel.original().makeMaximal(portfolio.bestSet());
    long bound = portfolio.bound();
    String prover = portfolio.prover().label();
    return results.of(
        Gate.solution(kernel.original(), set, bound, prover),
        prover,
        portfolio.statistics(),
        budget.work() / 1e9,
        portfolio.proof());
  }
}
