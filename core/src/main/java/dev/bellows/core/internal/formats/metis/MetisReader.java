package dev.bellows.core.internal.formats.metis;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.builder.AdjacencyRows;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.sniff.MetisLikeness;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;

/** Reads METIS: a header, then one line for each vertex with its weight and its neighbours. */
public final class MetisReader {
  private final TextScanner text;
  private final MetisHeader header;
  private final AdjacencyRows rows;
  private final Reading reading;
  private final WeightColumn weights = new WeightColumn();

  /** The line of each vertex, kept only where a refusal will have to name it. */
  private final LongArrayList lines = new LongArrayList();

  private MetisReader(TextScanner text, MetisHeader header, Reading reading) {
    this.text = text;
    this.header = header;
    this.reading = reading;
    this.rows = new AdjacencyRows(header.vertices(), header.edges(), reading);
  }

  /** Reads all of {@code text}, with one warning for each kind of fault that it mends. */
  public static GraphFile read(TextScanner text, Reading reading) throws IOException {
    MetisHeader header = MetisHeader.read(text, reading);
    MetisReader reader = new MetisReader(text, header, reading);
    reader.readVertices();
    WeightColumn.Scaled scaled =
        reading.weights(
            header.vertices(), null, header.weightsPerVertex() > 0 ? reader.weights : null);
    GraphFile file = reading.file(scaled, null, reader.rows::build);
    reader.requireAllEdges(file.graph());
    reader.reportFaults();
    return file;
  }

  private void readVertices() throws IOException {
    for (int v = 0; v < header.vertices(); v++) {
      if (!findVertexLine()) {
        throw text.error(
            "the file ends after %s of the %s vertex lines that its header promises; %s missing"
                .formatted(v, header.vertices(), header.vertices() - v));
      }
      readWeight();
      readNeighbors();
      rows.endVertex();
      if (reading.options().strict()) {
        refuseFaultsOfLine(v);
      }
      text.nextLine();
    }
    if (text.skipToValue()) {
      throw text.error(
          "more vertex lines than the "
              + header.vertices()
              + " that the header promises"
              + (header.allowsBlankVertex() ? " (a blank line is an isolated vertex)" : ""));
    }
  }

  private boolean findVertexLine() throws IOException {
    if (!header.allowsBlankVertex()) {
      return text.skipToValue();
    }
    while (!text.atEnd()) {
      if (!text.atComment()) {
        return true;
      }
      text.nextLine();
    }
    return false;
  }

  private void readWeight() throws IOException {
    if (header.hasSizes()) {
      skip("the vertex size");
    }
    if (header.weightsPerVertex() > 0) {
      text.require("the vertex weight");
      text.nextWeight(weights);
    }
    for (long i = 1; i < header.weightsPerVertex(); i++) {
      skip("one of the vertex's ncon weights");
    }
  }

  private void readNeighbors() throws IOException {
    while (text.hasValue()) {
      rows.addNeighbor(text.nextVertex("neighbour", header.vertices()));
      if (header.hasEdgeWeights()) {
        skip("the edge weight after the last neighbour");
      }
    }
  }

  private void skip(String what) throws IOException {
    text.require(what);
    text.skipToken();
  }

  private void refuseFaultsOfLine(int v) throws BadInputException {
    lines.add(text.line());
    if (rows.selfLoops() + rows.repeats() > 0) {
      String fault = rows.selfLoops() > 0 ? "a self-loop" : "a repeated neighbour";
      throw reading.refusal(text.line(), "vertex " + (v + 1) + " has " + fault);
    }
  }

  private void requireAllEdges(Graph graph) throws BadInputException {
    // Mending a line that was cut within a number would invent an edge or a weight.
    if (rows.oneSided() > 0 && !text.lastLineEnded()) {
      throw text.error("the file looks truncated: it ends within a line, with one-sided edges");
    }
    long claimed = header.edges();
    if (!MetisLikeness.counts(
        claimed, graph.edgeCount(), rows.selfLoops(), rows.listedNeighbors())) {
      throw text.error(
          header.line(),
          "the header promises " + claimed + " edges, but the file has " + graph.edgeCount());
    }
  }

  private void reportFaults() throws BadInputException {
    Graph.Edge edge = rows.firstOneSided();
    if (edge != null && reading.options().strict()) {
      throw reading.refusal(
          lines.getLong(edge.u()),
          "%s - %s is a one-sided edge".formatted(edge.u() + 1, edge.v() + 1));
    }
    if (header.weightsPerVertex() > 1) {
      reading.warn(
          "each vertex has " + header.weightsPerVertex() + " weights (ncon); using the first");
    }
    reading.warnOfLoops(rows.selfLoops());
    reading.warn("dropped", rows.repeats(), "repeated neighbour");
    reading.warn("added the other direction of", rows.oneSided(), "one-sided edge");
  }
}
