package dev.bellows.cli.internal;

import dev.bellows.core.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IExecutionStrategy;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what goes wrong into a message and an exit code. Only a bug gets a stack trace. */
final class Failures
    implements IExecutionStrategy, IParameterExceptionHandler, IExecutionExceptionHandler {
  @Override
  public int execute(ParseResult parsed) {
    try {
      return new RunLast().execute(parsed);
    } catch (OutOfMemoryError e) {
      return report(e, parsed.commandSpec().commandLine());
    }
  }

  @Override
  public int handleParseException(ParameterException fault, String[] args) {
    CommandLine command = fault.getCommandLine();
    PrintWriter err = command.getErr();
    if (command.getParent() == null && !(fault instanceof UnmatchedArgumentException)) {
      command.usage(err);
      return ExitCode.USAGE;
    }
    print(command, fault.getMessage());
    UnmatchedArgumentException.printSuggestions(fault, err);
    err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  @Override
  public int handleExecutionException(Exception fault, CommandLine command, ParseResult parsed) {
    return report(fault, command);
  }

  private static int report(Throwable fault, CommandLine command) {
    // A worker thread's failure arrives wrapped.
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        print(
            command,
            "out of memory with a heap of %s MB (%s); give it more, as in JAVA_OPTS=-Xmx16g"
                .formatted(Runtime.getRuntime().maxMemory() >> 20, cause.getMessage()));
        return ExitCode.SOFTWARE;
      }
    }
    Throwable cause = fault instanceof UncheckedIOException e ? e.getCause() : fault;
    if (cause instanceof BadInputException || cause instanceof UsageException) {
      print(command, cause.getMessage());
      return ExitCode.USAGE;
    }
    if (cause instanceof IOException) {
      print(command, cause.getMessage());
    } else {
      print(command, "internal error: " + fault);
      fault.printStackTrace(command.getErr());
    }
    return ExitCode.SOFTWARE;
  }

  private static void print(CommandLine command, @Nullable String message) {
    command.getErr().println("bellows: " + Output.printable(String.valueOf(message)));
  }
}
