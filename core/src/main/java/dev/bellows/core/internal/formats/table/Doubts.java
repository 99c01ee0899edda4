package dev.bellows.core.internal.formats.table;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.sniff.Dialect;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Warns of graphs that a table gives more often by being misread than by design. */
final class Doubts {
  /** Smaller graphs have these shapes by chance. */
  private static final int LEAST_VERTICES = 6;

  private static final Pattern SEPARATOR = Pattern.compile("[^(\\[{]*?([:;,|/])");

  private static final Pattern LIST = Pattern.compile("[,;|] ?");
  private static final int SAMPLED_IDS = 1_000;

  private Doubts() {}

  /** Returns {@code file}. */
  static GraphFile raise(GraphFile file, Dialect.Layout layout, Reading reading)
      throws BadInputException {
    Graph graph = file.graph();
    IntSummaryStatistics degrees =
        IntStream.range(0, graph.vertexCount())
            .map(graph::degree)
            .filter(degree -> degree > 0)
            .summaryStatistics();
    long linked = degrees.getCount();
    boolean edgeList = layout instanceof Dialect.EdgeRows;
    String columns =
        edgeList ? ", name the ends with --columns" : ", check --format and --delimiter";
    if (linked == 0 && layout instanceof Dialect.Lists && reading.options().delimiter().isEmpty()) {
      refuseSeparators(file, reading);
    } else if (linked == 0 && edgeList && !reading.loops().isEmpty()) {
      reading.warn("the graph has no edges; if two columns are copies of each other" + columns);
    } else if (linked < LEAST_VERTICES) {
      return file;
    } else if (graph.edgeCount() == linked * (linked - 1) / 2) {
      reading.warn(
          "the graph is complete; if the table has a value for every pair, such as a distance, keep only the pairs that conflict");
    } else if (edgeList && degrees.getMax() == graph.edgeCount()) {
      reading.warn("the graph is a star; if one column is a constant and no vertex" + columns);
    } else if (!(layout instanceof Dialect.Matrix) && degrees.getMax() == 1) {
      reading.warn(
          "the graph is a perfect matching; if the rows are vertices or weights and no edges, this is the wrong file, and if they start with an id of their own"
              + columns);
    }
    if (edgeList && file.ids().isPresent()) {
      List<String> ids =
          IntStream.range(0, Math.min(graph.vertexCount(), SAMPLED_IDS))
              .mapToObj(file::idOf)
              .toList();
      Set<String> known = Set.copyOf(ids);
      if (ids.stream().filter(Cells::isFraction).count() >= LEAST_VERTICES) {
        reading.warn(
            "some ends look like measurements; if they are weights or coordinates" + columns);
      } else if (ids.stream()
          .map(id -> List.of(LIST.split(id)))
          .anyMatch(parts -> parts.size() > 1 && known.containsAll(parts))) {
        reading.warn(
            "some ends look like lists of other ends; each is one vertex, so give every edge a row of its own");
      }
    }
    return file;
  }

  private static void refuseSeparators(GraphFile file, Reading reading) throws BadInputException {
    for (int v = 0; v < file.graph().vertexCount(); v++) {
      Matcher separator = SEPARATOR.matcher(file.idOf(v));
      if (separator.lookingAt()) {
        throw reading.error(
            "has no edges, but lines such as %s; give --delimiter '%s' if that parts the ids, or else --delimiter space"
                .formatted(TextScanner.quoted(file.idOf(v)), separator.group(1)));
      }
    }
  }
}
