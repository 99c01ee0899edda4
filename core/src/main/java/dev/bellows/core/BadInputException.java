package dev.bellows.core;

import java.io.IOException;

/** A file or stream is not what it should be. The message names the place and the cause. */
public final class BadInputException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message fit to show to a user. */
  public BadInputException(String message) {
    super(message);
  }

  /** Creates the exception with a message fit to show to a user, and the fault behind it. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
