package dev.bellows.solvers.internal.external;

import dev.bellows.core.io.SolutionFormat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The keys of one configured solver. A bad one throws {@link IllegalArgumentException}. */
final class SolverEntry {
  private static final List<String> KEYS =
      List.of(
          "program",
          "arguments",
          "format",
          "max-weight",
          "max-total-weight",
          "max-output-mb",
          "overtime-seconds",
          "trusted",
          "optimal-if",
          "optimal-unless",
          "bound");
  private static final long DEFAULT_OUTPUT_MB = 32;
  private static final long MB = 1_000_000;

  private final Map<String, String> values;

  SolverEntry(Map<String, String> values) {
    for (String key : values.keySet()) {
      if (!KEYS.contains(key)) {
        throw new IllegalArgumentException(
            "unknown key '" + key + "'; choose from template, " + String.join(", ", KEYS));
      }
    }
    this.values = values;
  }

  ProgramSolver solver(String name, Path configFile) {
    return new ProgramSolver(
        name,
        new CommandTemplate(program(configFile), required("arguments")),
        either("format", required("format"), "bits", "ids")
            ? SolutionFormat.BITS
            : SolutionFormat.IDS,
        claims(),
        new ProgramSolver.Limits(
            number("max-weight", Long.MAX_VALUE, Long.MAX_VALUE),
            number("max-total-weight", Long.MAX_VALUE, Long.MAX_VALUE),
            number("max-output-mb", DEFAULT_OUTPUT_MB, Integer.MAX_VALUE) * MB,
            Duration.ofSeconds(number("overtime-seconds", 0, Integer.MAX_VALUE))));
  }

  private Path program(Path configFile) {
    String given = required("program");
    Path beside = configFile.toAbsolutePath().resolveSibling(given);
    return Optional.of(beside)
        .filter(Executables::isProgram)
        .or(() -> given.contains("/") ? Optional.empty() : Executables.onPath(given))
        .orElseThrow(() -> new IllegalArgumentException(beside + " is not an executable file"));
  }

  private Claims claims() {
    Pattern bound = pattern("bound");
    if (bound != null && bound.matcher("").groupCount() == 0) {
      throw new IllegalArgumentException("bound needs a group in brackets for the number");
    }
    Claims claims = new Claims(pattern("optimal-if"), pattern("optimal-unless"), bound);
    return either("trusted", values.getOrDefault("trusted", "false"), "true", "false")
        ? claims
        : Claims.NONE;
  }

  private String required(String key) {
    String value = values.get(key);
    if (value == null) {
      throw new IllegalArgumentException("the key '" + key + "' is missing");
    }
    return value;
  }

  private static boolean either(String key, String value, String first, String second) {
    if (!value.equals(first) && !value.equals(second)) {
      throw new IllegalArgumentException(
          "%s must be %s or %s, not '%s'".formatted(key, first, second, value));
    }
    return value.equals(first);
  }

  private long number(String key, long otherwise, long most) {
    String value = values.getOrDefault(key, Long.toString(otherwise));
    String refusal = "%s must be a whole number from 0 to %s, not '%s'".formatted(key, most, value);
    long number;
    try {
      number = Long.parseLong(value);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(refusal, e);
    }
    if (number < 0 || number > most) {
      throw new IllegalArgumentException(refusal);
    }
    return number;
  }

  private @Nullable Pattern pattern(String key) {
    String value = values.getOrDefault(key, "");
    try {
      return value.isEmpty() ? null : Pattern.compile(value);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          key + " is not a regular expression: " + e.getDescription(), e);
    }
  }
}
