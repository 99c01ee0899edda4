package dev.bellows.cli.internal;

import java.util.List;
import picocli.CommandLine.ExitCode;

/**
 * Runs the short commands once, so that {@code bin/bellows} learns which classes to archive. The
 * graph leaves a kernel, for the solvers' classes to load too, but one too small to call for
 * CP-SAT. The sparse one brings in the engines for equal weights, and a search on several threads.
 */
public final class Rehearsal {
  private static final List<String> COMMANDS =
      List.of(
          "generate gnm --vertices 70 --edges 500 --output graph.gz",
          "reduce graph.gz --kernel kernel --trace trace --max-cycles 5",
          "solve kernel --output kernel.sol --reduce-time 0 --time-limit 5",
          "lift trace kernel.sol --output lifted.sol",
          "solve graph.gz --output solved.sol --time-limit 5 --json",
          "verify graph.gz solved.sol",
          "solve graph.gz --certificate proof --time-limit 5",
          "check graph.gz proof",
          "generate gnm --vertices 150 --edges 700 --random-weights unit --output sparse.graph",
          "solve sparse.graph --time-limit 0.6 --engines=-cp-sat");

  private Rehearsal() {}

  /** Writes its files into the working directory. */
  public static void main(String[] args) {
    for (String command : COMMANDS) {
      String[] words = command.split(" ", -1);
      int exitCode = RootCommand.commandLine(words).execute(words);
      if (exitCode != ExitCode.OK) {
        System.exit(exitCode);
      }
    }
    System.exit(ExitCode.OK);
  }
}
