package dev.bellows.messaging.internal.job;

import java.util.Locale;
import java.util.Map;
import java.util.Set;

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

  /**
   * Records may be missing, so a job may skip states. An ended job moves too: a worker may fail
   * before it hears of a cancellation, and an outside answer may come after a failure.
   */
  private static final Map<JobState, Set<JobState>> MOVES =
      Map.of(
          QUEUED,
          Set.of(REDUCING, REDUCED, SOLVING, CANCELLED, FAILED, DONE),
          REDUCING,
          Set.of(REDUCED, SOLVING, CANCELLED, FAILED, DONE),
          REDUCED,
          Set.of(SOLVING, CANCELLED, FAILED, DONE),
          SOLVING,
          Set.of(CANCELLED, FAILED, DONE),
          CANCELLED,
          Set.of(FAILED, DONE),
          FAILED,
          Set.of(DONE));

  public boolean canMoveTo(JobState next) {
    return MOVES.getOrDefault(this, Set.of()).contains(next);
  }

  /** Returns {@code next} if a record shows it and the move is legal, or else this state. */
  JobState moveIf(boolean shown, JobState next) {
    return shown && canMoveTo(next) ? next : this;
  }

  public boolean ended() {
    return this == DONE || this == FAILED || this == CANCELLED;
  }

  /** Returns the name that users see. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
