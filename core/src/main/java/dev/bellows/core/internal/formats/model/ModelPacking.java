package dev.bellows.core.internal.formats.model;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Buckets;
import dev.bellows.core.internal.formats.builder.Packing;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.model.LinearModel.Constraint;
import dev.bellows.core.internal.formats.model.LinearModel.Variable;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Turns a linear program into the set packing with just the same solutions, or says why there is
 * none. Rows are judged as if all variables were binary, which the end confirms.
 */
final class ModelPacking {
  private static final BigDecimal TWO = BigDecimal.valueOf(2);

  /** The variables by which Pyomo, Gurobi and PuLP write constants, and what they are fixed at. */
  private static final Map<String, BigDecimal> STAND_INS =
      Map.of("ONE_VAR_CONSTANT", ONE, "Constant", ONE, "__dummy", ZERO);

  /** So many digits survive the way through a double, which takes up to 17 to print. */
  private static final MathContext TYPED_DIGITS = new MathContext(15);

  private static final int DOUBLE_DIGITS = 17;

  private final LinearModel model;
  private final Reading reading;
  private final Packing packing;
  private final Buckets termsByRow;

  /** For each variable, or -1 for a stand-in. */
  private final int[] vertexOf;

  /** The variables that their bounds fix. */
  private final BitSet fixed = new BitSet();

  /** The variables that nothing has held below 2 so far. */
  private final BitSet unlimited = new BitSet();

  private record Term(int variable, BigDecimal coefficient) {}

  private ModelPacking(LinearModel model) {
    this.model = model;
    reading = model.reading;
    packing = new Packing(reading);
    termsByRow = new Buckets(model.termRows, model.constraints.size());
    vertexOf = new int[model.variables.size()];
  }

  static GraphFile of(LinearModel model) throws IOException {
    return new ModelPacking(model).build();
  }

  private void takeOutConstants() throws BadInputException {
    STAND_INS.forEach((name, value) -> takeAsConstant(model.names.find(name), value));
    // Pyomo's may also have a name like any other, but then counts only in the objective.
    BitSet inRows = new BitSet();
    IntStream.range(0, model.coefficients.size())
        .filter(term -> model.coefficients.get(term).signum() != 0)
        .forEach(term -> inRows.set(model.termVariables.getInt(term)));
    kept()
        .filter(variable -> !inRows.get(variable) && model.variables.get(variable).isFixed())
        .forEach(variable -> takeAsConstant(variable, ONE));
    if (model.constant.signum() != 0) {
      throw reading.error(
          model.constantLine,
          "the objective has the constant %s, which the weight of a set cannot hold; leave it out, and add it to the result"
              .formatted(shown(model.constant)));
    }
  }

  private GraphFile build() throws IOException {
    takeOutConstants();
    int vertices = 0;
    for (int variable = 0; variable < vertexOf.length; variable++) {
      if (vertexOf[variable] >= 0) {
        vertexOf[variable] = vertices++;
        checkBounds(variable);
      }
    }
    for (int row = 0; row < model.constraints.size(); row++) {
      addRow(row);
    }
    if (!unlimited.isEmpty()) {
      throw refusal(unlimited.nextSetBit(0), "is an integer that no bound or row holds below 2");
    }
    return packing.build(
        vertices, model.names.ids(kept()), weights(), row -> model.constraints.get(row).name);
  }

  private IntStream kept() {
    return IntStream.range(0, vertexOf.length).filter(variable -> vertexOf[variable] >= 0);
  }

  private void takeAsConstant(int number, BigDecimal value) {
    if (number < 0) {
      return;
    }
    Variable variable = model.variables.get(number);
    if (!variable.integer
        && variable.lower.compareTo(value) <= 0
        && variable.upper.compareTo(value) >= 0
        && (variable.isFixed()
            || IntStream.range(0, model.constraints.size())
                .anyMatch(row -> fixes(row, number, value)))) {
      variable.lower = value;
      vertexOf[number] = -1;
      fixed.set(number);
      model.addConstant(variable.cost.multiply(value), variable.line);
    }
  }

  private boolean fixes(int row, int variable, BigDecimal value) {
    Constraint constraint = model.constraints.get(row);
    return constraint.isFixed()
        && constraint.upper.compareTo(value) == 0
        && terms(row).equals(List.of(new Term(variable, ONE)));
  }

  private void checkBounds(int number) throws BadInputException {
    Variable variable = model.variables.get(number);
    if (variable.lower.signum() > 0) {
      throw refusal(
          number,
          (variable.isFixed() ? "is fixed at " : "must be at least ") + shown(variable.lower));
    } else if (!variable.integer && !variable.isFixed()) {
      throw refusal(number, "is continuous");
    } else if (variable.upper.signum() < 0
        || (!variable.binary && variable.lower.compareTo(ONE.negate()) <= 0)) {
      throw refusal(number, "has a negative bound");
    } else if (variable.upper.compareTo(ONE) < 0) {
      variable.lower = ZERO;
      fixed.set(number);
      packing.keepOut(vertexOf[number], "bound in line " + variable.line);
    } else if (!variable.binary && variable.upper.compareTo(TWO) >= 0) {
      unlimited.set(number);
    }
  }

  /** Returns one for each variable of a row, unless its coefficients cancel. */
  private List<Term> terms(int row) {
    int[] places = termsByRow.placesOf(row);
    IntArrays.mergeSort(
        places, (a, b) -> model.termVariables.getInt(a) - model.termVariables.getInt(b));
    List<Term> terms = new ArrayList<>(places.length);
    for (int place : places) {
      int variable = model.termVariables.getInt(place);
      BigDecimal coefficient = model.coefficients.get(place);
      if (!terms.isEmpty() && terms.get(terms.size() - 1).variable() == variable) {
        coefficient = coefficient.add(terms.remove(terms.size() - 1).coefficient());
      }
      if (coefficient.signum() != 0) {
        terms.add(new Term(variable, coefficient));
      }
    }
    return terms;
  }

  private void addRow(int row) throws IOException {
    Constraint constraint = model.constraints.get(row);
    List<Term> free = new ArrayList<>();
    BigDecimal constant = ZERO;
    for (Term term : terms(row)) {
      if (fixed.get(term.variable())) {
        constant =
            constant.add(term.coefficient().multiply(model.variables.get(term.variable()).lower));
      } else {
        free.add(term);
      }
    }
    if (constraint.lower.compareTo(LinearModel.MINUS_INFINITY) > 0) {
      free.replaceAll(ModelPacking::negated);
      addAtMost(row, free, constant.subtract(constraint.lower));
      free.replaceAll(ModelPacking::negated);
    }
    if (constraint.upper.compareTo(LinearModel.INFINITY) < 0) {
      addAtMost(row, free, constraint.upper.subtract(constant));
    }
  }

  private static Term negated(Term term) {
    return new Term(term.variable(), term.coefficient().negate());
  }

  /** Adds the demand that the terms sum to {@code most} or less. */
  private void addAtMost(int row, List<Term> terms, BigDecimal most) throws IOException {
    List<Term> positive = terms.stream().filter(term -> term.coefficient().signum() > 0).toList();
    if (most.signum() < 0) {
      throw rowRefusal(
          row,
          positive.size() == terms.size() ? "cannot be met" : "demands that some variable be 1");
    } else if (positive.size() < terms.size()) {
      if (sum(positive).compareTo(most) > 0) {
        throw rowRefusal(row, "has coefficients of both signs");
      }
      return;
    }
    List<Term> fitting = new ArrayList<>();
    for (Term term : terms) {
      if (term.coefficient().multiply(TWO).compareTo(most) > 0) {
        unlimited.clear(term.variable());
      }
      if (term.coefficient().compareTo(most) > 0) {
        packing.keepOut(vertexOf[term.variable()], model.constraints.get(row).name);
      } else {
        fitting.add(term);
      }
    }
    if (sum(fitting).compareTo(most) > 0) {
      fitting.sort((a, b) -> a.coefficient().compareTo(b.coefficient()));
      if (sum(fitting.subList(0, 2)).compareTo(most) <= 0) {
        throw rowRefusal(row, "allows more than one of its variables, but not all");
      }
      for (Term term : fitting) {
        packing.add(row, vertexOf[term.variable()]);
      }
    }
  }

  private static BigDecimal sum(List<Term> terms) {
    return terms.stream().map(Term::coefficient).reduce(ZERO, BigDecimal::add);
  }

  private WeightColumn weights() {
    BigDecimal[] costs =
        kept().mapToObj(variable -> model.variables.get(variable).cost).toArray(BigDecimal[]::new);
    WeightColumn weights = new WeightColumn();
    boolean shortened = false;
    for (BigDecimal cost : costs) {
      BigDecimal typed = asTyped(cost);
      shortened |= typed.compareTo(cost) != 0;
      weights.add((model.maximizes ? typed : typed.negate()).stripTrailingZeros());
    }
    if (reading.replacesWeights()) {
      return weights;
    }
    reading.addToReadAs(
        model.maximizes ? "it maximizes" : "it minimizes, so a weight is minus the cost");
    if (shortened) {
      reading.addToReadAs("printed doubles such as 0.10000000000000001 count as 0.1");
    }
    if (!model.maximizes && Arrays.stream(costs).noneMatch(cost -> cost.signum() < 0)) {
      reading.warn(
          "it minimizes, and no cost is negative, so the empty set is best; to maximize, an MPS file needs the line OBJSENSE MAX");
    }
    return weights;
  }

  /** The noise in the last digits would make weights too long for 64 bits, and forbid a proof. */
  private static BigDecimal asTyped(BigDecimal cost) {
    BigDecimal typed = cost.round(TYPED_DIGITS);
    return cost.scale() > 0
            && cost.precision() <= DOUBLE_DIGITS
            && typed.compareTo(cost) != 0
            && typed.doubleValue() == cost.doubleValue()
        ? typed
        : cost;
  }

  private BadInputException refusal(int variable, String fault) {
    return model.beyondPacking(
        model.variables.get(variable).line,
        "variable " + model.names.quoted(variable) + " " + fault);
  }

  private BadInputException rowRefusal(int row, String fault) {
    Constraint constraint = model.constraints.get(row);
    String equation =
        constraint.isFixed() ? "is an equation (= " + shown(constraint.upper) + ") that " : "";
    return model.beyondPacking(
        constraint.line, "row " + TextScanner.quoted(constraint.name) + " " + equation + fault);
  }

  private static String shown(BigDecimal number) {
    return TextScanner.printable(number.stripTrailingZeros().toPlainString());
  }
}
