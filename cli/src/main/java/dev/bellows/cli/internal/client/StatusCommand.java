package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bellows status}. */
@Command(name = "status", description = "Show where jobs stand.")
public final class StatusCommand extends ClientCommand {
  @Parameters(
      paramLabel = "JOB",
      arity = "0..*",
      description = "Job ids (default: all jobs, the oldest first).")
  private List<String> jobs = new ArrayList<>();

  @Option(names = "--limit", paramLabel = "N", description = "List at most N jobs.")
  private int limit = Integer.MAX_VALUE;

  @Option(names = "--after", paramLabel = "JOB", description = "List the jobs after this one.")
  private @Nullable String after;

  @Mixin private BatchFlag batch;

  private String last = "";

  @Override
  int execute() throws IOException {
    batch.check(jobs, false);
    if (limit < 1) {
      throw new UsageException("--limit must be at least 1, not " + limit);
    }
    if (!jobs.isEmpty() && (after != null || limit < Integer.MAX_VALUE)) {
      throw new UsageException("--limit and --after are for the list of all jobs");
    }
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      for (JobStatus status : jobs.isEmpty() ? List.<JobStatus>of() : batch.select(client, jobs)) {
        print(status);
        StatusReport.tellReadAs(status, output);
      }
      if (jobs.isEmpty() && client.list(batch.batch(), after, limit, this::print)) {
        output.note("There are more: add --after " + last);
      }
      if (last.isEmpty() && after == null && batch.batch() != null) {
        throw batch.unknown();
      }
      if (last.isEmpty()) {
        output.note(after == null ? "There are no jobs." : "There are no more jobs.");
      }
    }
    return ExitCode.OK;
  }

  private void print(JobStatus status) throws IOException {
    output.result(StatusReport.of(status));
    last = status.job();
  }
}
