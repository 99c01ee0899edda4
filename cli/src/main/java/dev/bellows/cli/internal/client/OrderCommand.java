package dev.bellows.cli.internal.client;

import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.schemas.ControlAction;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** A command that gives an order to jobs. It does not wait for a worker to obey. */
abstract class OrderCommand extends ClientCommand {
  private final ControlAction action;

  @Parameters(paramLabel = "JOB", arity = "1..*", description = "Job ids.")
  private List<String> jobs;

  OrderCommand(ControlAction action) {
    this.action = action;
  }

  @Override
  int execute() throws IOException {
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      // A mistyped id stops the command before any order is given.
      for (String job : jobs) {
        if (client.status(job).orElseThrow(() -> unknown(job)).state().ended()) {
          output.warn("job " + job + " has already ended");
        }
      }
      for (String job : jobs) {
        output.result(StatusReport.of(client.orderUnlessEnded(job, action).orElseThrow()));
      }
    }
    return ExitCode.OK;
  }
}
