package dev.bellows.core.internal.formats.builder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.TextScanner;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The cells of one line of an edge list or of a list of weights. It is filled anew for each line.
 */
public final class Row {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt|average|mean):?");
  private static final int MAX_BRACKETED = 256;

  private final TextScanner text;
  private final char delimiter;

  /** The line. Quotes are taken out in place. */
  private final byte[] bytes;

  /** The empty columns at the left, which are left out. */
  private final int margin;

  /** The start and the end of each cell. */
  private final IntArrayList bounds = new IntArrayList();

  private int length;
  private int position;
  private long line;

  Row(TextScanner text, char delimiter, int margin, int longestLine) {
    this.margin = margin;
    bytes = new byte[longestLine + 1];
    this.text = text;
    this.delimiter = delimiter;
  }

  /** Reads the scanner's line, and further ones while a quote is open. */
  public void read() throws IOException {
    line = text.line();
    length = text.copyRestOfLine(bytes, 0);
    position = 0;
    bounds.clear();
    do {
      skipBlanks();
      if (delimiter == ' ' && (position == length || atRemark())) {
        break;
      }
      if (position < length && bytes[position] == '"') {
        readQuoted();
      } else if (delimiter == ' ' && bytes[position] == '{' && size() >= 2) {
        readAttributes();
      } else {
        readPlain();
      }
    } while (position++ < length);
    for (int cell = 0; cell < margin && size() > 0; cell++) {
      if (!isEmpty(0)) {
        throw text.error("the line has a value in a column that is empty above it");
      }
      bounds.removeElements(0, 2);
    }
    text.nextLine();
  }

  private void readPlain() {
    int start = position;
    boolean digits = true;
    for (; position < length && !atDelimiter(); position++) {
      byte next = bytes[position];
      // A name may hold these marks, so within a cell they start a comment only after a number.
      if (digits
          && (next == '#' || next == '%')
          && position > start
          && isBlank(bytes[position - 1])) {
        length = position;
        break;
      }
      digits &= (next >= '0' && next <= '9') || next == ' ';
      if (next == '(' || next == '[' || next == '{') {
        position = Math.max(position, closing(position));
      }
    }
    int end = position;
    while (end > start && isBlank(bytes[end - 1])) {
      end--;
    }
    add(start, end);
  }

  /**
   * Returns where the bracket at {@code open} is closed, or -1. An id such as (0, 1) is one cell,
   * whatever it holds.
   */
  private int closing(int open) {
    int depth = 0;
    for (int i = open; i < Math.min(length, open + MAX_BRACKETED); i++) {
      byte next = bytes[i];
      depth +=
          next == '(' || next == '[' || next == '{'
              ? 1
              : next == ')' || next == ']' || next == '}' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
      if (next == delimiter && (next == '\t' || next == ';' || next == '|')) {
        break;
      }
    }
    return -1;
  }

  private void readQuoted() throws IOException {
    int start = ++position;
    int end = start;
    while (true) {
      if (position == length) {
        text.nextLine();
        if (text.atEnd() || length >= bytes.length / 2) {
          throw text.error(line, "a quote is never closed");
        }
        bytes[length] = '\n';
        length = text.copyRestOfLine(bytes, length + 1);
      }
      byte next = bytes[position++];
      if (next == '"') {
        if (position == length || bytes[position] != '"') {
          break;
        }
        position++;
      }
      bytes[end++] = next;
    }
    add(start, end);
    if (delimiter != ' ') {
      skipBlanks();
    }
    if (position < length && !atDelimiter()) {
      throw text.error("text follows a closing quote");
    }
  }

  /** Takes the dictionary that NetworkX writes after an edge as one cell. */
  private void readAttributes() throws BadInputException {
    int end = length;
    while (isBlank(bytes[end - 1])) {
      end--;
    }
    if (bytes[end - 1] != '}') {
      throw text.error("a '{' is never closed");
    }
    add(position, end);
    position = length;
  }

  private boolean atRemark() {
    return (bytes[position] == '#' || bytes[position] == '%')
        && (size() >= 2 || position + 1 == length || isBlank(bytes[position + 1]));
  }

  private boolean atDelimiter() {
    return bytes[position] == delimiter || (delimiter == ' ' && bytes[position] == '\t');
  }

  private void skipBlanks() {
    while (position < length && isBlank(bytes[position]) && (delimiter == ' ' || !atDelimiter())) {
      position++;
    }
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  private void add(int start, int end) {
    bounds.add(start);
    bounds.add(end);
  }

  public long line() {
    return line;
  }

  /** Returns the number of cells. */
  public int size() {
    return bounds.size() / 2;
  }

  /** Returns the number of cells without the empty ones at the end. */
  public int filled() {
    int size = size();
    while (size > 0 && isEmpty(size - 1)) {
      size--;
    }
    return size;
  }

  public boolean isEmpty(int cell) {
    return bounds.getInt(2 * cell) == bounds.getInt(2 * cell + 1);
  }

  /** Returns whether a cell is a single 0, as most of a matrix are. */
  public boolean isPlainZero(int cell) {
    return bounds.getInt(2 * cell) + 1 == bounds.getInt(2 * cell + 1)
        && bytes[bounds.getInt(2 * cell)] == '0';
  }

  public int label(int cell, VertexLabels labels) throws IOException {
    return labels.of(bytes, bounds.getInt(2 * cell), bounds.getInt(2 * cell + 1), line);
  }

  /** Returns the cells without the empty ones at the end. */
  public List<String> cells() {
    return IntStream.range(0, filled()).mapToObj(this::cell).toList();
  }

  public String cell(int index) {
    int start = bounds.getInt(2 * index);
    int size = bounds.getInt(2 * index + 1) - start;
    String cell = new String(bytes, start, size, UTF_8);
    // As for a graph's ids, what is not UTF-8 is Latin-1.
    boolean exact =
        Arrays.equals(cell.getBytes(UTF_8), Arrays.copyOfRange(bytes, start, start + size));
    return exact ? cell : new String(bytes, start, size, ISO_8859_1);
  }

  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** Returns whether a cell is what a spreadsheet calls a row of sums. */
  public static boolean isTotal(String cell) {
    return TOTAL.matcher(cell).matches();
  }
}
