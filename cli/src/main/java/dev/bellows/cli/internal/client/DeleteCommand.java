package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.Report;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code bellows delete}. */
@Command(name = "delete", description = "Delete jobs that have ended, with their results.")
public final class DeleteCommand extends ClientCommand {

  private static final int AT_ONCE = 500;

  @Parameters(paramLabel = "JOB", arity = "0..*", description = "Job ids.")
  private List<String> jobs = new ArrayList<>();

  @Mixin private BatchFlag batch;

  @Override
  int execute() throws IOException {
    batch.check(jobs, true);
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      List<JobStatus> found =
          batch.select(client, jobs.stream().distinct().toList()).stream().distinct().toList();
      // A job that is still at work stops the command before anything is deleted.
      for (JobStatus status : found) {
        JobClient.requireEnded(status);
      }
      for (int from = 0; from < found.size(); from += AT_ONCE) {
        List<JobStatus> some = found.subList(from, Math.min(found.size(), from + AT_ONCE));
        client.delete(some);
        for (JobStatus status : some) {
          output.result(
              new Report()
                  .put("job", status.job())
                  .put("deleted", true)
                  .line("deleted %s", status.job()));
        }
      }
    }
    return ExitCode.OK;
  }
}
