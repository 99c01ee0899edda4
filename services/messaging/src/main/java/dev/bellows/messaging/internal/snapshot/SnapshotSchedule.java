package dev.bellows.messaging.internal.snapshot;

import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Decides when an attempt sends a snapshot, and sends one at a time. For one thread. */
public final class SnapshotSchedule implements AutoCloseable {
  private static final Duration FIRST_INTERVAL = Duration.ofMillis(500);
  private static final Duration USUAL_INTERVAL = Duration.ofSeconds(2);

  /**
   * The wait for each vertex and edge of the last snapshot, which is some twenty times what sending
   * it takes. A clock would not do: beside busy solvers it mostly measures the wait for a core.
   */
  private static final Duration WAIT_PER_ELEMENT = Duration.ofNanos(5_000);

  private final Attempt attempt;
  private final JobSettings settings;
  private Duration due;
  private int published;
  private int vertices;
  private @Nullable Upload upload;
  private int uploadVertices;

  /**
   * Goes on after {@code published} snapshots, with those that have fewer than {@code vertices}.
   */
  public SnapshotSchedule(Attempt attempt, JobSettings settings, int published, int vertices) {
    this.attempt = attempt;
    this.settings = settings;
    this.published = published;
    this.vertices = vertices;
    due = interval(settings, Duration.ZERO);
  }

  /**
   * Returns the least time until the next news of an attempt that has run for {@code elapsed}. By
   * default it is short at first, when most changes.
   */
  public static Duration interval(JobSettings settings, Duration elapsed) {
    Long asked = settings.getSnapshotIntervalMillis();
    return asked != null
        ? Duration.ofMillis(asked)
        : Collections.min(
            List.of(
                USUAL_INTERVAL, Collections.max(List.of(FIRST_INTERVAL, elapsed.dividedBy(2)))));
  }

  /** Returns whether it is time for a snapshot, and throws what sending the last one threw. */
  public boolean isDue() throws IOException {
    if (upload != null && upload.isDone()) {
      await();
    }
    return upload == null && attempt.elapsed().compareTo(due) >= 0;
  }

  /** Returns whether a kernel is smaller than all that were sent without a failure. */
  public boolean isImprovedBy(int kernelVertices) {
    return kernelVertices < vertices;
  }

  /**
   * Begins to send a kernel. None may be on its way.
   *
   * @param elements the vertices and edges that this goes through
   * @param publish returns whether the snapshot was good enough to be published
   */
  public void send(int kernelVertices, long elements, Callable<Boolean> publish) {
    uploadVertices = kernelVertices;
    Duration now = attempt.elapsed();
    Duration forSize = WAIT_PER_ELEMENT.multipliedBy(elements);
    due = now.plus(Collections.max(List.of(interval(settings, now), forSize)));
    upload = new Upload(publish);
  }

  /** Waits for the snapshot that is on its way, and throws what sending it threw. */
  public void await() throws IOException {
    Upload sending = upload;
    try {
      if (sending != null) {
        if (sending.await()) {
          published++;
        }
        vertices = uploadVertices;
      }
    } finally {
      close();
    }
  }

  /** Returns the number of the job's snapshots, as of the last {@link #isDue} or {@link #await}. */
  public int published() {
    return published;
  }

  /** Breaks off the snapshot that is on its way. */
  @Override
  public void close() {
    if (upload != null) {
      upload.abort();
      upload = null;
    }
  }
}
