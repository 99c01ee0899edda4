package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.io.ReadOptions;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The options that only some files have a use for. */
public enum Flag {
  COLUMNS("--columns", "is no edge list", options -> !options.columns().isEmpty()),
  HEADER("--header or --no-header", "is no edge list", options -> options.headerRow().isPresent()),
  DELIMITER("--delimiter", "is no table", options -> options.delimiter().isPresent()),
  ZERO_ENTRIES(
      "--zero-entries",
      "stores no values with its edges",
      options -> options.zeroEntriesSkipped().isPresent()),
  WEIGHT_ATTRIBUTE(
      "--weight-attribute", "has no attributes", options -> options.weightAttribute().isPresent()),
  DECIMAL_MARK(
      "--decimal-mark", "has no weights file", options -> options.decimalMark().isPresent());

  private final String warning;

  @SuppressWarnings("ImmutableEnumChecker") // They hold no state.
  private final Predicate<ReadOptions> given;

  Flag(String name, String reason, Predicate<ReadOptions> given) {
    this.warning = reason + ", so " + name + " does nothing";
    this.given = given;
  }

  /** Returns the warnings for those that were given, and not used. */
  static Stream<String> idle(ReadOptions options, Set<Flag> used) {
    return Stream.of(values())
        .filter(flag -> flag.given.test(options) && !used.contains(flag))
        .map(flag -> flag.warning);
  }
}
