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
import dev.bellows.cli.internal.flags.CertificateFlags;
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
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.solvers.Answer;
import dev.bellows.solvers.Certified;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Mwis;
import dev.bellows.solvers.Session;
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
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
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
  @Mixin private CertificateFlags certificate;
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
    Question common = questions.common(kind, output::warn);
    requireBuiltIn(solver, "--clique", kind == SetKind.CLIQUE);
    requireBuiltIn(solver, "--top", common.top().isPresent());
    requireBuiltIn(solver, "--certificate", certificate.path() != null);
    var unused = certificate.mostBytes();
    List<GraphSeries.Target> targets =
        Stream.concat(
                Stream.ofNullable(solutionOutput.path())
                    .map(
                        path ->
                            new GraphSeries.Target(OUTPUT, path, ".sol", common.top().orElse(1))),
                GraphSeries.Target.certificate(certificate.path()))
            .toList();
    Mwis search =
        Mwis.within(TimeDivision.USUAL_LIMIT)
            .withSolver(solver)
            .withReducerOptions(options)
            .withSeed(flags.seed())
            .withThreads(flags.threads())
            .withEngines(work.engines(List.of(solver.name())));
    GraphSeries series = GraphSeries.of(paths, reading, targets, questions.files());
    initial.check(series.size());
    return series.run(
        (job, clock) -> solve(job, reading, kind, common, search, limits, solver, clock),
        sinceStart,
        output);
  }

  private static void requireBuiltIn(Solver solver, String flag, boolean given) {
    if (given && !Solvers.names().contains(solver.name())) {
      throw new UsageException(flag + " is for the built-in solvers");
    }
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
    Path proofFile = job.outputs().get(GraphSeries.CERTIFICATE);
    AtomicReference<@Nullable Certified> written = new AtomicReference<>();
    Answer answer;
    try (StatusLine status = new StatusLine()) {
      Session session =
          (start == null ? usual : usual.withInitialSolution(start))
              .withCancellation(Interruption.watch())
              .withReducerProgress(status)
              .withTime(limits.after(clock.elapsed()))
              .open(kind == SetKind.CLIQUE ? file.withGraph(Edges.listed(file.graph())) : file);
      if (proofFile != null) {
        OutputFiles.write(
            proofFile,
            out ->
                written.set(
                    session.certify(question, status::solving, out, certificate.mostBytes())));
      }
      Certified certified = written.get();
      answer = certified == null ? session.solve(question, status::solving) : certified.answer();
    }
    Path destination = job.outputs().get(OUTPUT);
    ResultKeys files = new ResultKeys();
    if (destination != null) {
      solutionFlags.write(answer.vertices(), file, destination);
      if (question.top().isPresent()) {
        List<BitSet> sets = answer.ranks().stream().map(Answer.Ranked::vertices).toList();
        files.rankFiles(solutionFlags.writeRanks(sets, file, destination));
      }
    }
    Report report =
        report(job.graph().name(), file, question, solver, answer, clock.elapsed()).putAll(files);
    Certified certified = written.get();
    if (certified != null) {
      report
          .putAll(new ResultKeys().certificate(certified.bytes(), certified.capped()))
          .line("proof    %d bytes", certified.bytes());
      if (certified.capped()) {
        output.warn(job.graph().name() + ": " + CertificateFlags.CAPPED);
      }
    }
    return report;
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
                : ReductionReport.of(
                    name, file, new Thresholds(question, scale, answer.valueOf(0)), reduction))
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
