package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.Report;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** {@code bellows delete}. */
@Command(name = "delete", description = "Delete jobs that have ended, with their results.")
public final class DeleteCommand extends ClientCommand {
  @Parameters(paramLabel = "JOB", arity = "1..*", description = "Job ids.")
  private List<String> jobs;

  @Override
  int execute() throws IOException {
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      // A mistyped id, or a job that is still at work, stops the command before anything is
      // deleted.
      List<JobStatus> found = new ArrayList<>();
      for (String job : new LinkedHashSet<>(jobs)) {
        found.add(JobClient.requireEnded(client.status(job).orElseThrow(() -> unknown(job))));
      }
      for (JobStatus status : found) {
        client.delete(status);
        output.result(
            new Report()
                .put("job", status.job())
                .put("deleted", true)
                .line("deleted %s", status.job()));
      }
    }
    return ExitCode.OK;
  }
}
