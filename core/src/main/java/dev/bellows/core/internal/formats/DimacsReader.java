package dev.bellows.core.internal.formats;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads DIMACS and PACE, which differ only in whether an {@code e} starts the line of an edge. */
final class DimacsReader {
  private static final String SHAPE = "'p edge VERTICES EDGES'";
  private static final Set<String> NO_GRAPHS = Set.of("cnf", "wcnf", "sat", "hs", "ocr");

  private final TextScanner text;
  private final Reading reading;
  private final EdgeRecords edges;

  // The weight lines in the file's order, so that nothing is allocated on the header's word.
  private final IntArrayList weighted = new IntArrayList();
  private final WeightColumn weights = new WeightColumn();
  private boolean weightsAscend = true;
  private boolean endsInWeight;

  private long headerLine;
  private long vertices;
  private long claimedEdges;
  private boolean edgesHaveLetters;
  private long dimensionLines;
  private long descriptors;

  /** The first line of the prose below the edges, and its fault if another edge should follow. */
  private long proseLine;

  private @Nullable BadInputException proseFault;

  private DimacsReader(TextScanner text, Reading reading) {
    this.text = text;
    this.reading = reading;
    this.edges = new EdgeRecords(reading);
  }

  static GraphFile read(TextScanner text, Reading reading) throws IOException {
    DimacsReader reader = new DimacsReader(text, reading);
    for (; text.skipToValue(); text.nextLine()) {
      reader.readLine();
    }
    return reader.build();
  }

  private void readLine() throws IOException {
    int kind = text.peek();
    if (kind == 'c') {
      return;
    }
    if (text.skipLetter('p')) {
      readHeader();
    } else if (headerLine == 0) {
      throw text.error("a line such as " + SHAPE + " must come before this one");
    } else if (text.skipLetter('e') || text.skipLetter('a')) {
      if (!isProse(kind)) {
        edgesHaveLetters = true;
        readEdge();
      }
    } else if (Character.isDigit(kind) && !(hasAllEdges() && (edgesHaveLetters || proseLine > 0))) {
      readEdge();
      requireLineEnd("two vertices");
    } else if (text.skipLetter('d') || text.skipLetter('x') || isCoordinates()) {
      dimensionLines += kind == 'd' ? 1 : 0;
      descriptors++;
    } else if (text.skipLetter('n') || text.skipLetter('v')) {
      if (!isProse(kind)) {
        readWeight();
      }
    } else {
      passOver(text.nextWord());
    }
  }

  private boolean hasAllEdges() {
    return edges.size() >= claimedEdges;
  }

  /** Below the one line 'd DIMENSION METRIC' of a geometric graph, a 'v' line is no weight. */
  private boolean isCoordinates() {
    return dimensionLines == 1 && text.skipLetter('v');
  }

  /** A sentence may start with a word of one letter too. */
  private boolean isProse(int letter) throws IOException {
    boolean prose = hasAllEdges() && text.hasValue() && Character.isLetter(text.peek());
    if (prose) {
      passOver(Character.toString(letter));
    }
    return prose;
  }

  private void passOver(String firstWord) throws BadInputException {
    if (proseFault == null) {
      proseLine = text.line();
      proseFault =
          text.error(
              "'%s' starts no known line: c is a comment, e an edge, n or v a weight"
                  .formatted(TextScanner.printable(firstWord)));
    }
    if (!hasAllEdges()) {
      throw proseFault;
    }
  }

  private void readHeader() throws IOException {
    if (headerLine > 0) {
      throw text.error("a second 'p' line; the first is line " + headerLine);
    }
    headerLine = text.line();
    text.require("the kind of problem in " + SHAPE);
    String problem = Character.isDigit(text.peek()) ? "" : text.nextWord();
    if (NO_GRAPHS.contains(problem)) {
      throw text.error("'p " + problem + "' is not a kind of graph that can be read");
    }
    vertices = text.requireLong("the vertex count");
    claimedEdges = text.requireLong("the edge count");
    reading.checkClaim(headerLine, vertices, claimedEdges);
    reading.checkSize(vertices, 0);
  }

  private void readEdge() throws IOException {
    if (proseFault != null) {
      throw proseFault;
    }
    edges.add(
        text.requireVertex("vertex", vertices),
        text.requireVertex("vertex", vertices),
        text.line());
    endsInWeight = false;
  }

  private void readWeight() throws IOException {
    int vertex = text.requireVertex("vertex", vertices);
    if (weighted.size() == 2 * vertices) {
      throw text.error("there are more weights than vertices");
    }
    weightsAscend &= vertex == weighted.size();
    weighted.add(vertex);
    text.require("the weight");
    text.nextWeight(weights);
    requireLineEnd("a vertex and its weight");
    endsInWeight = true;
  }

  private void requireLineEnd(String content) throws IOException {
    if (text.hasValue()) {
      throw text.error("too many values; the line should hold " + content);
    }
  }

  private GraphFile build() throws IOException {
    if (headerLine == 0) {
      throw text.error("the file has no line such as " + SHAPE);
    }
    if (edges.size() < claimedEdges) {
      edges.requireCount(headerLine, claimedEdges, "edges");
    }
    edges.link((int) vertices);
    edges.requireCount(headerLine, claimedEdges, "edges");
    if (proseLine > 0) {
      reading.warn("passed over the text below the last edge, from line " + proseLine);
    } else {
      edges.checkEnd(text);
    }
    reading.warn(
        "parameters and coordinates are no part of the graph; skipped", descriptors, "line");
    return edges.build(null, weighted.isEmpty() ? null : weightsByVertex());
  }

  private WeightColumn weightsByVertex() throws BadInputException {
    if (weightsAscend && weighted.size() == vertices) {
      return weights;
    }
    if (weightsAscend && endsInWeight) {
      throw text.error(
          "the file looks truncated: it ends after the weights of %s of its %s vertices"
              .formatted(weighted.size(), vertices));
    }
    WeightColumn column = new WeightColumn();
    for (int v = 0; v < vertices; v++) {
      column.add(1);
    }
    BitSet seen = new BitSet();
    for (int i = 0; i < weighted.size(); i++) {
      int v = weighted.getInt(i);
      if (seen.get(v) && column.get(v).compareTo(weights.get(i)) != 0) {
        throw reading.error("vertex " + (v + 1) + " has two different weights");
      }
      seen.set(v);
      column.set(v, weights.get(i));
    }
    reading.warn("assumed 1 for", vertices - seen.cardinality(), "missing weight");
    return column;
  }
}
