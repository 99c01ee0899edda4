package dev.bellows.core.internal.formats;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import java.io.IOException;
import java.util.function.Consumer;

/** Reads METIS: a header, then one line for each vertex with its weight and its neighbours. */
public final class MetisReader {
  private final TextScanner text;
  private final MetisHeader header;
  private final AdjacencyRows rows;
  private long absoluteWeight;

  private MetisReader(TextScanner text, MetisHeader header) {
    this.text = text;
    this.header = header;
    this.rows = new AdjacencyRows(header.vertices(), header.edges());
  }

  /** Reads all of {@code text}, with one warning for each kind of fault that it mends. */
  public static Graph read(TextScanner text, Consumer<String> warnings) throws IOException {
    MetisReader reader = new MetisReader(text, MetisHeader.read(text));
    reader.readVertices();
    Graph graph = reader.rows.build();
    reader.requireAllEdges(graph);
    reader.warn(message -> warnings.accept(text.aboutFile(message)));
    return graph;
  }

  private void readVertices() throws IOException {
    for (int v = 0; v < header.vertices(); v++) {
      if (!findVertexLine()) {
        throw text.error(
            "the file ends after %s of the %s vertex lines that its header promises; %s missing"
                .formatted(v, header.vertices(), header.vertices() - v));
      }
      long weight = readWeight();
      readNeighbors();
      rows.endVertex(weight);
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

  private long readWeight() throws IOException {
    if (header.hasSizes()) {
      skip("the vertex size");
    }
    long weight = 1;
    if (header.weightsPerVertex() > 0) {
      require("the vertex weight");
      weight = text.nextLong("weight");
    }
    for (long i = 1; i < header.weightsPerVertex(); i++) {
      skip("one of the vertex's ncon weights");
    }
    absoluteWeight += Math.abs(weight);
    if (absoluteWeight < 0 || weight == Long.MIN_VALUE) {
      throw text.error("the weights overflow 64 bits: they sum to more than " + Long.MAX_VALUE);
    }
    return weight;
  }

  private void readNeighbors() throws IOException {
    while (text.hasValue()) {
      long id = text.nextLong("neighbour");
      if (id < 1 || id > header.vertices()) {
        throw text.error(
            "neighbour " + id + " is out of range: ids run from 1 to " + header.vertices());
      }
      rows.addNeighbor((int) id - 1);
      if (header.hasEdgeWeights()) {
        skip("the edge weight after the last neighbour");
      }
    }
  }

  private void skip(String what) throws IOException {
    require(what);
    text.skipToken();
  }

  private void require(String what) throws IOException {
    if (!text.hasValue()) {
      throw text.error(what + " is missing");
    }
  }

  private void requireAllEdges(Graph graph) throws BadInputException {
    // Mending a line that was cut within a number would invent an edge or a weight.
    if (rows.oneSided() > 0 && !text.lastLineEnded()) {
      throw text.error("the file looks truncated: it ends within a line, with one-sided edges");
    }
    // Writers differ in whether they count faulty edges, and some count both directions.
    long claimed = header.edges();
    long listed = rows.listedNeighbors();
    if (claimed != graph.edgeCount()
        && claimed != graph.edgeCount() + rows.selfLoops()
        && claimed != listed
        && 2 * claimed != listed
        && 2 * claimed != listed + rows.selfLoops()) {
      throw text.error(
          header.line(),
          "the header promises " + claimed + " edges, but the file has " + graph.edgeCount());
    }
  }

  private void warn(Consumer<String> warnings) {
    if (header.weightsPerVertex() > 1) {
      warnings.accept(
          "each vertex has " + header.weightsPerVertex() + " weights (ncon); using the first");
    }
    if (rows.selfLoops() > 0) {
      warnings.accept("dropped " + count(rows.selfLoops(), "self-loop"));
    }
    if (rows.repeats() > 0) {
      warnings.accept("dropped " + count(rows.repeats(), "repeated neighbour"));
    }
    if (rows.oneSided() > 0) {
      warnings.accept("added the other direction of " + count(rows.oneSided(), "one-sided edge"));
    }
  }

  private static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
