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

  private final TextScanner text;
  private final char delimiter;

  /** The line. Quotes are taken out in place. */
  private final byte[] bytes = new byte[TextScanner.MAX_LINE + 1];

  /** The start and the end of each cell. */
  private final IntArrayList bounds = new IntArrayList();

  private int length;
  private int position;
  private long line;

  public Row(TextScanner text, char delimiter) {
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
    }
    int end = position;
    while (end > start && isBlank(bytes[end - 1])) {
      end--;
    }
    add(start, end);
  }

  private void readQuoted() throws IOException {
    int start = ++position;
    int end = start;
    while (true) {
      if (position == length) {
        text.nextLine();
        if (text.atEnd() || length >= TextScanner.MAX_LINE / 2) {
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
    while (size > 0 && bounds.getInt(2 * size - 2) == bounds.getInt(2 * size - 1)) {
      size--;
    }
    return size;
  }

  public int label(int cell, VertexLabels labels) throws IOException {
    return labels.of(bytes, bounds.getInt(2 * cell), bounds.getInt(2 * cell + 1), line);
  }

  /** Returns the cells without the empty ones at the end. */
  public List<String> cells() {
    return IntStream.range(0, filled()).mapToObj(this::cell).toList();
  }

  private String cell(int index) {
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
}
