package dev.bellows.cli.internal.run;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.Ingest;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.math.BigDecimal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One input of {@code run}, from its file to its result. Shared between threads. */
final class RunJob {
  /** A job only moves forward through these, so a late event cannot set it back. */
  enum Stage {
    WAITING("waiting"),
    READING("reading"),
    READ("waiting"),
    SUBMITTING("submitting"),
    QUEUED("queued"),
    FIRST_REDUCTION("reducing"),
    CYCLES("cycles"),
    REDUCED("reduced"),
    SOLVING("solving"),
    DONE("done"),
    FAILED("failed");

    final String label;

    Stage(String label) {
      this.label = label;
    }

    boolean takenUp() {
      return compareTo(FIRST_REDUCTION) >= 0;
    }

    boolean ended() {
      return compareTo(DONE) >= 0;
    }
  }

  /**
   * How a job has ended well.
   *
   * @param solution null if the job asked for the kernel only
   * @param coverWeight in the units of the input, if the cover was asked for
   */
  record Result(
      int vertices,
      long edges,
      ReductionState kernel,
      @Nullable SolutionRecord solution,
      @Nullable BigDecimal coverWeight) {
    long elapsedMillis() {
      return solution == null ? kernel.getElapsedMillis() : solution.getElapsedMillis();
    }
  }

  final String id = Ingest.newJobId();
  final Path file;
  final String name;

  private Stage stage = Stage.WAITING;
  private @Nullable GraphFile graph;
  private WeightScale scale = WeightScale.ONE;
  private @Nullable ProgressEvent progress;
  private @Nullable Result result;
  private String failure = "";
  private boolean badInput;

  RunJob(Path file, String name) {
    this.file = file;
    this.name = name;
  }

  synchronized Stage stage() {
    return stage;
  }

  /** Moves on to {@code next}, and returns false if the job is already there or beyond. */
  synchronized boolean advance(Stage next) {
    if (stage.ended() || next.compareTo(stage) <= 0) {
      return false;
    }
    stage = next;
    if (next.ended()) {
      graph = null;
    }
    return true;
  }

  synchronized void read(GraphFile read) {
    if (advance(Stage.READ)) {
      graph = read;
      scale = read.scale();
    }
  }

  synchronized WeightScale scale() {
    return scale;
  }

  /** Returns the graph from when it is read until the job ends. */
  synchronized @Nullable GraphFile graph() {
    return graph;
  }

  /** Notes an event, and returns whether it starts a new stage. */
  synchronized boolean progressed(ProgressEvent event) {
    Stage next =
        switch (event.getPhase()) {
          case FIRST_REDUCTION -> Stage.FIRST_REDUCTION;
          case CYCLES -> Stage.CYCLES;
          case REDUCED -> Stage.REDUCED;
          case SOLVING -> Stage.SOLVING;
          case OTHER -> stage;
        };
    boolean moved = advance(next);
    if (stage == next) {
      progress = event;
    }
    return moved;
  }

  synchronized @Nullable ProgressEvent progress() {
    return progress;
  }

  synchronized void succeed(Result outcome) {
    if (advance(Stage.DONE)) {
      result = outcome;
    }
  }

  synchronized @Nullable Result result() {
    return result;
  }

  synchronized void fail(String reason) {
    if (advance(Stage.FAILED)) {
      failure = reason;
    }
  }

  synchronized void refuse(BadInputException cause) {
    badInput = true;
    fail(String.valueOf(cause.getMessage()));
  }

  synchronized String failure() {
    return failure;
  }

  synchronized boolean badInput() {
    return badInput;
  }
}
