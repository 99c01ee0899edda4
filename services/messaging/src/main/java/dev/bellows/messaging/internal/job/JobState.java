package dev.bellows.messaging.internal.job;

import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.ProgressEvent;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where a job stands. */
public enum JobState {
  QUEUED,
  REDUCING,
  /** Its kernel waits for a bridge. */
  REDUCED,
  SOLVING,
  DONE,
  FAILED,
  CANCELLED;

  /** A record that is this much older than a job is about an earlier job of the same id. */
  public static final long MAX_CLOCK_SKEW_MILLIS = 3_600_000;

  /**
   * Returns the state that the records of a job add up to.
   *
   * @param done whether its last result has been published
   * @param end the dead letter that ends it
   * @param cancelled whether there is an order to cancel it
   * @param reduced whether its final kernel has been published
   * @param event its latest progress
   */
  public static JobState of(
      boolean done,
      @Nullable DeadLetter end,
      boolean cancelled,
      boolean reduced,
      @Nullable ProgressEvent event) {
    if (done) {
      return DONE;
    }
    if (end != null) {
      return end.getCancelled() ? CANCELLED : FAILED;
    }
    if (cancelled) {
      return CANCELLED;
    }
    if (event != null && event.getPhase() == JobPhase.SOLVING) {
      return SOLVING;
    }
    if (reduced) {
      return REDUCED;
    }
    return event == null ? QUEUED : REDUCING;
  }

  /** Returns why a job in this state has no result, or null if it has or may still get one. */
  public @Nullable String error(@Nullable DeadLetter end) {
    if (this == CANCELLED) {
      return "the job was cancelled";
    }
    return this == FAILED && end != null ? end.getReason() : null;
  }

  public boolean ended() {
    return this == DONE || this == FAILED || this == CANCELLED;
  }

  /** Returns the name that users see. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
