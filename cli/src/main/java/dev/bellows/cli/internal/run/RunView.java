package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.LiveLines;
import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.Weights;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Shows progress on standard error: on a terminal as a live line for each graph below the notes,
 * elsewhere as a line for each change. Thread-safe.
 */
final class RunView implements AutoCloseable {
  private static final long FRAME_MILLIS = 100;

  /** The cursor cannot go back to lines that have scrolled off the screen. */
  private static final int MAX_LIVE_LINES = 10;

  /** Keeps a line within 80 columns. */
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

  synchronized void stageChanged(RunJob job) {
    if (!live) {
      note(line(job));
    }
  }

  void snapshot(RunJob job, ReductionState kernel) {
    note(line(job, "snapshot " + kernel.getSnapshots(), kernel, kernel.getElapsedMillis(), null));
  }

  /** Prints a line that stays. */
  synchronized void note(String text) {
    liveLines.erase();
    err.println(Output.printable(text));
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
                .filter(job -> !job.stage().ended())
                .sorted(Comparator.comparing(job -> !job.stage().takenUp()))
                .limit(MAX_LIVE_LINES)
                .toList();
    List<String> lines = new ArrayList<>(shown.stream().map(this::line).toList());
    if (shown.size() < jobs.size()) {
      lines.add(
          jobs.stream().filter(job -> job.stage().ended()).count()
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
    String stage = job.stage().label;
    RunJob.Result result = job.result();
    if (result != null) {
      SolutionRecord solution = result.solution();
      return line(
          job,
          stage,
          result.kernel(),
          result.elapsedMillis(),
          solution == null ? null : solution.getWeight());
    }
    ProgressEvent event = job.progress();
    return event == null
        ? name(job) + "  " + stage
        : line(job, stage, event.getReduction(), event.getElapsedMillis(), event.getWeight());
  }

  private String line(
      RunJob job, String stage, ReductionState kernel, long millis, @Nullable Long weight) {
    return String.format(
        Locale.ROOT,
        "%s  %-12s %7s  kernel %,7d  %s",
        name(job),
        stage,
        seconds(millis),
        kernel.getVertices(),
        weight == null
            ? "cycles " + count(kernel.getCycles())
            : "weight " + Weights.grouped(job.scale().valueOf(weight)));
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
