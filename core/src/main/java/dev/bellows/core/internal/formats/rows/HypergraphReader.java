package dev.bellows.core.internal.formats.rows;

import dev.bellows.core.internal.formats.builder.Packing;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;

/**
 * Reads a hypergraph of hMETIS: a header, a line for each hyperedge, and then perhaps one for the
 * weight of each vertex. Each hyperedge is a row, and is named by its number from 1.
 */
public final class HypergraphReader {
  private static final String SHAPE = "an hMETIS header is 'hyperedges vertices [fmt]'";

  private HypergraphReader() {}

  public static GraphFile read(TextScanner text, Reading reading) throws IOException {
    if (!text.skipToValue()) {
      throw text.error("the file is empty; " + SHAPE);
    }
    long edges = text.nextLong("not an hMETIS header: the count of hyperedges");
    long vertices = text.requireLong("the count of vertices");
    long fmt = text.hasValue() ? text.nextLong("the header's fmt") : 0;
    if (text.hasValue() || !Long.toString(fmt).matches("0|1|10|11")) {
      throw text.error(SHAPE + ", where fmt is 0, 1, 10 or 11");
    }
    reading.checkClaim(text.line(), vertices, edges);
    Packing packing = new Packing(reading);
    for (int edge = 0; edge < edges; edge++) {
      nextLine(text, edge, edges, "hyperedges");
      if (fmt % 10 == 1) {
        text.skipToken();
      }
      while (text.hasValue()) {
        packing.add(edge, text.nextVertex("vertex", vertices));
      }
    }
    WeightColumn weights = fmt >= 10 ? weights(text, vertices) : null;
    text.nextLine();
    if (text.skipToValue()) {
      throw text.error("the file has more lines than its header promises; " + SHAPE);
    }
    reading.warnIfCutOff(text);
    return packing.build((int) vertices, null, weights, edge -> Integer.toString(edge + 1));
  }

  private static WeightColumn weights(TextScanner text, long vertices) throws IOException {
    WeightColumn weights = new WeightColumn();
    while (weights.size() < vertices) {
      nextLine(text, weights.size(), vertices, "weights");
      text.nextWeight(weights);
      if (text.hasValue()) {
        throw text.error("the weight of vertex " + weights.size() + " must be alone on its line");
      }
    }
    return weights;
  }

  private static void nextLine(TextScanner text, int found, long promised, String noun)
      throws IOException {
    text.nextLine();
    if (!text.skipToValue()) {
      throw text.fileError(
          "the header promises %s %s, but the file lists %s; it looks truncated"
              .formatted(promised, noun, found));
    }
  }
}
