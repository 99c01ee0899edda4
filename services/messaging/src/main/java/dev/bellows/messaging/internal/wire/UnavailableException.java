package dev.bellows.messaging.internal.wire;

import java.io.IOException;

/** The broker or the registry does not answer. No job is at fault, and a later try may succeed. */
public final class UnavailableException extends IOException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message) {
    super(message);
  }

  public UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
