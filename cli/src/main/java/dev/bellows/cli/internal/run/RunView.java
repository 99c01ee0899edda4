package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.console.LiveLines;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Shows progress on standard error: on a terminal as a live line for each graph below the notes,
 * elsewhere as a line for each change. Thread-safe.
 */
final class RunView implements AutoCloseable {
  private static final long FRAME_MILLIS = 100;

  /** The cursor cannot go back to lines that have scrolled off the screen. */
  private static final int MAX_LIVE_LINES = 10;

  /** Leaves most of 80 columns to the figures. */
  private static final int MAX_NAME_WIDTH = 22;

  private final List<RunJob> jobs;
  private final PrintWriter err;
  private final LiveLines liveLines;
  private final int nameWidth;
  private final ScheduledExecutorService frames = Executors.newSingleThreadScheduledExecutor();
  private boolean live;
  private String status = "";

  /** Writes to the terminal. */
  interface Printing {
    void print() throws IOException;
  }

  RunView(List<RunJob> jobs, PrintWriter err, boolean live) {
    this.jobs = jobs;
    this.err = err;
    liveLines = new LiveLines(err);
    this.live = live;
    int longest = jobs.stream().mapToInt(job -> job.name.length()).max().orElse(1);
    nameWidth = live ? Math.min(MAX_NAME_WIDTH, longest) : longest;
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String seconds(long millis) {
    return String.format(Locale.ROOT, "%.1f s", millis / 1e3);
  }

  void start() {
    var unused = frames.scheduleWithFixedDelay(this::draw, 0, FRAME_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Says what the run as a whole is doing, or nothing for the empty string. */
  synchronized void status(String text) {
    if (!live && !text.isEmpty() && !text.equals(status)) {
      note(text);
    }
    status = text;
  }

  /** Off a terminal, this would be a line for each chunk. */
  synchronized void uploading(double part) {
    if (live) {
      status = part < 1 ? (int) (100 * part) + "% uploaded" : "";
    }
  }

  synchronized void stageChanged(RunJob job) {
    if (!live) {
      note(line(job));
    }
  }

  void snapshot(RunJob job, ReductionState kernel) {
    note(
        line(
            job,
            "snapshot " + kernel.getSnapshots(),
            kernel.getElapsedMillis(),
            reducing(kernel.getVertices(), kernel.getCycles())));
  }

  /** Prints a line that stays. */
  synchronized void note(String text) {
    liveLines.erase();
    err.println(Display.printable(text));
    draw();
  }

  /** Lets {@code printing} write to standard output, which may be the same terminal. */
  synchronized void above(Printing printing) throws IOException {
    liveLines.erase();
    printing.print();
    draw();
  }

  private synchronized void draw() {
    if (!live) {
      return;
    }
    // When space is short, ended jobs make room; the others are taken up roughly in order.
    List<RunJob> shown =
        jobs.size() <= MAX_LIVE_LINES
            ? jobs
            : jobs.stream()
                .filter(job -> !job.ended())
                .sorted(Comparator.comparing(job -> !job.takenUp()))
                .limit(MAX_LIVE_LINES)
                .toList();
    List<String> lines = new ArrayList<>(shown.stream().map(this::line).toList());
    if (shown.size() < jobs.size()) {
      lines.add(
          jobs.stream().filter(job -> job.ended()).count()
              + " of "
              + jobs.size()
              + " graphs ended");
    }
    if (!status.isEmpty()) {
      lines.add(status);
    }
    liveLines.show(lines);
  }

  private String line(RunJob job) {
    String stage = job.label();
    RunJob.Result result = job.result();
    JobStatus status = job.status();
    ProgressEvent event = status.progress();
    if (result != null) {
      return line(job, stage, result.elapsedMillis(), figures(status, job.units()));
    }
    return event == null
        ? name(job) + "  " + stage
        : line(job, stage, event.getElapsedMillis(), figures(status, job.units()));
  }

  private String line(RunJob job, String stage, long millis, String figures) {
    return String.format(
        Locale.ROOT, "%s  %-12s %7s  %s", name(job), stage, seconds(millis), figures);
  }

  private static String figures(JobStatus status, Thresholds units) {
    int kernel = Objects.requireNonNull(status.bestKernel()).getVertices();
    SolutionRecord best = status.solution();
    if (best == null || status.state().compareTo(JobState.SOLVING) < 0) {
      return reducing(kernel, Objects.requireNonNull(status.reduction()).getCycles());
    }
    return Weights.progress(
            Goals.shownNumber(best.getExactWeight()).orElse(units.valueOf(best.getWeight())),
            units.boundOf(Objects.requireNonNull(status.upperBound())))
        + ", kernel "
        + count(kernel);
  }

  private static String reducing(int kernel, long cycles) {
    return String.format(Locale.ROOT, "kernel %,7d  cycles %,d", kernel, cycles);
  }

  private String name(RunJob job) {
    return LiveLines.fit(job.name, nameWidth);
  }

  /** Removes the live lines. Notes can still be printed. */
  @Override
  public synchronized void close() {
    frames.shutdown();
    liveLines.erase();
    live = false;
  }
}
