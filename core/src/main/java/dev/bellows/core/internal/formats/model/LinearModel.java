package dev.bellows.core.internal.formats.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.OrderedNames;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A linear program as an LP or MPS file states it, in exact numbers. Names and other text have one
 * character for each byte.
 */
final class LinearModel {
  /** Beyond any number that can be written. */
  static final BigDecimal INFINITY = BigDecimal.ONE.scaleByPowerOfTen(1_000);

  static final BigDecimal MINUS_INFINITY = INFINITY.negate();
  static final Pattern INFINITE = Pattern.compile("(?i)[-+]?inf(inity)?");

  /** Nearly all coefficients are a few spellings of 1, which are parsed and kept once. */
  private static final int MOST_KEPT = 1 << 10;

  private static final int BYTES_PER_CONSTRAINT = 200;

  /** What bounds a variable or a row. */
  static class Range {
    long line;
    BigDecimal lower = MINUS_INFINITY;
    BigDecimal upper = INFINITY;

    boolean isFixed() {
      return lower.compareTo(upper) == 0;
    }
  }

  static final class Variable extends Range {
    BigDecimal cost = BigDecimal.ZERO;
    boolean integer;

    /** Whether it is declared so, which holds beside any other bounds. */
    boolean binary;
  }

  static final class Constraint extends Range {
    final String name;

    Constraint(String name) {
      this.name = name;
    }
  }

  final Reading reading;
  final OrderedNames names;
  final List<Variable> variables = new ArrayList<>();
  final List<Constraint> constraints = new ArrayList<>();

  // The terms of all constraints, in any order. A variable may have several in one.
  final IntArrayList termRows = new IntArrayList();
  final IntArrayList termVariables = new IntArrayList();
  final List<BigDecimal> coefficients = new ArrayList<>();

  boolean maximizes;
  BigDecimal constant = BigDecimal.ZERO;
  long constantLine;

  private final Map<String, BigDecimal> numbers = new HashMap<>();

  LinearModel(Reading reading) {
    this.reading = reading;
    names = new OrderedNames(reading);
  }

  /** Returns the number of a variable. A new one is continuous, and not negative. */
  int variable(String name, long line) throws IOException {
    int number = names.of(name, line);
    if (number == variables.size()) {
      Variable variable = new Variable();
      variable.line = line;
      variable.lower = BigDecimal.ZERO;
      variables.add(variable);
    }
    return number;
  }

  /** Adds a constraint without bounds. It has the next number. */
  Constraint addConstraint(String name, long line) throws BadInputException {
    Constraint constraint = new Constraint(decoded(name));
    constraint.line = line;
    constraints.add(constraint);
    reading.checkRoom(
        "the model", constraints.size(), (long) BYTES_PER_CONSTRAINT * constraints.size());
    return constraint;
  }

  void addTerm(int row, int variable, BigDecimal coefficient) throws IOException {
    termRows.add(row);
    termVariables.add(variable);
    coefficients.add(coefficient);
    if (termRows.size() % Reading.CHECK_INTERVAL == 0) {
      reading.checkEntries(variables.size(), termRows.size());
    }
  }

  void addCost(int variable, BigDecimal cost) {
    variables.get(variable).cost = variables.get(variable).cost.add(cost);
  }

  void addConstant(BigDecimal value, long line) {
    if (value.signum() != 0) {
      constant = constant.add(value);
      constantLine = line;
    }
  }

  /** Reads a number that may be infinite. */
  BigDecimal bound(String text, long line) throws BadInputException {
    if (!numbers.containsKey(text) && INFINITE.matcher(text).matches()) {
      return text.startsWith("-") ? MINUS_INFINITY : INFINITY;
    }
    return number(text, line);
  }

  BigDecimal number(String text, long line) throws BadInputException {
    BigDecimal number = numbers.get(text);
    if (number == null) {
      try {
        number = WeightColumn.parse(text);
      } catch (NumberFormatException e) {
        throw reading.error(line, "the value " + quoted(text) + " " + e.getMessage());
      }
      if (numbers.size() == MOST_KEPT) {
        numbers.clear();
      }
      numbers.put(text, number);
    }
    return number;
  }

  /** Returns the refusal of something that no set packing has. */
  BadInputException beyondPacking(long line, String fault) {
    return reading.error(
        line, fault + "; only binary variables and rows that allow at most one can be read");
  }

  static String quoted(String text) {
    return TextScanner.quoted(decoded(text));
  }

  private static String decoded(String text) {
    String decoded = new String(text.getBytes(ISO_8859_1), UTF_8);
    return decoded.indexOf('\ufffd') < 0 ? decoded : text;
  }
}
