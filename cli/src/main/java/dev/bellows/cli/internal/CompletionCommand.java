package dev.bellows.cli.internal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Spec;

/** Derives the shell's completion from the commands, so that it cannot fall behind them. */
@Command(
    name = "completion",
    description = {
      "Print the completion script for Bash and Zsh.",
      "To use it: source <(bellows completion)"
    })
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    // The command line that is running knows this command alone.
    CommandLine all = RootCommand.commandLine();
    all.getSubcommands().values().forEach(command -> adaptChoices(command.getCommandSpec()));
    PrintWriter out = spec.commandLine().getOut();
    out.print(AutoComplete.bash(spec.root().name(), all));
    out.flush();
  }

  private static void adaptChoices(CommandSpec command) {
    for (ArgSpec argument : List.copyOf(command.args())) {
      if (argument.completionCandidates() == null || argument.group() != null) {
        continue;
      }
      // Enums offer their constants, but the help and the manual spell them in lower case.
      List<String> choices = new ArrayList<>();
      argument.completionCandidates().forEach(name -> choices.add(name.toLowerCase(Locale.ROOT)));
      command.remove(argument);
      if (argument instanceof OptionSpec option) {
        // The script keeps an option's choices under its label, which two options may share.
        command.add(
            option.toBuilder()
                .paramLabel(option.longestName())
                .completionCandidates(choices)
                .build());
      } else if (argument instanceof PositionalParamSpec parameter) {
        command.add(parameter.toBuilder().completionCandidates(choices).build());
      }
    }
  }
}
