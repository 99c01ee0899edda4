package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.sniff.WeightsLayout;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.MeteredStream;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.VertexIds;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads weights from a file of their own: one a line in the order of the vertices, or each beside
 * its vertex's id. Every vertex must have one, so a file that was cut off is noticed.
 */
final class WeightsFile {
  private static final Pattern NUMBER_ID = Pattern.compile("\\d{1,9}");
  private static final int MAX_ID_CHARS = 4096;

  /** A spreadsheet adds up doubles. */
  private static final MathContext TOTAL_DIGITS = new MathContext(9);

  private final TextScanner text;
  private final Row row;
  private final WeightsLayout layout;
  private final GroupedNumbers numbers;
  private final Reading reading;
  private final int vertices;
  private final @Nullable VertexIds ids;
  private final boolean mayAdd;
  private final NameTable index = new NameTable();
  private final List<String> added = new ArrayList<>();

  /** By vertex. Numbered vertices lie at their number until it is known where numbers start. */
  private final WeightColumn weights = new WeightColumn();

  private final BitSet given = new BitSet();
  private final int idColumn;
  private int lastPlace;

  /** What is wrong with a row of no vertex, unless that proves to be the total. */
  private @Nullable BadInputException surplus;

  /** A weight for each vertex, and the vertices' ids unless they are numbered from 1. */
  record Listed(WeightColumn.Scaled scaled, @Nullable VertexIds ids) {}

  private WeightsFile(
      Head head, Reading reading, int vertices, @Nullable VertexIds ids, boolean mayAdd)
      throws IOException {
    this.reading = reading;
    this.vertices = vertices;
    this.ids = ids;
    this.mayAdd = mayAdd;
    for (int v = 0; v < vertices && goesByName(); v++) {
      index.intern(idOf(v));
    }
    layout = WeightsLayout.of(head, this::isVertex, reading.options().weightAttribute());
    layout.warning().ifPresent(warning -> reading.warn("in the weights, " + warning));
    reading.noteUsed(Flag.WEIGHT_ATTRIBUTE);
    reading.noteUsed(Flag.DECIMAL_MARK);
    idColumn = layout.idColumn();
    row = layout.grid().open(head, TextScanner.MAX_LINE);
    text = row.text();
    numbers =
        new GroupedNumbers(
            text, reading.options().decimalMark().orElse(null), layout.grid().delimiter() == ';');
  }

  /**
   * Reads the weights of a graph's vertices.
   *
   * @param ids null if the vertices are numbered from 1
   * @param mayAdd whether further ids are isolated vertices, which the graph's format cannot hold
   */
  static Listed read(
      Input file, Reading reading, int vertices, @Nullable VertexIds ids, boolean mayAdd)
      throws IOException {
    try (InputStream in = file.opener().open()) {
      WeightsFile reader =
          new WeightsFile(
              new Head(in, file.name(), reading.options()), reading, vertices, ids, mayAdd);
      reader.readRows();
      return new Listed(reading.scaled(reader.inVertexOrder(), file.name()), reader.allIds());
    }
  }

  /** Reads weights that go by the ids of the vertices or, as igraph has them, by their names. */
  static WeightColumn.Scaled byIdsOrNames(
      Input file, Reading reading, @Nullable VertexIds ids, VertexIds names) throws IOException {
    // A pipe can be read only once.
    byte[] bytes =
        file.read(
            in -> new MeteredStream(in, reading.options().sizeCheck()::checkFile).readAllBytes());
    Input kept = new Input(file.name(), () -> new ByteArrayInputStream(bytes));
    List<WeightColumn.Scaled> fitting = new ArrayList<>();
    Set<String> faults = new LinkedHashSet<>();
    for (VertexIds keys : Arrays.asList(ids, names)) {
      try {
        fitting.add(read(kept, reading, names.size(), keys, false).scaled());
      } catch (BadInputException e) {
        faults.add(e.getMessage());
      }
    }
    if (fitting.isEmpty()) {
      throw new BadInputException(String.join("; and by the nodes' names: ", faults));
    }
    if (fitting.size() > 1 && !Arrays.equals(fitting.get(0).weights(), fitting.get(1).weights())) {
      reading.warn("the weights fit the nodes' ids and their names too; went by the ids");
    }
    return fitting.get(0);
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
    while (row.next()) {
      take(row.cells());
    }
    numbers.settle(weights);
    dropUnnamedTotal();
  }

  private boolean isVertex(String id) {
    return goesByName()
        ? index.find(id) >= 0
        : NUMBER_ID.matcher(id).matches() && Integer.parseInt(id) <= vertices;
  }

  private void take(List<String> cells) throws IOException {
    if (cells.stream()
        .limit(Math.max(1, idColumn + 1))
        .anyMatch(cell -> Cells.isTotal(cell) && !isVertex(cell))) {
      reading.warn(
          "took line %s of the weights for a total, and not for a vertex".formatted(row.line()));
      return;
    }
    if (cells.size() > layout.width()
        || cells.size() <= Math.max(idColumn, layout.weightColumn())) {
      throw error("the line has " + cells.size() + " values, but the first has " + layout.width());
    }
    if (surplus != null) {
      throw surplus;
    }
    String id = idColumn < 0 ? "" : cells.get(idColumn);
    int place;
    if (idColumn < 0 ? given.length() < vertices : isVertex(id) || mayBeAdded(id)) {
      place = idColumn < 0 ? given.length() : placeOf(id);
      if (given.get(place)) {
        throw error("vertex " + TextScanner.quoted(id) + " has a second weight");
      }
      given.set(place);
    } else {
      surplus =
          error(
              idColumn < 0
                  ? "there are more weights than the graph's " + vertices + " vertices"
                  : "the graph has no vertex " + TextScanner.quoted(id));
      place = Math.max(weights.size(), vertices + added.size() + 1);
    }
    lastPlace = place;
    while (weights.size() <= place) {
      weights.add(0);
    }
    weights.set(place, numbers.parse(cells.get(layout.weightColumn()), place, row.line()));
  }

  /**
   * A last row that is of no vertex with edges, and is the sum of the others, is their total in
   * whatever words.
   */
  private void dropUnnamedTotal() throws BadInputException {
    boolean stranger =
        surplus != null || (mayAdd && lastPlace >= vertices && !Cells.isNumber(idOf(lastPlace)));
    if (stranger
        && given.cardinality() > 2
        && given.stream()
                .filter(place -> place != lastPlace)
                .mapToObj(weights::get)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .round(TOTAL_DIGITS)
                .compareTo(weights.get(lastPlace).round(TOTAL_DIGITS))
            == 0) {
      reading.warn("took the last line of the weights for their total, and not for a vertex");
      if (surplus == null) {
        given.clear(lastPlace);
        added.remove(added.size() - 1);
      }
    } else if (surplus != null) {
      throw surplus;
    }
  }

  private boolean mayBeAdded(String id) {
    return mayAdd
        && !id.isBlank()
        && id.length() <= MAX_ID_CHARS
        && id.chars().noneMatch(Character::isISOControl);
  }

  private int placeOf(String id) throws IOException {
    if (isVertex(id)) {
      return goesByName() ? index.find(id) : Integer.parseInt(id);
    }
    reading.checkSize(vertices + added.size() + 1L, 0);
    added.add(id);
    return index.intern(id);
  }

  private WeightColumn inVertexOrder() throws BadInputException {
    boolean byPosition = idColumn < 0;
    if (byPosition && ids != null && !countFromZero(ids)) {
      throw text.fileError(
          "the graph's vertices have ids of their own, so each weight must follow its vertex's id");
    }
    boolean byNumber = !byPosition && !goesByName();
    if (byNumber && given.get(0) && given.get(vertices)) {
      throw text.fileError(
          "has ids 0 and " + vertices + ", but the graph has only " + vertices + " vertices");
    }
    int first = byNumber && !given.get(0) ? 1 : 0;
    int missing = given.nextClearBit(first);
    if (missing < first + vertices) {
      throw text.fileError(
          "has weights for %s of the graph's %s vertices, and none for vertex %s"
              .formatted(
                  given.cardinality() - added.size(),
                  vertices,
                  TextScanner.quoted(byNumber ? Integer.toString(missing) : idOf(missing))));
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
            .formatted(added.size(), TextScanner.quoted(added.get(0))));
    List<String> all = IntStream.range(0, vertices + added.size()).mapToObj(this::idOf).toList();
    boolean fromOne =
        IntStream.range(0, all.size()).allMatch(v -> all.get(v).equals(Integer.toString(v + 1)));
    VertexIds more = VertexIds.of(all);
    SuspectIds.warnOfLookalikes(more, "a vertex", reading);
    return fromOne ? null : more;
  }

  private static boolean countFromZero(VertexIds ids) {
    return IntStream.range(0, ids.size()).allMatch(v -> ids.get(v).equals(Integer.toString(v)));
  }

  private BadInputException error(String cause) {
    return text.error(row.line(), cause);
  }
}
