package dev.bellows.core.internal.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The cells of one line of a table. It is filled anew for each line. */
public final class Row {
  /** A row of a matrix, or of an adjacency list, may be this long. */
  public static final int LONG_LINE = 1 << 24;

  private static final Pattern ERROR_CELL = Pattern.compile("#(N/A|[A-Z/0]++[!?])");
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
  private long commentsLikeRows;
  private boolean errorCells;
  private char opening;

  public Row(TextScanner text, char delimiter, int margin, int longestLine) {
    this.margin = margin;
    bytes = new byte[longestLine + 1];
    this.text = text;
    this.delimiter = delimiter;
  }

  /** Reads the next row that is neither empty nor a comment, and returns whether there was one. */
  public boolean next() throws IOException {
    while (!text.atEnd()) {
      opening = (char) text.peek();
      if (text.hasValue()) {
        read();
        if (filled() > 0) {
          return true;
        }
      } else {
        if (text.hasToken() && text.peekSecond() > '%') {
          commentsLikeRows++;
          errorCells |= ERROR_CELL.matcher(text.restOfLine()).lookingAt();
        }
        text.nextLine();
      }
    }
    return false;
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

  /** Returns the first character of its line. */
  public char opening() {
    return opening;
  }

  public TextScanner text() {
    return text;
  }

  /**
   * Returns how many comments may have been meant as rows: those without a space after their mark,
   * if there are names or one starts as the errors of spreadsheets do, such as {@code #N/A}.
   */
  public long commentsLikeRows(boolean names) {
    return names || errorCells ? commentsLikeRows : 0;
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
    return start(cell) == end(cell);
  }

  /** Like {@link Cells#isZero}, and quick on nearly all numbers. */
  public boolean isZero(int cell) {
    int end = end(cell);
    int next = start(cell);
    while (next < end && (bytes[next] == '0' || (bytes[next] == '.' && next == start(cell) + 1))) {
      next++;
    }
    return next == end || ((bytes[next] < '1' || bytes[next] > '9') && Cells.isZero(cell(cell)));
  }

  /** Returns the bytes in which the cells lie, until the next row is read. */
  public byte[] bytes() {
    return bytes;
  }

  public int start(int cell) {
    return bounds.getInt(2 * cell);
  }

  public int end(int cell) {
    return bounds.getInt(2 * cell + 1);
  }

  /** Returns the cells without the empty ones at the end. */
  public List<String> cells() {
    return IntStream.range(0, filled()).mapToObj(this::cell).toList();
  }

  public String cell(int index) {
    int start = start(index);
    int size = end(index) - start;
    String cell = new String(bytes, start, size, UTF_8);
    // As for a graph's ids, what is not UTF-8 is Latin-1.
    boolean exact =
        Arrays.equals(cell.getBytes(UTF_8), Arrays.copyOfRange(bytes, start, start + size));
    return exact ? cell : new String(bytes, start, size, ISO_8859_1);
  }
}
