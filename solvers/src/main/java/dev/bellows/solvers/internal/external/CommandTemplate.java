package dev.bellows.solvers.internal.external;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program and its arguments, in which only paths and numbers of our own are filled in. */
final class CommandTemplate {
  private static final Pattern WORD = Pattern.compile("(?:[^\\s\"]++|\"[^\"]*+\")++");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([A-Za-z_-]+)}");
  private static final List<String> NAMES =
      List.of("graph", "solution", "seconds", "whole-seconds", "seed", "threads");

  private final Path program;
  private final List<String> arguments;

  /** Splits {@code line} at white space, except between double quotes. */
  CommandTemplate(Path program, String line) {
    if (line.chars().filter(c -> c == '"').count() % 2 != 0) {
      throw new IllegalArgumentException("a double quote in the arguments is not closed");
    }
    for (MatchResult placeholder : PLACEHOLDER.matcher(line).results().toList()) {
      if (!NAMES.contains(placeholder.group(1))) {
        throw new IllegalArgumentException(
            "unknown placeholder %s; choose from %s"
                .formatted(placeholder.group(), String.join(", ", NAMES)));
      }
    }
    this.program = program;
    arguments = WORD.matcher(line).results().map(word -> word.group().replace("\"", "")).toList();
  }

  /** Returns whether the program is told this; if not, a standard stream stands in for a file. */
  boolean mentions(String placeholder) {
    return arguments.stream().anyMatch(argument -> argument.contains("{" + placeholder + "}"));
  }

  List<String> fill(Workspace files, Duration time, long seed, int threads) {
    Map<String, String> values =
        Map.of(
            "graph", files.graph().toString(),
            "solution", files.solution().toString(),
            "seconds", String.format(Locale.ROOT, "%d.%03d", time.toSeconds(), time.toMillisPart()),
            "whole-seconds", Long.toString(Math.max(1, time.toSeconds())),
            // Most programs read the seed into a C int.
            "seed", Long.toString(seed & Integer.MAX_VALUE),
            "threads", Integer.toString(threads));
    List<String> command = new ArrayList<>(List.of(program.toString()));
    for (String argument : arguments) {
      command.add(
          PLACEHOLDER
              .matcher(argument)
              .replaceAll(
                  name ->
                      Matcher.quoteReplacement(
                          Objects.requireNonNullElse(values.get(name.group(1)), name.group()))));
    }
    return command;
  }
}
