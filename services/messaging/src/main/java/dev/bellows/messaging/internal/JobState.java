package dev.bellows.messaging.internal;

import java.util.Locale;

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

  public boolean ended() {
    return this == DONE || this == FAILED || this == CANCELLED;
  }

  /** Returns the name that users see. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
