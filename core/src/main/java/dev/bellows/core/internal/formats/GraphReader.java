package dev.bellows.core.internal.formats;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.edgelist.EdgeListReader;
import dev.bellows.core.internal.formats.graphml.GraphMlReader;
import dev.bellows.core.internal.formats.graphml.XmlCursor;
import dev.bellows.core.internal.formats.metis.MetisReader;
import dev.bellows.core.internal.formats.text.EdgeListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads a graph in any format. */
public final class GraphReader {
  private GraphReader() {}

  /** Reads all of {@code in}, which messages will call {@code name}. */
  public static GraphFile read(
      InputStream in, String name, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    Reading reading = new Reading(name, options);
    GraphFile file;
    try {
      file = read(new Head(in, name, options.sizeCheck()), reading);
      options.sizeCheck().check(file.graph().vertexCount(), file.graph().edgeCount());
      if (options.complement()) {
        file =
            GraphFile.of(complement(file.graph(), reading), file.ids().orElse(null), file.scale());
      }
    } catch (OutOfMemoryError e) {
      // The readers' estimates cannot know what else is in the heap. All they took is free again.
      BadInputException tooLarge = reading.tooLargeForHeap("the graph");
      tooLarge.initCause(e);
      throw tooLarge;
    }
    reading.warnings().forEach(warnings);
    return file;
  }

  private static GraphFile read(Head head, Reading reading) throws IOException {
    Optional<GraphFormat> given = reading.options().format();
    FormatGuess guess =
        given.isPresent() ? new FormatGuess(given.get(), false) : FormatGuess.of(head, reading);
    return switch (guess.format()) {
      case METIS -> readMetis(text(head, reading), reading, guess.mayBeEdgeList());
      case DIMACS, PACE -> DimacsReader.read(text(head, reading), reading);
      case MATRIX_MARKET -> MatrixMarketReader.read(text(head, reading), reading);
      case GRAPHML -> GraphMlReader.read(new XmlCursor(head, reading), reading);
      case SNAP, KONECT, CSV, EDGE_LIST -> {
        EdgeListStyle style = EdgeListStyle.of(head);
        yield EdgeListReader.read(text(head, reading), style, reading);
      }
    };
  }

  private static TextScanner text(Head head, Reading reading) throws IOException {
    return TextScanner.ofDecoded(head.all(), reading.name());
  }

  private static GraphFile readMetis(TextScanner text, Reading reading, boolean mayBeEdgeList)
      throws IOException {
    try {
      return MetisReader.read(text, reading);
    } catch (BadInputException e) {
      String message = String.valueOf(e.getMessage());
      if (!mayBeEdgeList || !message.startsWith(reading.name() + ": line ")) {
        throw e;
      }
      throw new BadInputException(
          message + " (read as METIS; if it is an edge list, give --format edge-list)", e);
    }
  }

  private static Graph complement(Graph graph, Reading reading) throws IOException {
    int n = graph.vertexCount();
    long edges = (long) n * (n - 1) / 2 - graph.edgeCount();
    reading.options().sizeCheck().check(n, edges);
    // Half the heap at most: the graph itself is still there, and the array must be in one piece.
    reading.checkRoom(
        "the complement, with " + edges + " edges,", edges, 2 * (12L * n + 8 * edges));
    long[] weights = new long[n];
    int[] offsets = new int[n + 1];
    int[] targets = new int[(int) (2 * edges)];
    int size = 0;
    for (int v = 0; v < n; v++) {
      int[] neighbors = graph.neighbors(v);
      int next = 0;
      for (int u = 0; u < n; u++) {
        if (next < neighbors.length && neighbors[next] == u) {
          next++;
        } else if (u != v) {
          targets[size++] = u;
        }
      }
      weights[v] = graph.weight(v);
      offsets[v + 1] = size;
    }
    return Graph.ofAdjacency(weights, offsets, targets);
  }
}
