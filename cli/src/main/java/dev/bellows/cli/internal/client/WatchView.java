package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.console.LiveLines;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.schemas.StatusRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Shows statuses as they change. On a terminal, jobs that have not ended are a live table, and
 * leave a line as they end. Elsewhere each change is a line.
 */
final class WatchView implements AutoCloseable {
  private static final int MAX_ROWS = 15;
  private static final int NAME_WIDTH = 20;

  /** Off a terminal, the progress of a batch is a line this often. */
  private static final Duration BAR_INTERVAL = Duration.ofSeconds(5);

  private static final String ROW = "%s  %-9s %7s %10s %10s %9s  %s";

  private final Output output;
  private final @Nullable LiveLines table;
  private final Map<String, StatusRecord> jobs = new HashMap<>();
  private final Set<String> changed = new HashSet<>();
  private final Map<String, String> printed = new HashMap<>();
  private List<String> rowsShown = List.of();
  private int checksWithoutMonitor;

  /** The jobs of the batch that is watched, also those without a status yet. */
  private @Nullable Set<String> batch;

  private int endedShown = -1;
  private long barShownAt;

  WatchView(Output output, @Nullable LiveLines table) {
    this.output = output;
    this.table = table;
  }

  void showProgressOf(Set<String> batchJobs) {
    batch = batchJobs;
  }

  void update(StatusRecord status) {
    if (!status.equals(jobs.put(status.getJob(), status))) {
      changed.add(status.getJob());
    }
  }

  /** Returns the jobs that are done, and have changed since they were last shown. */
  List<String> newlyDone() {
    return changed.stream().filter(job -> is(job, JobState.DONE)).toList();
  }

  /**
   * Takes the kernels of a job that is done from its own topics. The monitor reads those in any
   * order, so it may tell of the end before it has seen the last snapshot.
   */
  void settle(JobStatus known) {
    StatusRecord status = jobs.get(known.job());
    if (status != null
        && is(known.job(), JobState.DONE)
        && known.state() == JobState.DONE
        && known.reduction() != null
        && Objects.equals(status.getSubmissionId(), known.submission().getSubmissionId())) {
      update(
          StatusRecord.newBuilder(status)
              .setReduction(Objects.requireNonNull(known.reduction()))
              .setBestKernel(Objects.requireNonNull(known.bestKernel()))
              .build());
    }
  }

  void remove(String job) {
    jobs.remove(job);
    changed.remove(job);
    printed.remove(job);
  }

  boolean hasEnded(String job) {
    StatusRecord status = jobs.get(job);
    return status != null && StatusKeys.state(status).ended();
  }

  boolean is(String job, JobState state) {
    StatusRecord status = jobs.get(job);
    return status != null && StatusKeys.state(status) == state;
  }

  /** Warns once for each absence of the monitor, but not while one is only starting. */
  void monitored(boolean present) {
    checksWithoutMonitor = present ? 0 : checksWithoutMonitor + 1;
    if (checksWithoutMonitor == 2) {
      close();
      output.warn("no monitor is running, so nothing will change here; start 'bellows monitor'");
    }
  }

  /** Prints what has changed since the last call. */
  void show() throws IOException {
    List<StatusRecord> news =
        changed.stream().map(jobs::get).sorted(StatusKeys.OLDEST_FIRST).toList();
    changed.clear();
    for (StatusRecord status : news) {
      if (table != null && !StatusKeys.state(status).ended()) {
        continue;
      }
      Report report = StatusReport.of(StatusKeys.summary(status));
      String text = report.lines().toString();
      if (output.json() || !text.equals(printed.put(status.getJob(), text))) {
        close();
        output.result(report);
      }
    }
    if (table != null && (!news.isEmpty() || rowsShown.isEmpty())) {
      rowsShown = rows();
      table.show(rowsShown);
    }
    if (table == null && batch != null && (!news.isEmpty() || endedShown < 0)) {
      BatchProgress progress = BatchProgress.of(jobs.values(), batch.size());
      long since = System.nanoTime() - barShownAt;
      if (endedShown < 0
          || since > BAR_INTERVAL.toNanos()
          || (progress.ended() > endedShown && progress.ended() == progress.jobs())) {
        output.note(progress.line());
        endedShown = progress.ended();
        barShownAt = System.nanoTime();
      }
    }
  }

  /** Leaves the last state of the progress bar on the terminal. */
  void leaveProgress() {
    close();
    output.note(BatchProgress.of(jobs.values(), jobs.size()).line());
  }

  private List<String> rows() {
    List<StatusRecord> open =
        jobs.values().stream()
            .filter(status -> !StatusKeys.state(status).ended())
            .sorted(Comparator.comparing(WatchView::waits).thenComparing(StatusKeys.OLDEST_FIRST))
            .toList();
    List<String> rows = new ArrayList<>();
    if (!open.isEmpty()) {
      rows.add(
          ROW.formatted(
                  LiveLines.fit("name", NAME_WIDTH),
                  "state",
                  "seconds",
                  "vertices",
                  "kernel",
                  "removed/s",
                  "")
              .stripTrailing());
    }
    open.stream().limit(MAX_ROWS).map(WatchView::row).forEach(rows::add);
    rows.add(
        batch != null
            ? BatchProgress.of(jobs.values(), batch.size()).line()
            : jobs.isEmpty()
                ? "waiting for jobs"
                : (jobs.size() - open.size()) + " of " + jobs.size() + " jobs ended");
    return rows;
  }

  private static boolean waits(StatusRecord status) {
    JobState state = StatusKeys.state(status);
    return state == JobState.QUEUED || state == JobState.REDUCED;
  }

  private static String row(StatusRecord status) {
    Map<String, Object> keys = StatusKeys.summary(status);
    return ROW.formatted(
        LiveLines.fit(status.getName(), NAME_WIDTH),
        StatusKeys.state(status).label(),
        String.format(Locale.ROOT, "%.1f", status.getElapsedMillis() / 1e3),
        count(status.getVertices()),
        keys.get("best_kernel_vertices") instanceof Integer kernel ? count(kernel) : "",
        status.getShrinkRate() == null ? "" : count(Math.round(status.getShrinkRate())),
        String.join(", ", StatusReport.outlook(keys)));
  }

  private static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Removes the table, until it is next shown. */
  @Override
  public void close() {
    if (table != null) {
      table.erase();
      rowsShown = List.of();
    }
  }
}
