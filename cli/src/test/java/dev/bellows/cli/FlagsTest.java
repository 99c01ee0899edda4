package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.internal.RootCommand;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class FlagsTest {
  /** Each of these means different things in different commands, or takes a list in one. */
  private static final Map<String, Integer> HOMONYMS =
      Map.of(
          "--output",
          2,
          "--out",
          3,
          "--time-limit",
          3,
          "--seed",
          2,
          "--preset",
          2,
          "--threads",
          2,
          "--solver",
          2,
          "--certificate",
          4,
          "--kernel",
          2,
          "--certificate-mb",
          2);

  @Test
  void eachFlagIsDeclaredOnce() {
    Map<String, Set<Object>> declarations = new TreeMap<>();
    for (CommandLine command : RootCommand.commandLine().getSubcommands().values()) {
      for (OptionSpec option : command.getCommandSpec().options()) {
        declarations
            .computeIfAbsent(option.longestName(), name -> new HashSet<>())
            .add(option.userObject());
      }
    }
    assertThat(declarations)
        .containsKeys("--stats", "--bootstrap-servers")
        .allSatisfy(
            (name, fields) -> assertThat(fields).as(name).hasSize(HOMONYMS.getOrDefault(name, 1)));
  }
}
