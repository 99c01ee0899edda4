package dev.bellows.core.internal.formats.model;

import static dev.bellows.core.internal.formats.model.LinearModel.quoted;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.OrderedNames;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.model.LinearModel.Constraint;
import dev.bellows.core.internal.formats.model.LinearModel.Variable;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads a linear program in MPS. A line is split at its blanks, or by the columns of the fixed form
 * if that makes no sense.
 */
public final class MpsReader {
  private static final int MAX_LINE = 1 << 14;
  private static final String MARKER = "'MARKER'";
  private static final Set<String> SECTIONS =
      Set.of("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA");

  /** The sections whose title may have a value beside it. */
  private static final Pattern WITH_VALUE =
      Pattern.compile("NAME|OBJSENSE|OBJNAME|QCMATRIX|QSECTION|CSECTION");

  private static final Set<String> WITHOUT_VALUE = Set.of("BV", "FR", "MI", "PL");

  private final TextScanner text;
  private final LinearModel model;
  private final OrderedNames rows;

  /** N, L, G or E for each row. */
  private final StringBuilder types = new StringBuilder();

  /** A row's range counts from its right-hand side, which may come later. */
  private final Map<Integer, BigDecimal> ranges = new HashMap<>();

  private final Map<String, String> vectors = new HashMap<>();
  private String section = "";
  private String objectiveName = "";
  private int objective = -1;
  private boolean hasSense;
  private boolean integers;

  private MpsReader(TextScanner text, Reading reading) {
    this.text = text;
    model = new LinearModel(reading);
    rows = new OrderedNames(reading);
  }

  public static GraphFile read(TextScanner text, Reading reading) throws IOException {
    MpsReader reader = new MpsReader(text, reading);
    for (byte[] line = new byte[MAX_LINE + 1]; !text.atEnd(); text.nextLine()) {
      reader.readLine(new String(line, 0, text.copyRestOfLine(line, 0), ISO_8859_1));
    }
    if (!reader.section.equals("ENDATA")) {
      throw text.fileError("the file ends without ENDATA; it looks truncated");
    } else if (reader.objective < 0 && !reader.objectiveName.isEmpty()) {
      throw text.fileError("no row of type N is called " + quoted(reader.objectiveName));
    }
    reader.ranges.forEach(reader::widen);
    return ModelPacking.of(reader.model);
  }

  private void readLine(String line) throws IOException {
    List<String> fields = MpsFields.free(line);
    if (fields.isEmpty() || line.startsWith("*") || fields.get(0).equals("*")) {
      // PuLP says it in a comment only.
      model.maximizes |= !hasSense && line.strip().equalsIgnoreCase("*SENSE:Maximize");
    } else if (section.equals("ENDATA")) {
      throw text.error("text follows ENDATA");
    } else if (isTitle(line, fields)) {
      section = upper(fields.get(0));
      if (fields.size() > 1 && !section.equals("NAME")) {
        readFields(fields.subList(1, fields.size()));
      }
    } else {
      readFields(fit(fields) ? fields : MpsFields.fixed(line).filter(this::fit).orElse(fields));
    }
  }

  private boolean isTitle(String line, List<String> fields) {
    boolean indented = line.charAt(0) <= ' ';
    if (fields.size() > 1 && indented && !section.isEmpty()) {
      return false;
    }
    String word = upper(fields.get(0));
    boolean awaited = section.equals("OBJSENSE") && word.matches("(MAX|MIN).*");
    return WITH_VALUE.matcher(word).matches()
        || (fields.size() == 1 && (SECTIONS.contains(word) || (!indented && !awaited)));
  }

  /** Returns whether there are as many as the section needs, with known names where they belong. */
  private boolean fit(List<String> fields) {
    int size = fields.size();
    return switch (section) {
      case "ROWS", "LAZYCONS", "USERCUTS" -> size == 2;
      case "COLUMNS" -> size > 2 && (fields.get(1).equals(MARKER) || arePairs(fields, 1));
      case "RHS", "RANGES" -> size > 1 && arePairs(fields, size % 2);
      case "BOUNDS" -> size > 1 && size < 5 && model.names.find(fields.get(column(fields))) >= 0;
      default -> true;
    };
  }

  private boolean arePairs(List<String> fields, int from) {
    int end = endOfPairs(fields, from);
    return (end == from + 2 || (end == from + 4 && rows.find(fields.get(from + 2)) >= 0))
        && rows.find(fields.get(from)) >= 0;
  }

  /** In place of the second pair, a dollar starts a comment. */
  private int endOfPairs(List<String> fields, int from) {
    return fields.size() > from + 2
            && fields.get(from + 2).startsWith("$")
            && rows.find(fields.get(from + 2)) < 0
        ? from + 2
        : fields.size();
  }

  private void readFields(List<String> fields) throws IOException {
    switch (section) {
      case "OBJSENSE" -> {
        if (!upper(fields.get(0)).matches("(MAX|MIN)(IMI[SZ]E)?")) {
          throw text.error("the sense " + quoted(fields.get(0)) + " is neither MAX nor MIN");
        }
        model.maximizes = upper(fields.get(0)).startsWith("MAX");
        hasSense = true;
      }
      case "OBJNAME" -> objectiveName = String.join(" ", fields);
      case "ROWS", "LAZYCONS", "USERCUTS" -> readRow(fields);
      case "COLUMNS" -> readColumn(fields);
      case "RHS", "RANGES" -> readSides(fields);
      case "BOUNDS" -> readBound(fields);
      case "", "NAME" -> throw malformed(fields, "a section such as ROWS");
      case "SOS", "SETS" -> throw refusal(fields, "is a special ordered set (SOS)");
      case "INDICATORS" -> throw refusal(fields, "is an indicator constraint");
      case "QUADOBJ", "QMATRIX", "QCMATRIX", "QSECTION" -> throw refusal(fields, "is quadratic");
      default -> throw refusal(fields, "is in the section " + quoted(section));
    }
  }

  private void readRow(List<String> fields) throws IOException {
    String type = upper(fields.get(0));
    if (fields.size() != 2 || type.length() != 1 || !"NLGE".contains(type)) {
      throw malformed(fields, "N, L, G or E, and a name");
    }
    String name = fields.get(1);
    int row = rows.of(name, text.line());
    if (row < types.length()) {
      throw text.error("there are two rows called " + quoted(name));
    }
    types.append(type);
    model.addConstraint(name, text.line());
    setSide(row, BigDecimal.ZERO);
    if (type.equals("N")) {
      if (objective < 0 && (objectiveName.isEmpty() || objectiveName.equals(name))) {
        objective = row;
      } else {
        model.reading.warn("passed over the rows of type N other than the objective");
      }
    }
  }

  private void readColumn(List<String> fields) throws IOException {
    if (fields.size() > 2 && fields.contains(MARKER)) {
      String kind = fields.get(fields.size() - 1);
      if (!kind.equals("'INTORG'") && !kind.equals("'INTEND'")) {
        throw refusal(fields, "marks no integers");
      }
      integers = kind.equals("'INTORG'");
      return;
    }
    int end = endOfPairs(fields, 1);
    if (end != 3 && end != 5) {
      throw malformed(fields, "a variable, and one or two rows with values");
    }
    int variable = model.variable(fields.get(0), text.line());
    model.variables.get(variable).integer |= integers;
    for (int i = 1; i < end; i += 2) {
      int row = row(fields.get(i));
      BigDecimal value = model.number(fields.get(i + 1), text.line());
      if (row == objective) {
        model.addCost(variable, value);
      } else {
        model.addTerm(row, variable, value);
      }
    }
  }

  private void readSides(List<String> fields) throws IOException {
    if (fields.size() < 2 || fields.size() > 5) {
      throw malformed(fields, "one or two rows with values");
    } else if (fields.size() % 2 == 1) {
      requireOneVector(fields.get(0));
    }
    for (int i = fields.size() % 2; i < fields.size(); i += 2) {
      int row = row(fields.get(i));
      BigDecimal value = model.bound(fields.get(i + 1), text.line());
      if (section.equals("RANGES")) {
        ranges.put(row, value);
      } else if (row == objective) {
        model.addConstant(value.negate(), text.line());
      } else {
        setSide(row, value);
      }
    }
  }

  private void setSide(int row, BigDecimal value) {
    Constraint constraint = model.constraints.get(row);
    char type = types.charAt(row);
    constraint.lower = type == 'G' || type == 'E' ? value : constraint.lower;
    constraint.upper = type == 'L' || type == 'E' ? value : constraint.upper;
  }

  private void widen(int row, BigDecimal range) {
    Constraint constraint = model.constraints.get(row);
    char type = types.charAt(row);
    if (type == 'L' || (type == 'E' && range.signum() < 0)) {
      constraint.lower = constraint.upper.subtract(range.abs());
    } else if (type != 'N') {
      constraint.upper = constraint.lower.add(range.abs());
    }
  }

  /** Returns the place of the variable in a bound, which may lack the name of its vector. */
  private int column(List<String> fields) {
    boolean named =
        fields.size() > 3
            || (fields.size() == 3
                && WITHOUT_VALUE.contains(upper(fields.get(0)))
                && model.names.find(fields.get(2)) >= 0);
    return named ? 2 : 1;
  }

  private void readBound(List<String> fields) throws IOException {
    String type = upper(fields.get(0));
    int place = column(fields);
    if (!fit(fields) || (!WITHOUT_VALUE.contains(type) && fields.size() != place + 2)) {
      throw malformed(fields, "a kind of bound, a variable of COLUMNS and a value");
    } else if (place == 2) {
      requireOneVector(fields.get(1));
    }
    Variable variable = model.variables.get(model.names.find(fields.get(place)));
    BigDecimal value =
        WITHOUT_VALUE.contains(type)
            ? BigDecimal.ZERO
            : model.bound(fields.get(place + 1), text.line());
    variable.line = text.line();
    variable.integer |= type.equals("BV") || type.equals("LI") || type.equals("UI");
    switch (type) {
      case "BV" -> {
        variable.lower = BigDecimal.ZERO;
        variable.upper = BigDecimal.ONE;
      }
      case "LO", "LI" -> variable.lower = value;
      case "UP", "UI" -> variable.upper = value;
      case "MI" -> variable.lower = LinearModel.MINUS_INFINITY;
      case "PL" -> variable.upper = LinearModel.INFINITY;
      case "FX", "FR" -> {
        variable.lower = type.equals("FX") ? value : LinearModel.MINUS_INFINITY;
        variable.upper = type.equals("FX") ? value : LinearModel.INFINITY;
      }
      case "SC", "SI" -> throw refusal(List.of(fields.get(place)), "is semi-continuous");
      default -> throw malformed(fields, "a kind of bound such as UP or BV");
    }
  }

  /** Solvers differ in which of several they take. */
  private void requireOneVector(String name) throws BadInputException {
    String first = vectors.computeIfAbsent(section, any -> name);
    if (!first.equals(name)) {
      throw text.error(
          "%s has two vectors, %s and %s; keep one"
              .formatted(section, quoted(first), quoted(name)));
    }
  }

  private int row(String name) throws BadInputException {
    int row = rows.find(name);
    if (row < 0) {
      throw text.error("ROWS has no row " + quoted(name));
    }
    return row;
  }

  private BadInputException malformed(List<String> fields, String wanted) {
    return text.error("expected " + wanted + ", but found " + quoted(String.join(" ", fields)));
  }

  private BadInputException refusal(List<String> fields, String fault) {
    return model.beyondPacking(text.line(), quoted(String.join(" ", fields)) + " " + fault);
  }

  private static String upper(String word) {
    return word.toUpperCase(Locale.ROOT);
  }
}
