package dev.bellows.core.internal.formats;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a square Matrix Market matrix. Its entries are the edges, and in a dense array all but the
 * zeros.
 */
final class MatrixMarketReader {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%?\\s?matrixmarket\\s+matrix\\s+(\\w+)\\s+(\\w+)(?:-\\w+)?(?:\\s+([\\w-]+))?(\\s.*)?");

  /** Fortran writes D or Q for E, and no letter before an exponent of three digits. */
  private static final String EXPONENT = "(([deq][-+]?|[-+])\\d++)?";

  private static final Pattern NUMBER =
      Pattern.compile("(?i)[-+]?(\\d++[.,]?\\d*+|\\.\\d++)" + EXPONENT);
  private static final Pattern ZERO = Pattern.compile("(?i)[-+]?[0.,]++" + EXPONENT + "|false");

  /** {@code values} are the numbers of one entry. */
  private record Banner(boolean dense, int values, String symmetry) {
    static final Banner NONE = new Banner(false, 0, "");
  }

  private final TextScanner text;
  private final Reading reading;
  private final Banner banner;
  private final EdgeRecords edges;

  private MatrixMarketReader(TextScanner text, Reading reading) throws IOException {
    this.text = text;
    this.reading = reading;
    banner = readBanner(text);
    edges = new EdgeRecords(reading);
  }

  static GraphFile read(TextScanner text, Reading reading) throws IOException {
    return new MatrixMarketReader(text, reading).read();
  }

  private GraphFile read() throws IOException {
    if (!text.skipToValue()) {
      throw text.error("the file ends before its line 'ROWS COLUMNS ENTRIES'");
    }
    long sizeLine = text.line();
    long rows = text.requireLong("the row count");
    long columns = text.requireLong("the column count");
    long entries = banner.dense() ? 0 : text.requireLong("the entry count");
    if (rows != columns) {
      throw text.error(
          "the matrix has %s rows and %s columns, but that of a graph is square"
              .formatted(rows, columns));
    }
    if (banner.dense() && text.hasValue()) {
      throw text.error("the size of a matrix in 'array' form is 'ROWS COLUMNS'");
    }
    // A general matrix lists an edge twice.
    reading.checkClaim(sizeLine, rows, entries >> 1);
    reading.checkSize(rows, 0);
    text.nextLine();
    if (banner.dense()) {
      readArray((int) rows);
    } else {
      readCoordinates(rows, entries);
    }
    edges.link((int) rows);
    if (banner.values() == 0) {
      edges.checkEnd(text);
    } else {
      reading.warnOfDiagonal((int) rows);
    }
    return edges.build(null, null);
  }

  private void readCoordinates(long rows, long entries) throws IOException {
    boolean skipZeros = banner.values() > 0 && reading.skipsZeros();
    long count = 0;
    long zeros = 0;
    for (; text.skipToValue(); text.nextLine(), count++) {
      if (count == entries) {
        throw text.error("more entries than the " + entries + " that the header promises");
      }
      int row = text.requireVertex("row", rows);
      int column = text.requireVertex("column", rows);
      boolean zero = banner.values() > 0 && readsZero(false);
      zeros += zero ? 1 : 0;
      if (!zero || !skipZeros) {
        edges.add(row, column, text.line());
      }
    }
    if (count < entries) {
      throw text.error(
          "the file looks truncated: it ends after %s of the %s entries that its header promises"
              .formatted(count, entries));
    }
    reading.warnOfZeros("the matrix", zeros);
  }

  /** The values go column by column, and with any symmetry only from the diagonal down. */
  private void readArray(int size) throws IOException {
    boolean general = banner.symmetry().equals("general") || banner.symmetry().isEmpty();
    for (int column = 0; column < size; column++) {
      for (int row = general ? 0 : banner.symmetry().startsWith("skew") ? column + 1 : column;
          row < size;
          row++) {
        if (!text.skipToValue()) {
          throw text.error(
              "the file looks truncated: it ends in column %s of %s".formatted(column + 1, size));
        }
        if (!readsZero(true)) {
          edges.add(row, column, text.line());
        }
      }
    }
    if (text.skipToValue()) {
      throw text.error("more values than a matrix of " + size + " rows has");
    }
  }

  private boolean readsZero(boolean checked) throws IOException {
    boolean zero = true;
    for (int i = 0; i < banner.values(); i++) {
      text.require("the entry's value");
      if (!checked && text.peek() >= '1' && text.peek() <= '9') {
        text.skipToken();
        zero = false;
      } else if (!text.skipLetter('0')) {
        String word = text.nextWord();
        if (checked && !NUMBER.matcher(word).matches()) {
          throw text.error("the value " + TextScanner.quoted(word) + " is not a number");
        }
        zero &= ZERO.matcher(word).matches();
      }
    }
    return zero;
  }

  private static Banner readBanner(TextScanner text) throws IOException {
    while (!text.hasToken() && !text.atEnd()) {
      text.nextLine();
    }
    String line = text.atComment() ? text.restOfLine().strip().toLowerCase(Locale.ROOT) : "";
    if (!line.contains("matrixmarket")) {
      return Banner.NONE;
    }
    Matcher banner = BANNER.matcher(line);
    if (!banner.matches() || !banner.group(1).matches("coordinate|array")) {
      throw text.error(
          "the banner should be '%%MatrixMarket matrix coordinate FIELD SYMMETRY', or the same with 'array'");
    }
    boolean dense = banner.group(1).equals("array");
    int values =
        switch (banner.group(2)) {
          case "pattern" -> dense ? 1 : 0;
          case "real", "double", "integer", "unsigned" -> 1;
          case "complex" -> 2;
          default -> throw text.error("the field is not one of pattern, real, integer and complex");
        };
    return new Banner(dense, values, Objects.requireNonNullElse(banner.group(3), ""));
  }
}
