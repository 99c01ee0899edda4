package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.LiveLines;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.monitor.internal.Monitor;
import dev.bellows.schemas.StatusRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code bellows watch}. */
@Command(
    name = "watch",
    description = {
      "Follow jobs live, as the monitor sees them.",
      "With job ids or a batch it ends when they have, and exits with 1 unless all are done."
    })
public final class WatchCommand extends ClientCommand {
  private static final Duration FRAME = Duration.ofMillis(200);
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(3);

  @Parameters(
      paramLabel = "JOB",
      arity = "0..*",
      description = "Job ids (default: all jobs, until Ctrl-C).")
  private List<String> jobs = new ArrayList<>();

  @Mixin private BatchFlag batchFlag;

  @Override
  int execute() throws IOException {
    batchFlag.check(jobs, false);
    Batch batch = batchFlag.batch();
    Predicate<String> inBatch = batch == null ? job -> false : batch.members();
    boolean all = jobs.isEmpty() && batch == null;
    Set<String> wanted = new HashSet<>();
    boolean live = Output.onTerminal() && !output.json();
    try (Bus bus = connect();
        JobClient client = new JobClient(bus);
        WatchView view = new WatchView(output, live ? new LiveLines(output.err()) : null);
        Follower<StatusRecord> statuses =
            new Follower<>(
                bus,
                Topic.STATUS,
                status -> {
                  if (inBatch.test(status.getJob())) {
                    wanted.add(status.getJob());
                  }
                  if (all || wanted.contains(status.getJob())) {
                    view.update(status);
                  }
                },
                job -> {
                  view.remove(job);
                  if (inBatch.test(job)) {
                    wanted.remove(job);
                  }
                })) {
      // From the jobs' own topics, since one that is a moment old has no status yet.
      List<JobStatus> selected = batchFlag.select(client, jobs);
      selected.forEach(status -> wanted.add(status.job()));
      statuses.catchUp();
      for (JobStatus status : selected) {
        boolean doneSince = status.state() != JobState.DONE && view.is(status.job(), JobState.DONE);
        view.settle(doneSince ? client.status(status.job()).orElse(status) : status);
      }
      if (batch != null) {
        view.showProgressOf(wanted);
      }
      view.show();
      BooleanSupplier interrupted = Interruption.watch();
      long checked = System.nanoTime() - CHECK_INTERVAL.toNanos();
      while (all
          || !wanted.stream().allMatch(view::hasEnded)
          || (batch != null
              && wanted.addAll(client.jobsOf(batch).stream().map(JobStatus::job).toList()))) {
        if (interrupted.getAsBoolean()) {
          return all ? ExitCode.OK : ExitCode.SOFTWARE;
        }
        if (System.nanoTime() - checked >= CHECK_INTERVAL.toNanos()) {
          // A quiet topic looks the same whether the jobs, the monitor or the broker stand still.
          view.monitored(Monitor.isRunning(bus));
          checked = System.nanoTime();
        }
        statuses.poll(FRAME);
        for (String job : view.newlyDone()) {
          client.status(job).ifPresent(view::settle);
        }
        view.show();
      }
      if (live && batch != null) {
        view.leaveProgress();
      }
      return wanted.stream().allMatch(job -> view.is(job, JobState.DONE))
          ? ExitCode.OK
          : ExitCode.SOFTWARE;
    }
  }
}
