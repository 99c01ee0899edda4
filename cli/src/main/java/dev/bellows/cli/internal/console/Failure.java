package dev.bellows.cli.internal.console;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.Display;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/** What went wrong, as a message and an exit code. Only a bug gets a stack trace. */
public record Failure(String message, int exitCode, @Nullable Throwable bug) {
  public static Failure of(Throwable fault) {
    // A worker thread's failure arrives wrapped.
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        return new Failure(
            "out of memory with a heap of %s MB (%s); give it more, as in JAVA_OPTS=-Xmx16g"
                .formatted(Runtime.getRuntime().maxMemory() >> 20, cause.getMessage()),
            ExitCode.SOFTWARE,
            null);
      }
    }
    Throwable cause = fault instanceof UncheckedIOException e ? e.getCause() : fault;
    if (cause instanceof BadInputException || cause instanceof UsageException) {
      return new Failure(String.valueOf(cause.getMessage()), ExitCode.USAGE, null);
    }
    return cause instanceof IOException
        ? new Failure(String.valueOf(cause.getMessage()), ExitCode.SOFTWARE, null)
        : new Failure("internal error: " + fault, ExitCode.SOFTWARE, fault);
  }

  /** Returns this with a message that starts with {@code file}, as most about bad input do. */
  public Failure about(String file) {
    return message.startsWith(file) ? this : new Failure(file + ": " + message, exitCode, bug);
  }

  public void print(PrintWriter err) {
    err.println("bellows: " + Display.printable(message));
    if (bug != null) {
      bug.printStackTrace(err);
    }
  }
}
