package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.EngineReport;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.ReductionReport;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.StatusLine;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.ReducerFlags;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.cli.internal.flags.SolutionOutputFlag;
import dev.bellows.cli.internal.flags.SolverConfigFlag;
import dev.bellows.cli.internal.flags.SolverFlags;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "solve",
    description = {
      "Reduce, solve the kernel and lift, without Kafka.",
      "The time limit is for each graph."
    })
public final class SolveCommand implements Callable<Integer> {
  private static final String OUTPUT = "output";

  private final Stopwatch sinceStart = new Stopwatch();

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The graphs, or folders of them.")
  private List<Path> paths;

  @Mixin private SolutionOutputFlag solutionOutput;

  @Mixin private SolutionFlags solutionFlags;
  @Mixin private InputFlags input;
  @Mixin private SolverFlags solverFlags;
  @Mixin private SolverConfigFlag solverConfig;
  @Mixin private ReducerFlags flags;
  @Mixin private Output output;

  private @Nullable String solverFailure;

  @Override
  public Integer call() throws IOException {
    ReducerOptions options = flags.options();
    var unused = flags.timeLimit();
    ReadOptions reading = input.options(flags.seed());
    Solver solver = solver();
    Path solutionPath = solutionOutput.path();
    List<GraphSeries.Target> targets =
        solutionPath == null
            ? List.of()
            : List.of(new GraphSeries.Target(OUTPUT, solutionPath, ".sol"));
    return GraphSeries.of(paths, reading, targets)
        .run((job, clock) -> solve(job, reading, options, solver, clock), sinceStart, output);
  }

  private Report solve(
      GraphSeries.Job job,
      ReadOptions reading,
      ReducerOptions options,
      Solver solver,
      Stopwatch clock)
      throws IOException {
    solverFailure = null;
    GraphFile file = GraphFiles.read(job.graph(), reading, output::warn);

    BooleanSupplier interrupted = Interruption.watch();
    Reduction reduction;
    SolverResult result;
    try (StatusLine status = new StatusLine()) {
      TimeDivision time =
          TimeDivision.of(flags.timeLimit().orElse(null), solverFlags.reduceTime().orElse(null));
      reduction =
          time.after(clock.elapsed())
              .reduceFor(solver.name(), file.graph(), options, status, interrupted);
      SolverOptions rest =
          SolverOptions.defaults()
              .withTimeLimit(time.after(clock.elapsed()).solveTime())
              .withSeed(flags.seed())
              .withThreads(flags.threads());
      result =
          solver.solveAndLift(reduction.kernel(), rest, status.solving(file.scale()), interrupted);
    }
    Path destination = job.outputs().get(OUTPUT);
    if (destination != null) {
      solutionFlags.write(result.solution().vertices(), file, destination);
    }
    return report(job.graph(), file, reduction, solver, result, clock.elapsed());
  }

  private Solver solver() throws IOException {
    ExternalSolvers known = solverConfig.load(null);
    String name = solverFlags.name(known);
    return solverFlags.fallback()
        ? known.withFallback(name, failure -> solverFailure = failure)
        : known.named(name);
  }

  private Report report(
      Path graphPath,
      GraphFile file,
      Reduction reduction,
      Solver solver,
      SolverResult result,
      Duration total) {
    Solution solution = result.solution();
    String provedBy = result.provedBy().orElse(null);
    WeightScale scale = file.scale();
    Report report =
        ReductionReport.of(graphPath, reduction, scale)
            .putAll(
                new ResultKeys()
                    .scale(scale)
                    .solver(
                        (solverFailure == null ? solver : Solvers.byDefault()).name(),
                        solverFailure)
                    .bounds(solution.weight(), solution.upperBound())
                    .proof(solution.optimal(), provedBy)
                    .totalTime(total))
            .line(
                "weight   %s (%s) after %.2f s",
                scale.valueOf(solution.weight()),
                provedBy != null && !scale.isRounded()
                    ? "optimal, proved by " + provedBy
                    : "upper bound "
                        + scale.boundOf(solution.upperBound()).toPlainString()
                        + ", gap "
                        + Weights.percent(
                            ResultKeys.gapPercent(scale, solution.weight(), solution.upperBound()))
                        + Weights.caveat(scale),
                Display.seconds(total));
    solutionFlags.describe(solution.vertices(), file, report);
    if (solverFailure != null) {
      output.warn(SolverFlags.fellBack(solverFailure));
    }
    if (flags.stats()) {
      ReductionReport.addRules(report, reduction.ruleStatistics());
      EngineReport.add(report, result.engines());
    }
    return report;
  }
}
