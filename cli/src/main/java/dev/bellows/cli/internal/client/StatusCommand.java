package dev.bellows.cli.internal.client;

import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** {@code bellows status}. */
@Command(name = "status", description = "Show where jobs stand.")
public final class StatusCommand extends ClientCommand {
  @Parameters(
      paramLabel = "JOB",
      arity = "0..*",
      description = "Job ids (default: all jobs, the oldest first).")
  private List<String> jobs = new ArrayList<>();

  @Override
  int execute() throws IOException {
    Set<String> wanted = Set.copyOf(jobs);
    try (Bus bus = connect();
        JobClient client = new JobClient(bus, job -> wanted.isEmpty() || wanted.contains(job))) {
      List<JobStatus> found = new ArrayList<>(jobs.isEmpty() ? client.all() : List.of());
      for (String job : jobs) {
        found.add(client.status(job).orElseThrow(() -> unknown(job)));
      }
      if (found.isEmpty()) {
        output.note("There are no jobs.");
      }
      for (JobStatus status : found) {
        output.result(StatusReport.of(status));
      }
    }
    return ExitCode.OK;
  }
}
