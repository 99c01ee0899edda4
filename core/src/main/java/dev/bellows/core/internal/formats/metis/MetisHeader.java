package dev.bellows.core.internal.formats.metis;

import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.sniff.MetisLikeness;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;

/**
 * The first line of a METIS file: {@code vertices edges [fmt [ncon]]}. Its counts are only claims.
 *
 * @param hasSizes whether vertex lines start with a size, which is not a weight
 * @param weightsPerVertex how many weights come next
 * @param hasEdgeWeights whether a weight follows each neighbour
 */
public record MetisHeader(
    long line,
    int vertices,
    long edges,
    boolean hasSizes,
    long weightsPerVertex,
    boolean hasEdgeWeights) {

  private static final String SHAPE = "a METIS header is 'vertices edges [fmt [ncon]]'";

  /** Reads the header and moves to the line after it. */
  static MetisHeader read(TextScanner text, Reading reading) throws IOException {
    if (!text.skipToValue()) {
      throw text.error("the file is empty; " + SHAPE);
    }
    long vertices = text.nextLong("not a METIS header: the vertex count");
    if (!text.hasValue()) {
      throw text.error("the edge count is missing; " + SHAPE);
    }
    long edges = text.nextLong("not a METIS header: the edge count");
    long fmt = text.hasValue() ? text.nextLong("the header's fmt") : 0;
    long ncon = text.hasValue() ? text.nextLong("the header's ncon") : 0;
    if (text.hasValue()) {
      throw text.error("too many values; " + SHAPE);
    }
    if (ncon < 0) {
      throw text.error("the header has a negative count");
    }
    reading.checkClaim(text.line(), vertices, edges);
    if (!MetisLikeness.isFmt(fmt)) {
      throw text.error("fmt " + fmt + " is not one of 0, 1, 10, 11, 100, 101, 110 and 111");
    }
    boolean weighted = fmt / 10 % 10 == 1;
    if (!weighted && ncon > 0) {
      throw text.error("ncon is " + ncon + ", but fmt " + fmt + " has no vertex weights");
    }
    MetisHeader header =
        new MetisHeader(
            text.line(),
            (int) vertices,
            edges,
            fmt >= 100,
            weighted ? Math.max(ncon, 1) : 0,
            fmt % 10 == 1);
    text.nextLine();
    return header;
  }

  /** Returns whether a blank line stands for an isolated vertex. */
  boolean allowsBlankVertex() {
    return !hasSizes && weightsPerVertex == 0;
  }
}
