package dev.bellows.cli.internal;

import java.io.PrintWriter;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Derives the shell's completion from the commands, so that it cannot fall behind them. */
@Command(
    name = "completion",
    description = {
      "Prints the completion script for Bash and Zsh.",
      "To use it: source <(bellows completion)"
    })
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    // The command line that is running knows this command alone.
    CommandLine all = RootCommand.commandLine();
    all.getSubcommands().values().forEach(command -> labelByName(command.getCommandSpec()));
    out.print(AutoComplete.bash(spec.root().name(), all));
    out.flush();
  }

  /** The script keeps an option's values under its label, which two options may share. */
  private static void labelByName(CommandSpec command) {
    for (OptionSpec option : List.copyOf(command.options())) {
      if (option.completionCandidates() != null && option.group() == null) {
        command.remove(option);
        command.addOption(option.toBuilder().paramLabel(option.longestName()).build());
      }
    }
  }
}
