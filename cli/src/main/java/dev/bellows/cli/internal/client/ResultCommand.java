package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.EngineReport;
import dev.bellows.cli.internal.console.ReductionReport;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.CertificateFlags;
import dev.bellows.cli.internal.flags.CoverFlag;
import dev.bellows.cli.internal.flags.KernelOutputFlags;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.cli.internal.flags.SolutionOutputFlag;
import dev.bellows.cli.internal.flags.StatsFlag;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.internal.job.JobAnswer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.schemas.JobCertificate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bellows result}. */
@Command(name = "result", description = "Fetch the result of a job. Exits with 1 if it has none.")
public final class ResultCommand extends ClientCommand {
  private static final long POLL_MILLIS = 100;

  @Parameters(paramLabel = "JOB", description = "The job's id.")
  private String job;

  @Option(
      names = "--wait",
      description = "Wait until the job has ended, or with --best-so-far until it has a set.")
  private boolean wait;

  @Option(
      names = "--best-so-far",
      description = "Take the best set so far from a job that is not done.")
  private boolean bestSoFar;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description = "Write the certificate of a job that was submitted with --certificate.")
  private @Nullable Path certificateFile;

  @Mixin private SolutionOutputFlag solutionOutput;

  @Mixin private SolutionFlags solutionFlags;

  @SuppressWarnings("UnusedVariable") // SolutionFlags reads it by its name.
  @Mixin
  private CoverFlag cover;

  @Mixin private KernelOutputFlags kernelOutputs;

  @Mixin private StatsFlag stats;

  @Override
  int execute() throws IOException, InterruptedException {
    OutputPaths.check(
        List.of(),
        Stream.of(
                solutionOutput.path(),
                kernelOutputs.kernel(),
                kernelOutputs.trace(),
                certificateFile)
            .filter(Objects::nonNull)
            .toArray(Path[]::new));
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      JobStatus status = client.find(job).orElseThrow(() -> unknown(job));
      job = status.job();
      while (wait && !status.state().ended() && !(bestSoFar && status.solution() != null)) {
        Thread.sleep(POLL_MILLIS);
        status = client.status(job).orElseThrow(() -> unknown(job));
      }
      StatusReport.tellReadAs(status, output);
      Report report = StatusReport.of(status);
      if (status.state() == JobState.DONE || (bestSoFar && status.solution() != null)) {
        if (stats.wanted() && status.reduction() != null) {
          ReductionReport.addRules(report, ResultKeys.rulesOf(status.reduction()));
        }
        if (stats.wanted() && status.solution() != null) {
          EngineReport.add(report, status.solution());
        }
        write(client, status, report);
        output.result(report);
        return ExitCode.OK;
      }
      if (output.json()) {
        output.result(report);
      }
      String pending =
          "it is still "
              + status.state().label()
              + "; --wait waits for it"
              + (status.solution() == null ? "" : ", and --best-so-far takes its best set");
      throw new IOException(
          "job " + job + " has no result: " + Objects.requireNonNullElse(status.error(), pending));
    }
  }

  private void write(JobClient client, JobStatus status, Report report) throws IOException {
    Path solutionFile = solutionOutput.path();
    Path kernelFile = kernelOutputs.kernel();
    Path traceFile = kernelOutputs.trace();
    if (traceFile != null) {
      JobInputs.requireTraceable(status.submission());
    }
    JobCertificate proof = status.certificate();
    if (proof != null && proof.getCapped()) {
      output.warn(CertificateFlags.CAPPED);
    }
    if (certificateFile != null) {
      byte[] bytes = client.certificate(status);
      OutputFiles.write(certificateFile, out -> out.write(bytes));
      report
          .put("certificate", certificateFile.toString())
          .line("The certificate was written to %s", certificateFile);
    }
    if (solutionFile != null || solutionFlags.cover()) {
      JobAnswer answer = client.answer(status);
      solutionFlags.describe(answer.set(), answer.graph(), report);
      if (solutionFile != null) {
        List<BitSet> ranks = answer.ranks();
        if (ranks != null) {
          OutputPaths.check(
              Stream.of(kernelFile, traceFile, certificateFile).filter(Objects::nonNull).toList(),
              SolutionFlags.rankFiles(solutionFile, ranks.size()).toArray(Path[]::new));
          report.putAll(
              new ResultKeys()
                  .rankFiles(solutionFlags.writeRanks(ranks, answer.graph(), solutionFile)));
        }
        solutionFlags.write(answer.set(), answer.graph(), solutionFile);
        report
            .put("output", solutionFile.toString())
            .line("The set was checked against its graph and written to %s", solutionFile);
      }
    }
    if (kernelFile != null || traceFile != null) {
      TraceFiles.Contents contents = client.kernel(job);
      // A script adds this offset to what it makes of the file, which may be a later snapshot.
      Kernel kernel = contents.kernel();
      report.putAll(
          new ResultKeys()
              .units(status.goal())
              .kernel(kernel.graph().vertexCount(), Edges.known(kernel.graph()))
              .offset(kernel.offset()));
      if (kernelFile != null) {
        GraphFiles.write(kernel.graph(), kernelFile);
        Weights.unitNote(contents.input().scale())
            .ifPresent(note -> report.line("In the kernel, %s", note));
        report.put("kernel", kernelFile.toString());
      }
      if (traceFile != null) {
        TraceFiles.write(contents, traceFile);
        report.put("trace", traceFile.toString());
      }
    }
  }
}
