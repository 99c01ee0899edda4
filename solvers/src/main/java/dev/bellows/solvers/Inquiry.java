package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Outcome;
import dev.bellows.core.Question;
import dev.bellows.core.Reduction;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.WeightScale;
import dev.bellows.solvers.internal.clique.CliqueSearch;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.question.Endings;
import dev.bellows.solvers.internal.question.QuickSolver;
import dev.bellows.solvers.internal.question.Ranking;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Statistics;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of a {@link Session}: the search for the first rank, the further ones, the answer. */
final class Inquiry {
  /** Ranking cliques takes the complement, which is gigabytes beyond this. */
  private static final int MOST_RANKED_CLIQUE_VERTICES = 10_000;

  private final long started = System.nanoTime();
  private final Mwis search;
  private final Restriction restriction;
  private final Thresholds thresholds;
  private final Question question;
  private final @Nullable IntFunction<BigDecimal> exact;

  /** The graph that was solved, if it is the complement of the one that was asked about. */
  private @Nullable Graph ofComplement;

  private Ranking.@Nullable Ranks lastRanks;

  /**
   * @param exact the caller's weights, unless they are those of the restriction's scale
   */
  Inquiry(Mwis settings, Restriction restriction, @Nullable IntFunction<BigDecimal> exact) {
    this.restriction = restriction;
    this.exact = exact;
    thresholds = restriction.thresholds();
    question = thresholds.question();
    search = settings.withOptions(options -> Endings.asking(options, thresholds));
    if (question.top().isPresent()) {
      var unused = Ranking.builtIn(search.solver());
    }
  }

  Answer independentSet(@Nullable BitSet last, Supplier<QuickSolver> quick) {
    return independentSet(restriction.graph(), last, quick);
  }

  private Answer independentSet(Graph graph, @Nullable BitSet last, Supplier<QuickSolver> quick) {
    SolverOptions options = rest(0).limited();
    BitSet start = options.initialSolution().orElse(last);
    Mwis begun = start == null ? search : search.withInitialSolution(start);
    double work = 0;
    if (search.isPlain() && quick.get().isSmall()) {
      SolverResult tried = tryQuickly(graph, quick.get(), begun);
      Solution found = tried.solution();
      if (thresholds.outcome(found.weight(), found.upperBound()).isPresent()) {
        search.progress().onProgress(found.weight(), found.upperBound());
        Answer answer = ranked(graph, tried, null);
        return answer.outcome() == Outcome.OPTIMAL_UP_TO_ROUNDING && question.top().isEmpty()
            ? breakTies(graph, quick.get(), answer)
            : answer;
      }
      work = tried.work();
      begun = search.withInitialSolution(found.vertices());
    }
    Mwis.Result result = begun.after(elapsed(), work).run(graph);
    return ranked(graph, result.solved().after(work), result.reduction());
  }

  private SolverResult tryQuickly(Graph graph, QuickSolver quick, Mwis begun) {
    SolverOptions options = begun.after(elapsed(), 0).limited();
    BitSet start = Gate.initial(graph, options);
    Incumbent incumbent =
        new Incumbent(
            graph, start.isEmpty() ? Greedy.independentSet(graph) : graph.makeMaximal(start));
    incumbent.raiseFloor(thresholds.floor());
    Budget budget = Budget.of(options, search.cancelled());
    Statistics statistics = new Statistics();
    StopCondition stop = options.stopCondition();
    quick.improve(
        incumbent, budget, () -> stop.isMet(incumbent.weight(), incumbent.bound()), statistics);
    String prover = incumbent.prover().label();
    BitSet set = graph.makeMaximal(incumbent.vertices());
    return new SolverResult(
        Gate.solution(graph, set, incumbent.bound(), prover),
        prover,
        statistics,
        budget.work() / 1e9,
        Proof.NONE);
  }

  /**
   * Rounding leaves open only which of the sets within its error is the heaviest. Where these are
   * few, weighing them exactly takes no longer than finding the first.
   */
  private Answer breakTies(Graph graph, QuickSolver quick, Answer rounded) {
    if (exact == null) {
      return rounded;
    }
    WeightScale scale = thresholds.scale();
    long error = scale.roundingError().divide(scale.unit(), 0, RoundingMode.UP).longValueExact();
    Answer.Ranked[] best = {weighed(rounded.vertices())};
    Budget budget = Budget.of(rest(rounded.search().work()).limited(), search.cancelled());
    boolean complete =
        quick.listAbove(
            graph,
            rounded.search().solution().weight() - error - 1,
            budget,
            set -> {
              Answer.Ranked tied = weighed(graph.makeMaximal(set));
              best[0] = tied.weight().compareTo(best[0].weight()) > 0 ? tied : best[0];
            });
    boolean above = question.cutoff().map(best[0].weight()::compareTo).orElse(1) > 0;
    return complete
        ? rounded.proving(best[0], above ? Outcome.OPTIMAL : Outcome.NONE_ABOVE_CUTOFF)
        : rounded;
  }

  Answer clique(@Nullable BitSet last) {
    Graph graph = restriction.graph();
    BitSet start = search.limited().initialSolution().orElse(last);
    if (question.top().isEmpty()) {
      Mwis begun = start == null ? search : search.withInitialSolution(start);
      return answer(begun.after(elapsed(), 0).solveClique(graph), null, null);
    }
    if (graph.vertexCount() > MOST_RANKED_CLIQUE_VERTICES) {
      throw new IllegalArgumentException(
          "cliques are ranked in graphs of up to %d vertices, not in %s"
              .formatted(MOST_RANKED_CLIQUE_VERTICES, graph));
    }
    Graph complement = CliqueSearch.complement(graph);
    QuickSolver quick = new QuickSolver(complement);
    ofComplement = complement;
    return independentSet(complement, start, () -> quick);
  }

  private Answer ranked(Graph graph, SolverResult first, @Nullable Reduction reduction) {
    if (question.top().isEmpty()) {
      return answer(first, reduction, null);
    }
    Ranking.Ranks ranks =
        Ranking.of(
            graph,
            first.solution(),
            question.top().getAsInt(),
            search.solver(),
            rest(first.work()).limited(),
            search.cancelled());
    // Where the first search has ended early, an exchange may have improved on it.
    Solution best =
        ranks.sets().isEmpty()
            ? first.solution()
            : Gate.solution(
                graph, ranks.sets().get(0), first.solution().upperBound(), search.solver().name());
    lastRanks = ranks;
    return answer(first.with(best).after(ranks.work()), reduction, ranks);
  }

  private Answer answer(
      SolverResult result, @Nullable Reduction reduction, Ranking.@Nullable Ranks ranks) {
    Solution found = result.solution();
    Optional<Outcome> answered =
        thresholds
            .outcome(found.weight(), found.upperBound())
            .filter(outcome -> ranks == null || ranks.complete());
    List<Answer.Ranked> sets =
        (ranks == null ? List.<BitSet>of() : ranks.sets())
            .stream()
                .map(this::weighed)
                .filter(
                    set ->
                        question.cutoff().filter(cut -> set.weight().compareTo(cut) <= 0).isEmpty())
                .sorted(Comparator.comparing(Answer.Ranked::weight).reversed())
                .toList();
    return new Answer(
        sets.isEmpty() ? weighed(found.vertices()) : sets.get(0),
        thresholds.boundOf(found.upperBound()),
        found.optimal() && !thresholds.scale().isRounded(),
        answered.orElseGet(
            () ->
                Endings.limitReached(
                    search.limited(), result.work(), elapsed(), search.cancelled().getAsBoolean())),
        sets,
        ranks == null || thresholds.scale().isRounded() ? 0 : ranks.proved(),
        thresholds,
        result,
        reduction);
  }

  /** Writes the certificate of an answer, and returns that with the bound which it proves. */
  Certified certify(Answer searched, OutputStream out, long mostBytes) throws IOException {
    Graph graph = restriction.graph();
    int threads = Math.min(search.limited().threads(), Runtime.getRuntime().availableProcessors());
    CertificateWriter writer =
        new CertificateWriter(
            out, graph, question, searched.vertices(), mostBytes, threads, search.cancelled());
    SolverResult result = searched.search();
    if (ofComplement != null) {
      result = result.with(CliqueSearch.ofComplement(ofComplement, result.proof));
    }
    result = Certifier.write(result, graph, question.isClique(), writer);
    Answer certified = answer(result, searched.reduction().orElse(null), lastRanks);
    return new Certified(certified, writer.length(), writer.isCapped());
  }

  private Answer.Ranked weighed(BitSet found) {
    BitSet set = restriction.complete(found);
    return new Answer.Ranked(
        set,
        exact != null && thresholds.scale().isRounded()
            ? Decimals.sum(set, exact)
            : thresholds.valueOf(restriction.graph().weightOf(set)));
  }

  private Mwis rest(double work) {
    return search.after(elapsed(), work);
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }
}
