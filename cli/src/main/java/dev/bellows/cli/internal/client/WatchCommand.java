package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.LiveLines;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.monitor.internal.Monitor;
import dev.bellows.schemas.StatusRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** {@code bellows watch}. */
@Command(
    name = "watch",
    description = {
      "Follow jobs live, as the monitor sees them.",
      "With job ids it ends when they have, and exits with 1 unless all are done."
    })
public final class WatchCommand extends ClientCommand {
  private static final Duration FRAME = Duration.ofMillis(200);
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(3);

  @Parameters(
      paramLabel = "JOB",
      arity = "0..*",
      description = "Job ids (default: all jobs, until Ctrl-C).")
  private List<String> jobs = new ArrayList<>();

  @Override
  int execute() throws IOException {
    Set<String> wanted = Set.copyOf(jobs);
    boolean live = Output.onTerminal() && !output.json();
    try (Bus bus = connect();
        WatchView view = new WatchView(output, live ? new LiveLines(output.err()) : null);
        Follower<StatusRecord> statuses =
            new Follower<>(
                bus,
                Topic.STATUS,
                status -> {
                  if (wanted.isEmpty() || wanted.contains(status.getJob())) {
                    view.update(status);
                  }
                },
                view::remove)) {
      requireSubmitted(bus, wanted);
      statuses.catchUp();
      view.show();
      BooleanSupplier interrupted = Interruption.watch();
      long checked = System.nanoTime() - CHECK_INTERVAL.toNanos();
      while (wanted.isEmpty() || !wanted.stream().allMatch(view::hasEnded)) {
        if (interrupted.getAsBoolean()) {
          return wanted.isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
        }
        if (System.nanoTime() - checked >= CHECK_INTERVAL.toNanos()) {
          // A quiet topic looks the same whether the jobs, the monitor or the broker stand still.
          view.monitored(Monitor.isRunning(bus));
          checked = System.nanoTime();
        }
        statuses.poll(FRAME);
        view.show();
      }
      return wanted.stream().allMatch(job -> view.is(job, JobState.DONE))
          ? ExitCode.OK
          : ExitCode.SOFTWARE;
    }
  }

  /** Asks the jobs' own topics, since a job that is a moment old has no status yet. */
  private void requireSubmitted(Bus bus, Set<String> wanted) throws IOException {
    if (wanted.isEmpty()) {
      return;
    }
    try (JobClient client = new JobClient(bus)) {
      for (String job : jobs) {
        if (client.status(job).isEmpty()) {
          throw unknown(job);
        }
      }
    }
  }
}
