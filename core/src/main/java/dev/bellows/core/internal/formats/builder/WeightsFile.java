package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.EdgeListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextLines;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.VertexIds;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads weights from a file of their own: one a line in the order of the vertices, or each beside
 * its vertex's id. Every vertex must have one, so a file that was cut off is noticed.
 */
final class WeightsFile {
  private static final Pattern NUMBER_ID = Pattern.compile("\\d{1,9}");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[,.]\\d{3}");
  private static final Pattern ID_HEADING =
      Pattern.compile("(?i)((node|vertex)[ _]?)?(id|name)|node|vertex");
  private static final Pattern WEIGHT_HEADING =
      Pattern.compile("(?i)((node|vertex)[ _]?)?weights?|w");
  private static final int MAX_ID_CHARS = 4096;

  private final TextScanner text;
  private final Row row;
  private final Reading reading;
  private final int vertices;
  private final @Nullable VertexIds ids;
  private final boolean mayAdd;
  private final IdIndex index = new IdIndex();
  private final List<String> added = new ArrayList<>();

  /** By vertex. Numbered vertices lie at their number until it is known where numbers start. */
  private final WeightColumn weights = new WeightColumn();

  private final BitSet given = new BitSet();
  private int columns;
  private int idColumn = -1;
  private int weightColumn;
  private boolean commaMarksDecimals;
  private @Nullable BadInputException doubtfulComma;
  private @Nullable BadInputException doubtfulPoint;

  /** A weight for each vertex, and the vertices' ids unless they are numbered from 1. */
  record Listed(WeightColumn.Scaled scaled, @Nullable VertexIds ids) {}

  private WeightsFile(
      TextScanner text,
      char delimiter,
      Reading reading,
      int vertices,
      @Nullable VertexIds ids,
      boolean mayAdd) {
    this.text = text;
    this.row = new Row(text, delimiter);
    this.reading = reading;
    this.vertices = vertices;
    this.ids = ids;
    this.mayAdd = mayAdd;
    for (int v = 0; v < vertices && goesByName(); v++) {
      index.add(idOf(v));
    }
  }

  /**
   * Reads the weights of a graph's vertices.
   *
   * @param ids null if the vertices are numbered from 1
   * @param mayAdd whether further ids are isolated vertices, which the graph's format cannot hold
   */
  static Listed read(
      Path file, Reading reading, int vertices, @Nullable VertexIds ids, boolean mayAdd)
      throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      Head head = new Head(in, file.toString(), reading.options().sizeCheck());
      EdgeListStyle style = EdgeListStyle.of(head);
      TextScanner text = TextScanner.ofDecoded(head.all(), file.toString());
      if (style.namesDelimiter() && text.skipToValue()) {
        text.nextLine();
      }
      WeightsFile reader = new WeightsFile(text, style.delimiter(), reading, vertices, ids, mayAdd);
      reader.readRows();
      return new Listed(
          reader.inVertexOrder().scale(file.toString(), reading.options().rounding()),
          reader.allIds());
    }
  }

  private boolean goesByName() {
    return ids != null || mayAdd;
  }

  private String idOf(int vertex) {
    if (vertex >= vertices) {
      return added.get(vertex - vertices);
    }
    return ids == null ? Integer.toString(vertex + 1) : ids.get(vertex);
  }

  private void readRows() throws IOException {
    while (text.skipToValue()) {
      row.read();
      List<String> cells = row.cells();
      if (!cells.isEmpty() && (columns > 0 || !findColumns(cells))) {
        take(cells);
      }
    }
    if (doubtfulComma != null && !commaMarksDecimals) {
      throw doubtfulComma;
    }
    if (doubtfulPoint != null && commaMarksDecimals) {
      throw doubtfulPoint;
    }
  }

  /** Looks at the first row, and returns whether it is a header. */
  private boolean findColumns(List<String> cells) throws BadInputException {
    columns = cells.size();
    int last = columns - 1;
    boolean header = cells.stream().noneMatch(Row::isNumber) && index.find(cells.get(0)) < 0;
    int namedWeight = header ? column(cells, WEIGHT_HEADING) : -1;
    int namedId = header ? column(cells, ID_HEADING) : -1;
    if (columns > 2 && (namedWeight < 0 || namedId < 0)) {
      throw error(
          "the line has "
              + columns
              + " values, so a header must name the columns 'id' and 'weight';"
              + " quote ids that hold the separator");
    }
    weightColumn = namedWeight >= 0 ? namedWeight : last;
    idColumn = columns == 1 ? -1 : columns == 2 ? last - weightColumn : namedId;
    return header;
  }

  private static int column(List<String> cells, Pattern heading) {
    return IntStream.range(0, cells.size())
        .filter(i -> heading.matcher(cells.get(i)).matches())
        .findFirst()
        .orElse(-1);
  }

  private void take(List<String> cells) throws IOException {
    if (cells.size() > columns || cells.size() <= Math.max(idColumn, weightColumn)) {
      throw error("the line has " + cells.size() + " values, but the first has " + columns);
    }
    int place = idColumn < 0 ? given.length() : placeOf(cells.get(idColumn));
    if (idColumn < 0 && place == vertices) {
      throw error("there are more weights than the graph's " + vertices + " vertices");
    }
    if (given.get(place)) {
      throw error("vertex " + TextLines.quoted(cells.get(idColumn)) + " has a second weight");
    }
    given.set(place);
    while (weights.size() <= place) {
      weights.add(0);
    }
    weights.set(place, parse(cells.get(weightColumn)));
  }

  private int placeOf(String id) throws IOException {
    int place =
        goesByName() ? index.find(id) : NUMBER_ID.matcher(id).matches() ? Integer.parseInt(id) : -1;
    boolean usable =
        !id.isBlank()
            && id.length() <= MAX_ID_CHARS
            && id.chars().noneMatch(Character::isISOControl);
    if (place < 0 && mayAdd && usable) {
      reading.checkSize(vertices + added.size() + 1L, 0);
      added.add(id);
      return index.add(id);
    }
    if (place < 0 || (place > vertices && !goesByName())) {
      throw error("the graph has no vertex " + TextLines.quoted(id));
    }
    return place;
  }

  private BigDecimal parse(String weight) throws BadInputException {
    boolean comma = weight.contains(",") && Row.isNumber(weight);
    boolean mayBeThousands = THOUSANDS.matcher(weight).matches();
    commaMarksDecimals |= comma && !mayBeThousands;
    if (mayBeThousands && comma && doubtfulComma == null) {
      doubtfulComma = doubtful("comma", weight);
    } else if (mayBeThousands && !comma && doubtfulPoint == null) {
      doubtfulPoint = doubtful("point", weight);
    }
    try {
      return WeightColumn.parse(comma ? weight.replace(',', '.') : weight);
    } catch (NumberFormatException e) {
      throw error("the weight " + TextLines.quoted(weight) + " " + e.getMessage());
    }
  }

  private BadInputException doubtful(String mark, String weight) {
    return error(
        "the %s in %s could mark decimals or thousands; write all weights with decimal points, and no separators"
            .formatted(mark, weight));
  }

  private WeightColumn inVertexOrder() throws BadInputException {
    boolean byPosition = idColumn < 0;
    if (byPosition && ids != null && !countFromZero(ids)) {
      throw fileError(
          "the graph's vertices have ids of their own, so each weight must follow its vertex's id");
    }
    boolean byNumber = !byPosition && !goesByName();
    if (byNumber && given.get(0) && given.get(vertices)) {
      throw fileError(
          "has ids 0 and " + vertices + ", but the graph has only " + vertices + " vertices");
    }
    int first = byNumber && !given.get(0) ? 1 : 0;
    int missing = given.nextClearBit(first);
    if (missing < first + vertices) {
      throw fileError(
          "has weights for %s of the graph's %s vertices, and none for vertex %s"
              .formatted(
                  given.cardinality() - added.size(),
                  vertices,
                  TextLines.quoted(byNumber ? Integer.toString(missing) : idOf(missing))));
    }
    WeightColumn ordered = new WeightColumn();
    for (int v = 0; v < vertices + added.size(); v++) {
      ordered.add(weights.get(first + v));
    }
    return ordered;
  }

  private @Nullable VertexIds allIds() {
    if (added.isEmpty()) {
      return ids;
    }
    reading.warn(
        "added as isolated vertices the %s ids that only the weights have, such as %s"
            .formatted(added.size(), TextLines.quoted(added.get(0))));
    List<String> all = IntStream.range(0, vertices + added.size()).mapToObj(this::idOf).toList();
    boolean fromOne =
        IntStream.range(0, all.size()).allMatch(v -> all.get(v).equals(Integer.toString(v + 1)));
    return fromOne ? null : VertexIds.of(all);
  }

  private static boolean countFromZero(VertexIds ids) {
    return IntStream.range(0, ids.size()).allMatch(v -> ids.get(v).equals(Integer.toString(v)));
  }

  private BadInputException error(String cause) {
    return text.error(row.line(), cause);
  }

  private BadInputException fileError(String cause) {
    return new BadInputException(text.aboutFile(cause));
  }
}
