package dev.bellows.cli.internal;

import dev.bellows.cli.internal.console.Failure;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.flags.IdleFlags;
import java.io.PrintWriter;
import org.apache.kafka.common.config.ConfigException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IExecutionStrategy;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Ends a command that is misused or fails, with a message and an exit code, and warns of idle
 * flags.
 */
final class Failures
    implements IExecutionStrategy, IParameterExceptionHandler, IExecutionExceptionHandler {
  @Override
  public int execute(ParseResult parsed) {
    for (ParseResult command : parsed.subcommands()) {
      PrintWriter err = command.commandSpec().commandLine().getErr();
      for (String warning : IdleFlags.in(command).values()) {
        err.println(Output.WARNING + warning);
      }
    }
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
    new Failure(String.valueOf(fault.getMessage()), ExitCode.USAGE, null).print(err);
    UnmatchedArgumentException.printSuggestions(fault, err);
    err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  @Override
  public int handleExecutionException(Exception fault, CommandLine command, ParseResult parsed) {
    return report(fault, command);
  }

  private static int report(Throwable fault, CommandLine command) {
    // Consumers are made long after the flags were read, and only they check their properties.
    Failure failure =
        fault instanceof ConfigException
            ? new Failure(
                "a Kafka client property is wrong: " + fault.getMessage(), ExitCode.USAGE, null)
            : Failure.of(fault);
    failure.print(command.getErr());
    return failure.exitCode();
  }
}
