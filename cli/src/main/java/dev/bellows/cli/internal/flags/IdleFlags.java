package dev.bellows.cli.internal.flags;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Finds the input and solution flags that the other flags leave nothing to do, whatever the file.
 * Those that a particular file has no use for are the readers' to find.
 */
public final class IdleFlags {
  private static final String RANDOM_WEIGHTS = "--random-weights";
  private static final String SOLUTION_FORMAT = "--solution-format";
  private static final String WEIGHT_SEED = "--weight-seed";

  private final ParseResult parsed;
  private final Map<String, String> warnings = new LinkedHashMap<>();

  private IdleFlags(ParseResult parsed) {
    this.parsed = parsed;
  }

  /** Returns a warning for each such flag of one command, by the flag's name. */
  public static Map<String, String> in(ParseResult parsed) {
    return new IdleFlags(parsed).find();
  }

  private Map<String, String> find() {
    switch (parsed.commandSpec().name()) {
      case "up", "ingest", "monitor" -> {
        // Their flags are defaults, to which an upload may add what is missing.
        return warnings;
      }
      case "solve", "result" -> needs(SOLUTION_FORMAT, "--output");
      case "report" -> needs(SOLUTION_FORMAT, "--solutions");
      case "run" -> {
        needs(SOLUTION_FORMAT, "--out");
        yieldsTo(SOLUTION_FORMAT, "--kernel-only");
      }
      case "verify", "convert" -> {
        yieldsTo("--seed", WEIGHT_SEED);
        needs("--seed", RANDOM_WEIGHTS);
      }
      default -> {}
    }
    needs(WEIGHT_SEED, RANDOM_WEIGHTS);
    needs("--initial-solution-format", "--initial-solution");
    needs("--certificate-mb", "--certificate");
    yieldsTo("--self-loops", "--strict");
    return warnings;
  }

  private void needs(String flag, String other) {
    if (isGiven(flag) && !isGiven(other)) {
      warnings.put(flag, flag + " does nothing without " + other);
    }
  }

  private void yieldsTo(String flag, String other) {
    if (isGiven(flag) && isGiven(other)) {
      warnings.put(flag, flag + " does nothing beside " + other);
    }
  }

  private boolean isGiven(String flag) {
    OptionSpec option = parsed.matchedOption(flag);
    return option != null && !Objects.equals(option.<Object>getValue(), false);
  }
}
