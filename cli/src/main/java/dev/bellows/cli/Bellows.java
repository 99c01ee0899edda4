package dev.bellows.cli;

import dev.bellows.cli.internal.RootCommand;
import dev.bellows.cli.internal.console.Interruption;
import picocli.CommandLine.ExitCode;

/** The {@code bellows} command. */
public final class Bellows {
  private Bellows() {}

  /** Runs one command and exits: 0 done, 1 failed or not valid, 2 bad usage or bad input. */
  public static void main(String[] args) {
    Interruption.commandOwnsProcess();
    int exitCode = ExitCode.SOFTWARE;
    try {
      exitCode = RootCommand.commandLine(args).execute(args);
    } finally {
      Interruption.commandEnded(exitCode);
    }
    System.exit(exitCode);
  }
}
