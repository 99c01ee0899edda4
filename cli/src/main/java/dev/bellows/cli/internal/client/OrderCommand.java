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
      found.stream()
          .filter(status -> !jobs.isEmpty() && status.state().ended())
          .forEach(status -> output.warn("job " + status.job() + " has already ended"));
      for (JobStatus status : client.orderUnlessEnded(found, action)) {
        output.result(StatusReport.of(status));
      }
    }
    return ExitCode.OK;
  }
}
