package dev.bellows.messaging.internal.wire;

/** This process has the wrong registry, or lacks a permission. No job is at fault. */
public final class MisconfiguredException extends UnavailableException {
  private static final long serialVersionUID = 1L;

  public MisconfiguredException(String message) {
    super(message);
  }

  public MisconfiguredException(String message, Throwable cause) {
    super(message, cause);
  }
}
