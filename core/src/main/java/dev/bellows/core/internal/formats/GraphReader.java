package dev.bellows.core.internal.formats;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.archive.Companions;
import dev.bellows.core.internal.formats.builder.Flag;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.gml.GmlReader;
import dev.bellows.core.internal.formats.graphml.GraphMlReader;
import dev.bellows.core.internal.formats.graphml.XmlCursor;
import dev.bellows.core.internal.formats.json.NodeLinkReader;
import dev.bellows.core.internal.formats.metis.MetisReader;
import dev.bellows.core.internal.formats.model.LpReader;
import dev.bellows.core.internal.formats.model.MpsReader;
import dev.bellows.core.internal.formats.rows.CatsReader;
import dev.bellows.core.internal.formats.rows.CliqueList;
import dev.bellows.core.internal.formats.rows.HypergraphReader;
import dev.bellows.core.internal.formats.rows.SetTableReader;
import dev.bellows.core.internal.formats.sniff.Dialect;
import dev.bellows.core.internal.formats.sniff.RowFormat;
import dev.bellows.core.internal.formats.sniff.RowSniffer;
import dev.bellows.core.internal.formats.sniff.Sniffer;
import dev.bellows.core.internal.formats.table.AdjacencyListReader;
import dev.bellows.core.internal.formats.table.EdgeListReader;
import dev.bellows.core.internal.formats.table.MatrixReader;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SelfLoops;
import java.io.IOException;
import java.io.InputStream;

/** Reads a graph in any format. */
final class GraphReader {
  private GraphReader() {}

  /** Reads all of {@code in}, which must be the text of one graph. */
  static GraphFile read(InputStream in, Reading reading) throws IOException {
    return finish(own -> read(new Head(in, own.name(), own.options()), own), reading);
  }

  /** Runs a reader, and does what the options ask of any graph. */
  static GraphFile finish(Companions.Parser parser, Reading reading) throws IOException {
    ReadOptions options = reading.options();
    GraphFile file;
    try {
      file = parser.read(reading);
      Graph graph = file.graph();
      options
          .sizeCheck()
          .check(
              graph.vertexCount(),
              graph.isExpanded() ? graph.edgeCount() : graph.cliques().entries());
      if (options.complement()) {
        file =
            file.withGraph(complement(graph, reading))
                .withSelfLoops(options.selfLoopsExcluded() ? file.selfLoops() : SelfLoops.NONE);
      } else if (reading.cliquesInput().isPresent()) {
        file = CliqueList.add(file, reading.cliquesInput().get(), reading);
      }
    } catch (OutOfMemoryError e) {
      // The readers' estimates cannot know what else is in the heap. All they took is free again.
      BadInputException tooLarge = reading.tooLargeForHeap("the graph");
      tooLarge.initCause(e);
      throw tooLarge;
    }
    reading.warnOfIdleFlags();

    return file.withReadAs(reading.readAs());
  }

  private static GraphFile read(Head head, Reading reading) throws IOException {
    RowSniffer.Verdict verdict = RowSniffer.sniff(head, reading.options());
    if (verdict.format() != null) {
      return readRows(head, verdict.format(), reading);
    } else if (verdict.warns()) {
      reading.warn("read it as a graph; " + verdict.hint());
    }
    String advice = verdict.hint().isEmpty() ? "" : " (" + verdict.hint() + ")";
    try {
      Dialect dialect = Sniffer.sniff(head, reading.options());
      advice = dialect.advice() + advice;
      dialect.warnings().forEach(reading::warn);
      reading.readAs(dialect.summary());
      return read(head, dialect, reading);
    } catch (BadInputException e) {
      boolean inLine = String.valueOf(e.getMessage()).startsWith(reading.name() + ": line ");
      throw inLine && !advice.isEmpty() ? new BadInputException(e.getMessage() + advice, e) : e;
    }
  }

  private static GraphFile readRows(Head head, RowFormat format, Reading reading)
      throws IOException {
    reading.readAs(Dialect.title(format, head.encoding()));
    return switch (format) {
      case SET_PACKING -> SetTableReader.read(head, reading);
      case LP -> LpReader.read(text(head, reading), reading);
      case MPS -> MpsReader.read(text(head, reading), reading);
      case HMETIS -> HypergraphReader.read(text(head, reading), reading);
      case CATS -> CatsReader.read(text(head, reading), reading);
    };
  }

  private static GraphFile read(Head head, Dialect dialect, Reading reading) throws IOException {
    if (dialect.layout() != null) {
      reading.noteUsed(Flag.DELIMITER);
    }
    if (dialect.layout() instanceof Dialect.EdgeRows rows) {
      return EdgeListReader.read(head, rows, reading);
    } else if (dialect.layout() instanceof Dialect.Matrix matrix) {
      return MatrixReader.read(head, matrix, reading);
    } else if (dialect.layout() instanceof Dialect.Lists lists) {
      return AdjacencyListReader.read(head, lists, reading);
    }
    return switch (dialect.format()) {
      case DIMACS, PACE -> DimacsReader.read(text(head, reading), reading);
      case MATRIX_MARKET -> MatrixMarketReader.read(text(head, reading), reading);
      case GRAPHML -> GraphMlReader.read(new XmlCursor(head, reading), reading);
      case GML -> GmlReader.read(head.all(), reading);
      case NODE_LINK -> NodeLinkReader.read(head.all(), reading);
      case GRAPH6 ->
          Graph6Reader.read(
              Contents.only(Graph6Reader.lines(head.all(), reading), reading.name()), reading);
      default -> MetisReader.read(text(head, reading), reading);
    };
  }

  private static TextScanner text(Head head, Reading reading) throws IOException {
    return TextScanner.ofDecoded(head.all(), reading.name());
  }

  private static Graph complement(Graph graph, Reading reading) throws IOException {
    if (!graph.isExpanded()) {
      throw reading.error("its rows stand for too many edges to take the complement");
    }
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
