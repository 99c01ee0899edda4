package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sample of one column.
 *
 * @param heading null if the table has no header
 * @param numbered whether its heading is numbered as those of two others are
 */
record Column(
    int index,
    @Nullable String heading,
    List<String> cells,
    Set<String> values,
    Kind kind,
    boolean numbered) {
  private static final Pattern DIGITS = Pattern.compile("\\d++");

  /** How its values are written. */
  enum Kind {
    WHOLE,
    DECIMAL,
    /** As NetworkX writes them after an edge. */
    ATTRIBUTES,
    WORDS
  }

  static Column of(int index, List<String> headings, List<Line> rows) {
    List<String> cells = Table.column(rows, index);
    Set<String> values = new HashSet<>(cells);
    values.remove("");
    Kind kind =
        values.stream().allMatch(Cells::isWhole)
            ? Kind.WHOLE
            : values.stream().allMatch(Cells::isNumber)
                ? Kind.DECIMAL
                : values.stream().allMatch(cell -> cell.startsWith("{"))
                    ? Kind.ATTRIBUTES
                    : Kind.WORDS;
    return new Column(
        index,
        headings.isEmpty() ? null : index < headings.size() ? headings.get(index) : "",
        cells,
        values,
        kind,
        index < headings.size() && Headings.isInSeries(headings.get(index), headings));
  }

  boolean numeric() {
    return kind == Kind.WHOLE || kind == Kind.DECIMAL;
  }

  boolean isCalled(Predicate<String> test) {
    return heading != null && test.test(heading);
  }

  boolean isTwinOf(Column other) {
    return heading != null && !numbered && other.isCalled(twin -> Headings.areTwins(heading, twin));
  }

  boolean isDistinct() {
    return values.size() == cells.size();
  }

  boolean countsUp() {
    return Table.countUp(cells);
  }

  boolean isConstant() {
    return values.size() <= 1 && cells.size() > 2;
  }

  boolean hasFractions() {
    return kind == Kind.DECIMAL && values.stream().anyMatch(Cells::isFraction);
  }

  long shared(Column other) {
    return values.stream().filter(other.values::contains).count();
  }

  /** Returns the rows in which the two have the same value. */
  long loops(Column other) {
    return IntStream.range(0, cells.size())
        .filter(row -> cells.get(row).equals(other.cells.get(row)))
        .count();
  }

  /**
   * Returns whether the two hold the same ids, as ends do. Small whole numbers, such as weights and
   * counts, meet by chance, but then do so within rows too.
   */
  boolean pairsWith(Column other) {
    long shared = shared(other);
    long all = values.size() + other.values.size() - shared;
    if (shared == 0
        || all < 3
        || cells.contains("")
        || other.cells.contains("")
        || kind == Kind.ATTRIBUTES) {
      return false;
    }
    if (kind == Kind.WHOLE && other.kind == Kind.WHOLE) {
      return shared > 2
          && 4 * shared >= all
          && 25 * loops(other) <= cells.size()
          && !other.countsUp();
    }
    return numeric() == other.numeric()
        && 4 * loops(other) <= cells.size()
        && (!numeric() || 5 * shared >= all);
  }

  /** Like {@link #pairsWith}, but beyond chance. */
  boolean clearlyPairsWith(Column other) {
    long shared = shared(other);
    return pairsWith(other)
        && (kind != Kind.WHOLE
            || (shared > 5
                && 50 * loops(other) <= cells.size()
                && 7 * shared >= 2L * (values.size() + other.values.size())));
  }

  /**
   * Returns whether the two cannot be ids of one series: of different kinds, or its own all higher.
   */
  boolean isApartFrom(Column other) {
    return kind != other.kind
        || (numeric()
            ? numbers().min().orElse(0) > other.numbers().max().orElse(0)
            : isSerial() && !other.isSerial() && shared(other) == 0);
  }

  /** Returns whether its cells differ only in a number that rises, as those of a key do. */
  boolean isSerial() {
    return cells.stream().map(cell -> DIGITS.matcher(cell).replaceFirst("")).distinct().count() == 1
        && isDistinct()
        && cells.equals(
            cells.stream()
                .sorted(
                    Comparator.comparingInt(String::length)
                        .thenComparing(Comparator.naturalOrder()))
                .toList());
  }

  private DoubleStream numbers() {
    return values.stream().mapToDouble(cell -> Double.parseDouble(cell.replace(',', '.')));
  }
}
