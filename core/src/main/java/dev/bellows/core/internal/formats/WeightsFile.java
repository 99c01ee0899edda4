package dev.bellows.core.internal.formats;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.VertexIds;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads weights from a file of their own: one a line in the order of the vertices, or each after
 * its vertex's id. Every vertex must have one, so a file that was cut off is noticed.
 */
public final class WeightsFile {
  private static final Pattern NUMBER_ID = Pattern.compile("\\d{1,9}");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+([eE][+-]?\\d+)?");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern HEADING = Pattern.compile("(?i)(?!(nan|inf|infinity)$)\\p{L}.*");

  private final TextLines lines;
  private final int vertices;
  private final @Nullable VertexIds ids;
  private final @Nullable IdIndex index;

  /** By vertex. Numbered vertices lie at their number until it is known where numbers start. */
  private final WeightColumn weights = new WeightColumn();

  private final BitSet given = new BitSet();
  private int unnamed;
  private boolean commaMarksDecimals;
  private @Nullable BadInputException doubtfulComma;

  /** A line's last field, and all before it. */
  private record Row(@Nullable String id, String weight) {
    static Row of(String line) {
      String content = line.strip();
      int end = content.length();
      while (end > 0 && ";, \t".indexOf(content.charAt(end - 1)) >= 0) {
        end--;
      }
      content = content.substring(0, end);
      // A separator inside a quoted weight, or inside a quoted id, is none.
      int before = content.endsWith("\"") ? content.lastIndexOf('"', end - 2) : end;
      int after =
          content.startsWith("\"") && before > 0 ? content.lastIndexOf('"', before - 1) : -1;
      for (char separator : new char[] {';', '\t', ',', ' '}) {
        int at = content.lastIndexOf(separator, before);
        if (at > after) {
          return new Row(unquoted(content.substring(0, at)), unquoted(content.substring(at + 1)));
        }
      }
      return new Row(null, unquoted(content));
    }

    private static String unquoted(String field) {
      String text = field.strip();
      return text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")
          ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
          : text;
    }
  }

  private WeightsFile(TextLines lines, int vertices, @Nullable VertexIds ids) {
    this.lines = lines;
    this.vertices = vertices;
    this.ids = ids;
    index = ids == null ? null : new IdIndex(ids);
    for (int v = 0; v <= vertices; v++) {
      weights.add(0);
    }
  }

  /** Returns a weight for each vertex; {@code ids} is null if they are numbered from 1. */
  public static WeightColumn read(
      Path file, int vertices, @Nullable VertexIds ids, Consumer<String> warnings)
      throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      return new WeightsFile(new TextLines(in, file.toString()), vertices, ids).readAll();
    }
  }

  private WeightColumn readAll() throws BadInputException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      Row row = Row.of(line);
      boolean named = row.id() != null && index != null && index.find(row.id()) >= 0;
      boolean heading = given.isEmpty() && HEADING.matcher(row.weight()).matches();
      if (named || !(TextLines.isBlankOrComment(line) || row.weight().isEmpty() || heading)) {
        take(row);
      }
    }
    if (doubtfulComma != null && !commaMarksDecimals) {
      throw doubtfulComma;
    }
    return inVertexOrder();
  }

  private void take(Row row) throws BadInputException {
    String id = row.id();
    if (id == null ? unnamed == 0 && !given.isEmpty() : unnamed > 0) {
      throw lines.error("either every weight follows an id, or none does");
    }
    if (id == null && unnamed == vertices) {
      throw lines.error("there are more weights than the graph's " + vertices + " vertices");
    }
    int place = id == null ? unnamed++ : placeOf(id);
    if (given.get(place)) {
      throw lines.error("vertex " + TextLines.quoted(String.valueOf(id)) + " has a second weight");
    }
    given.set(place);
    weights.set(place, parse(row.weight()));
  }

  private int placeOf(String id) throws BadInputException {
    int place =
        index != null
            ? index.find(id)
            : NUMBER_ID.matcher(id).matches() ? Integer.parseInt(id) : -1;
    if (place < 0 || place > vertices) {
      throw lines.error("the graph has no vertex " + TextLines.quoted(id));
    }
    return place;
  }

  private BigDecimal parse(String weight) throws BadInputException {
    boolean comma = DECIMAL_COMMA.matcher(weight).matches();
    if (comma && !THOUSANDS.matcher(weight).matches()) {
      commaMarksDecimals = true;
    } else if (comma && doubtfulComma == null) {
      doubtfulComma =
          lines.error(
              "the comma in "
                  + weight
                  + " could mark decimals or thousands; write a decimal point, and no separators");
    }
    try {
      return WeightColumn.parse(comma ? weight.replace(',', '.') : weight);
    } catch (NumberFormatException e) {
      throw lines.error("the weight " + TextLines.quoted(weight) + " " + e.getMessage());
    }
  }

  private WeightColumn inVertexOrder() throws BadInputException {
    if (unnamed > 0 && ids != null && !countFromZero(ids)) {
      throw lines.fileError(
          "the graph's vertices have ids of their own, so each weight must follow its vertex's id");
    }
    if (given.get(0) && given.get(vertices) && vertices > 0) {
      throw lines.fileError(
          "has ids 0 and " + vertices + ", but the graph has only " + vertices + " vertices");
    }
    int first = ids != null || given.get(0) ? 0 : 1;
    int missing = given.nextClearBit(first);
    if (missing < first + vertices) {
      String id =
          ids != null ? ids.get(missing) : Integer.toString(missing + (unnamed > 0 ? 1 : 0));
      throw lines.fileError(
          "has weights for %s of the graph's %s vertices, and none for vertex %s"
              .formatted(given.cardinality(), vertices, TextLines.quoted(id)));
    }
    WeightColumn ordered = new WeightColumn();
    for (int v = 0; v < vertices; v++) {
      ordered.add(weights.get(first + v));
    }
    return ordered;
  }

  private static boolean countFromZero(VertexIds ids) {
    return IntStream.range(0, ids.size()).allMatch(v -> ids.get(v).equals(Integer.toString(v)));
  }
}
