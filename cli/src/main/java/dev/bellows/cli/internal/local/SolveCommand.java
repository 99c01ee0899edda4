package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.EngineReport;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Outcomes;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.ReductionReport;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.StatusLine;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.CliqueFlag;
import dev.bellows.cli.internal.flags.InitialSolutionFlags;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.QuestionFlags;
import dev.bellows.cli.internal.flags.ReducerFlags;
import dev.bellows.cli.internal.flags.SetKind;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.cli.internal.flags.SolutionOutputFlag;
import dev.bellows.cli.internal.flags.SolverConfigFlag;
import dev.bellows.cli.internal.flags.SolverFlags;
import dev.bellows.cli.internal.flags.WorkFlags;
import dev.bellows.core.Question;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.solvers.Answer;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Mwis;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "solve",
    description = {
      "Reduce, solve the kernel and lift, without Kafka.",
      "The limits are for each graph."
    })
public final class SolveCommand implements Callable<Integer> {
  private static final String OUTPUT = "output";

  private final Stopwatch sinceStart = new Stopwatch();

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The graphs, or folders of them.")
  private List<Path> paths;

  @Mixin private SolutionOutputFlag solutionOutput;

  @Mixin private SolutionFlags solutionFlags;
  @Mixin private CliqueFlag clique;
  @Mixin private InitialSolutionFlags initial;
  @Mixin private QuestionFlags questions;
  @Mixin private InputFlags input;
  @Mixin private SolverFlags solverFlags;
  @Mixin private SolverConfigFlag solverConfig;
  @Mixin private ReducerFlags flags;
  @Mixin private WorkFlags work;
  @Mixin private Output output;

  private @Nullable String solverFailure;

  @Override
  public Integer call() throws IOException {
    ReducerOptions options = flags.options();
    TimeDivision time =
        TimeDivision.of(flags.timeLimit(work).orElse(null), solverFlags.reduceTime().orElse(null));
    TimeDivision limits = work.limit().map(time::withWorkLimit).orElse(time);
    ReadOptions reading = input.options(flags.seed());
    Solver solver = solver();
    SetKind kind = clique.kind(solutionFlags, reading);
    if (kind == SetKind.CLIQUE && !Solvers.names().contains(solver.name())) {
      throw new UsageException("--clique is for the built-in solvers");
    }
    Question common = questions.common(kind, output::warn);
    if (common.top().isPresent() && !Solvers.names().contains(solver.name())) {
      throw new UsageException("--top is for the built-in solvers");
    }
    Path solutionPath = solutionOutput.path();
    List<GraphSeries.Target> targets =
        solutionPath == null
            ? List.of()
            : List.of(new GraphSeries.Target(OUTPUT, solutionPath, ".sol"));
    Mwis search =
        Mwis.within(TimeDivision.USUAL_LIMIT)
            .withSolver(solver)
            .withReducerOptions(options)
            .withSeed(flags.seed())
            .withThreads(flags.threads())
            .withEngines(work.engines(List.of(solver.name())));
    GraphSeries series =
        GraphSeries.of(paths, reading, targets, questions.files(), common.top().orElse(1));
    initial.check(series.size());
    return series.run(
        (job, clock) -> solve(job, reading, kind, common, search, limits, solver, clock),
        sinceStart,
        output);
  }

  private Report solve(
      GraphSeries.Job job,
      ReadOptions reading,
      SetKind kind,
      Question common,
      Mwis usual,
      TimeDivision limits,
      Solver solver,
      Stopwatch clock)
      throws IOException {
    solverFailure = null;
    GraphFile file = output.read(job.graph());
    BitSet start = initial.read(job.name(), file, kind, reading, output::warn);
    Question question = questions.of(file, common);
    Answer answer;
    try (StatusLine status = new StatusLine()) {
      answer =
          (start == null ? usual : usual.withInitialSolution(start))
              .withCancellation(Interruption.watch())
              .withReducerProgress(status)
              .withTime(limits.after(clock.elapsed()))
              .open(kind == SetKind.CLIQUE ? file.withGraph(Edges.listed(file.graph())) : file)
              .solve(question, status::solving);
    }
    Path destination = job.outputs().get(OUTPUT);
    ResultKeys written = new ResultKeys();
    if (destination != null) {
      solutionFlags.write(answer.vertices(), file, destination);
      if (question.top().isPresent()) {
        List<BitSet> sets = answer.ranks().stream().map(Answer.Ranked::vertices).toList();
        written.rankFiles(solutionFlags.writeRanks(sets, file, destination));
      }
    }
    return report(job.graph().name(), file, question, solver, answer, clock.elapsed())
        .putAll(written);
  }

  private Solver solver() throws IOException {
    ExternalSolvers known = solverConfig.load(null);
    String name = solverFlags.name(known);
    return solverFlags.fallback()
        ? known.withFallback(name, failure -> solverFailure = failure)
        : known.named(name);
  }

  private Report report(
      String name, GraphFile file, Question question, Solver solver, Answer answer, Duration total)
      throws IOException {
    SolverResult result = answer.search();
    Reduction reduction = question.isClique() ? null : answer.reduction().orElse(null);
    String provedBy = result.provedBy().orElse(null);
    WeightScale scale = answer.scale();
    Report report =
        (reduction == null
                ? ReductionReport.ofGraph(name, file, scale)
                : ReductionReport.of(name, file, scale, reduction))
            .putAll(
                new ResultKeys()
                    .scale(scale)
                    .solver(
                        (solverFailure == null ? solver : Solvers.byDefault()).name(),
                        solverFailure)
                    .bounds(answer.weight(), answer.upperBound())
                    .proof(answer.optimal(), provedBy)
                    .outcome(answer.outcome())
                    .totalTime(total)
                    .work(result.work())
                    .workLimit(work.limit().orElse(null)))
            .line(
                "weight   %s (%s) after %.2f s",
                answer.weight().toPlainString(),
                answer.optimal()
                    ? "optimal, proved by " + provedBy
                    : "upper bound "
                        + answer.upperBound().toPlainString()
                        + ", gap "
                        + Weights.percent(
                            ResultKeys.gapPercent(answer.weight(), answer.upperBound()))
                        + Weights.caveat(scale),
                Display.seconds(total));
    if (question.top().isPresent()) {
      List<BigDecimal> weights = answer.ranks().stream().map(Answer.Ranked::weight).toList();
      report
          .putAll(new ResultKeys().ranks(weights, answer.provedRanks()))
          .line("ranks    %s", Outcomes.ranks(weights, answer.provedRanks()));
    }
    Outcomes.words(answer.outcome()).ifPresent(words -> report.line("outcome  %s", words));
    work.limit()
        .ifPresent(
            limit ->
                report.line(
                    "work     %s of %s",
                    ResultKeys.shownWork(result.work()), JobLimits.workText(limit)));
    solutionFlags.describe(answer.vertices(), file, report);
    if (solverFailure != null) {
      output.warn(SolverFlags.fellBack(solverFailure));
    }
    if (flags.stats()) {
      if (reduction != null) {
        ReductionReport.addRules(report, reduction.ruleStatistics());
      }
      EngineReport.add(report, result.engines(), result.workByEngine());
    }
    return report;
  }
}
