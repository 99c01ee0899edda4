package dev.bellows.cli.internal.console;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The flags ask for something that cannot be done. Ends the command with exit code 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }

  private UsageException(IllegalArgumentException cause) {
    super(cause.getMessage(), cause);
  }

  /** Runs a step that hands flags to a library, and blames them for what the library refuses. */
  public static <T> T ifRefused(Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new UsageException(e);
    }
  }

  /** Returns the value of a flag that other commands may go without. */
  public static <T> T required(@Nullable T value, String flag) {
    if (value == null) {
      throw new UsageException("Missing required option: '" + flag + "'");
    }
    return value;
  }
}
