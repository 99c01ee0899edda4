package dev.bellows.messaging.internal;

import java.io.IOException;

/** The broker or the registry does not answer. No job is at fault, and a later try may succeed. */
public final class UnavailableException extends IOException {
  private static final long serialVersionUID = 1L;

  UnavailableException(String message) {
    super(message);
  }

  UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
