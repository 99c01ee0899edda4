package dev.bellows.cli.internal.client;

import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.schemas.ControlAction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that gives an order to jobs. It does not wait for a worker to obey. */
abstract class OrderCommand extends ClientCommand {
  private final ControlAction action;

  @Parameters(paramLabel = "JOB", arity = "0..*", description = "Job ids.")
  private List<String> jobs = new ArrayList<>();

  @Mixin private BatchFlag batch;

  OrderCommand(ControlAction action) {
    this.action = action;
  }

  @Override
  int execute() throws IOException {
    batch.check(jobs, true);
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      List<JobStatus> found = batch.select(client, jobs);
      List<JobStatus> after = client.orderUnlessEnded(found, action);
      for (int i = 0; i < found.size(); i++) {
        boolean ordered = JobClient.wasOrdered(found.get(i), action, after.get(i));
        if (!ordered && !jobs.isEmpty()) {
          output.warn("job " + found.get(i).job() + " has already ended");
        }
        output.result(StatusReport.of(after.get(i)).put("ordered", ordered));
      }
    }
    return ExitCode.OK;
  }
}
