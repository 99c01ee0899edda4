package dev.bellows.core.internal.formats;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a square Matrix Market matrix in coordinate form. Its entries are the edges. */
final class MatrixMarketReader {
  private static final Pattern BANNER =
      Pattern.compile("%%?\\s?matrixmarket\\s+matrix\\s+(\\w+)\\s+(\\w+)(\\s.*)?");

  private MatrixMarketReader() {}

  static GraphFile read(TextScanner text, Reading reading) throws IOException {
    int values = readBanner(text);
    if (!text.skipToValue()) {
      throw text.error("the file ends before its line 'ROWS COLUMNS ENTRIES'");
    }
    long sizeLine = text.line();
    long rows = text.requireLong("the row count");
    long columns = text.requireLong("the column count");
    long entries = text.requireLong("the entry count");
    if (rows != columns) {
      throw text.error(
          "the matrix has %s rows and %s columns, but that of a graph is square"
              .formatted(rows, columns));
    }
    // A general matrix lists an edge twice.
    reading.checkClaim(sizeLine, rows, entries >> 1);
    reading.checkSize(rows, 0);
    EdgeRecords edges = new EdgeRecords(reading);
    for (text.nextLine(); text.skipToValue(); text.nextLine()) {
      if (edges.size() == entries) {
        throw text.error("more entries than the " + entries + " that the header promises");
      }
      edges.add(text.requireVertex("row", rows), text.requireVertex("column", rows), text.line());
      for (int i = 0; i < values; i++) {
        text.require("the entry's value");
        text.skipToken();
      }
    }
    if (edges.size() < entries) {
      throw text.error(
          "the file looks truncated: it ends after %s of the %s entries that its header promises"
              .formatted(edges.size(), entries));
    }
    edges.link((int) rows);
    if (values == 0) {
      edges.checkEnd(text);
    }
    return edges.build(null, null);
  }

  /** Returns how many values follow the row and the column of an entry. */
  private static int readBanner(TextScanner text) throws IOException {
    while (!text.hasToken() && !text.atEnd()) {
      text.nextLine();
    }
    if (!text.atComment()) {
      return 0;
    }
    String line = text.restOfLine().strip().toLowerCase(Locale.ROOT);
    if (!line.contains("matrixmarket")) {
      return 0;
    }
    Matcher banner = BANNER.matcher(line);
    if (!banner.matches()) {
      throw text.error("the banner should be '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
    }
    if (!banner.group(1).equals("coordinate")) {
      throw text.error(
          "the matrix is in '%s' form; write it as a sparse matrix, in 'coordinate' form"
              .formatted(TextScanner.printable(banner.group(1))));
    }
    return switch (banner.group(2)) {
      case "pattern" -> 0;
      case "real", "double", "integer", "unsigned" -> 1;
      case "complex" -> 2;
      default -> throw text.error("the field is not one of pattern, real, integer and complex");
    };
  }
}
