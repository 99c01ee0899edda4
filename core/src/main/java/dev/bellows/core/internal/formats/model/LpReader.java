package dev.bellows.core.internal.formats.model;

import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.model.LinearModel.Constraint;
import dev.bellows.core.internal.formats.model.LinearModel.Range;
import dev.bellows.core.internal.formats.model.LinearModel.Variable;
import dev.bellows.core.internal.formats.model.LpTokens.Kind;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.math.BigDecimal;

/** Reads a linear program in the LP format of CPLEX. */
public final class LpReader {
  private static final int OBJECTIVE = -1;

  private final LinearModel model;
  private final LpTokens tokens;

  private LpReader(TextScanner text, Reading reading) {
    model = new LinearModel(reading);
    tokens = new LpTokens(text, model);
  }

  public static GraphFile read(TextScanner text, Reading reading) throws IOException {
    LpReader reader = new LpReader(text, reading);
    reader.readObjective();
    reader.readSections();
    return ModelPacking.of(reader.model);
  }

  private void readObjective() throws IOException {
    tokens.take();
    if (tokens.kind != Kind.TITLE || !tokens.text.startsWith("m")) {
      throw tokens.unexpected("'Maximize' or 'Minimize'");
    }
    model.maximizes = tokens.take().startsWith("max");
    if (tokens.text.equals("multi") && !tokens.startsLine) {
      throw model.beyondPacking(tokens.line, "the model has several objectives");
    } else if (tokens.kind == Kind.LABEL) {
      tokens.take();
    }
    long line = tokens.line;
    model.addConstant(readSum(OBJECTIVE), line);
  }

  private void readSections() throws IOException {
    while (tokens.kind == Kind.TITLE && !tokens.text.equals("end")) {
      String title = tokens.take();
      while (tokens.kind != Kind.TITLE && tokens.kind != Kind.END) {
        switch (title) {
          case "subject to", "such that", "s.t.", "st", "st.", "lazy constraints", "user cuts" ->
              readConstraint();
          case "bound", "bounds" -> readBound();
          case "bin", "binary", "binaries" -> {
            Variable variable = readVariable();
            variable.integer = true;
            variable.binary = true;
          }
          case "gen", "general", "generals", "integer", "integers" -> readVariable().integer = true;
          case "semi", "semis", "semi -continuous" -> throw refusal("is semi-continuous");
          case "sos" -> throw refusal("is a special ordered set (SOS)");
          default -> throw refusal("is in the section '" + title + "'");
        }
      }
    }
    if (tokens.kind != Kind.TITLE) {
      throw tokens.unexpected(tokens.kind == Kind.END ? "'End'" : "a sign, or 'Subject To'");
    }
    tokens.take();
    if (tokens.kind != Kind.END) {
      throw tokens.unexpected("nothing after 'End'");
    }
  }

  private IOException refusal(String fault) {
    return model.beyondPacking(tokens.line, LinearModel.quoted(tokens.text) + " " + fault);
  }

  private void readConstraint() throws IOException {
    long line = tokens.line;
    int row = model.constraints.size();
    Constraint constraint =
        model.addConstraint(tokens.kind == Kind.LABEL ? tokens.take() : "line " + line, line);
    boolean empty = tokens.kind == Kind.RELATION;
    int terms = model.termRows.size();
    BigDecimal constant = readSum(row);
    String wanted = "";
    if (!empty && model.termRows.size() == terms) {
      // The row is a range, and that was its first end.
      wanted = readRelation(row);
      BigDecimal end = constant;
      constant = readSum(row);
      limit(constraint, mirrored(wanted), end.subtract(constant));
    }
    String relation = readRelation(row);
    BigDecimal value = readValue();
    boolean finite = value.abs().compareTo(LinearModel.INFINITY) < 0;
    if (wanted.equals("=") || !(wanted.isEmpty() || wanted.equals(relation))) {
      throw model.beyondPacking(line, nameOf(row) + " has two relations that make no range");
    }
    limit(constraint, relation, finite ? value.subtract(constant) : value);
    if (tokens.text.equals("->") || (tokens.text.equals("<") && !tokens.startsLine)) {
      throw model.beyondPacking(line, nameOf(row) + " is an indicator constraint");
    } else if (!tokens.startsLine && tokens.kind != Kind.LABEL && tokens.kind != Kind.END) {
      throw tokens.unexpected("the end of " + nameOf(row) + " after its number");
    }
  }

  /** Adds the terms to a row or to the objective, and returns the sum of the constants. */
  private BigDecimal readSum(int row) throws IOException {
    BigDecimal constant = BigDecimal.ZERO;
    for (boolean first = true;
        tokens.kind == Kind.SIGN
            || (first && (tokens.kind == Kind.NUMBER || tokens.kind == Kind.NAME));
        first = false) {
      boolean negative = readSigns();
      long line = tokens.line;
      boolean hasNumber = tokens.kind == Kind.NUMBER;
      BigDecimal factor = hasNumber ? model.number(tokens.take(), line) : BigDecimal.ONE;
      factor = negative ? factor.negate() : factor;
      if (tokens.kind == Kind.NAME) {
        int variable = model.variable(tokens.take(), line);
        if (row == OBJECTIVE) {
          model.addCost(variable, factor);
        } else {
          model.addTerm(row, variable, factor);
        }
      } else if (hasNumber) {
        constant = constant.add(factor);
      } else if (!tokens.text.equals("[")) {
        throw tokens.unexpected("a term of " + nameOf(row));
      }
    }
    if (tokens.kind == Kind.OTHER && tokens.text.matches("[\\[*^]")) {
      throw model.beyondPacking(tokens.line, nameOf(row) + " has a product or a quadratic term");
    }
    return constant;
  }

  private void readBound() throws IOException {
    long line = tokens.line;
    boolean valueFirst = tokens.kind != Kind.NAME || isInfinite();
    BigDecimal value = valueFirst ? readValue() : BigDecimal.ZERO;
    String relation = valueFirst ? mirrored(readRelation("a relation")) : "";
    Variable variable = readVariable();
    variable.line = line;
    if (valueFirst) {
      limit(variable, relation, value);
    }
    if (!valueFirst && tokens.text.equalsIgnoreCase("free")) {
      tokens.take();
      variable.lower = LinearModel.MINUS_INFINITY;
      variable.upper = LinearModel.INFINITY;
    } else if (!valueFirst || tokens.kind == Kind.RELATION) {
      limit(variable, readRelation("a relation or 'free'"), readValue());
    }
  }

  private static void limit(Range range, String relation, BigDecimal value) {
    range.lower = relation.equals("<") ? range.lower : value;
    range.upper = relation.equals(">") ? range.upper : value;
  }

  private static String mirrored(String relation) {
    return relation.equals("<") ? ">" : relation.equals(">") ? "<" : relation;
  }

  private String readRelation(int row) throws IOException {
    return tokens.kind == Kind.RELATION
        ? tokens.take()
        : readRelation("a sign or a relation in " + nameOf(row));
  }

  private String readRelation(String wanted) throws IOException {
    if (tokens.kind != Kind.RELATION) {
      throw tokens.unexpected(wanted);
    }
    return tokens.take();
  }

  private Variable readVariable() throws IOException {
    if (tokens.kind != Kind.NAME) {
      throw tokens.unexpected("a variable");
    }
    long line = tokens.line;
    return model.variables.get(model.variable(tokens.take(), line));
  }

  private BigDecimal readValue() throws IOException {
    boolean negative = readSigns();
    if (tokens.kind != Kind.NUMBER && !isInfinite()) {
      throw tokens.unexpected("a number");
    }
    long line = tokens.line;
    BigDecimal value = model.bound(tokens.take(), line);
    return negative ? value.negate() : value;
  }

  private boolean isInfinite() {
    return LinearModel.INFINITE.matcher(tokens.text).matches();
  }

  /** Returns whether they negate. */
  private boolean readSigns() throws IOException {
    boolean negative = false;
    while (tokens.kind == Kind.SIGN) {
      negative ^= tokens.take().equals("-");
    }
    return negative;
  }

  private String nameOf(int row) {
    return row == OBJECTIVE
        ? "the objective"
        : "row " + TextScanner.quoted(model.constraints.get(row).name);
  }
}
