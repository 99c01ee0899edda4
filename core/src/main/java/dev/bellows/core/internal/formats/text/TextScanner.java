package dev.bellows.core.internal.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Splits a stream into lines of numbers, straight from its bytes and in constant memory. Lines end
 * in LF, CRLF or CR; spaces and tabs separate numbers.
 */
public final class TextScanner {
  /** The longest line of an edge list. Lines that are read token by token have no limit. */
  public static final int MAX_LINE = 1 << 18;

  private static final int MAX_WORD = 512;

  /** DOS tools end a text with it. */
  public static final byte CTRL_Z = 0x1a;

  private static final int BUFFER_BYTES = 1 << 16;

  /** A token of up to this length never straddles the end of the buffer. */
  private static final int LOOKAHEAD = 40;

  /** So many digits cannot overflow a long. */
  private static final int SAFE_DIGITS = 18;

  private final InputStream in;
  private final String name;

  /** A line feed always follows the last valid byte, so that scans need no bounds checks. */
  private final byte[] buffer = new byte[BUFFER_BYTES + 1];

  private int position;
  private int limit;
  private boolean drained;
  private boolean lastLineEnded = true;
  private long line = 1;

  private TextScanner(String name, InputStream decoded) throws IOException {
    this.name = name;
    this.in = decoded;
    refill();
  }

  /** Starts at the first line of what {@link Decoding} has returned. */
  public static TextScanner ofDecoded(InputStream decoded, String name) throws IOException {
    return new TextScanner(name, decoded);
  }

  /** Returns whether no line is left. */
  public boolean atEnd() throws IOException {
    lookAhead();
    return position == limit;
  }

  /** Moves to the next token, and returns whether the current line has one. */
  public boolean hasToken() throws IOException {
    while (true) {
      lookAhead();
      byte next = buffer[position];
      if (next != ' ' && next != '\t') {
        return !isLineEnd(next);
      }
      position++;
    }
  }

  /** Returns whether the rest of the line is a comment. */
  public boolean atComment() throws IOException {
    return hasToken() && (buffer[position] == '%' || buffer[position] == '#');
  }

  /** Returns whether the line has a token that is not part of a comment. */
  public boolean hasValue() throws IOException {
    return hasToken() && buffer[position] != '%' && buffer[position] != '#';
  }

  /** Skips blank and comment lines, and returns whether a value follows. */
  public boolean skipToValue() throws IOException {
    while (!hasValue()) {
      if (atEnd()) {
        return false;
      }
      nextLine();
    }
    return true;
  }

  /** Skips the rest of the line. */
  public void nextLine() throws IOException {
    while (!atEnd() && !isLineEnd(buffer[position])) {
      position++;
    }
    if (position == limit) {
      lastLineEnded = false;
      return;
    }
    if (buffer[position++] == '\r' && position < limit && buffer[position] == '\n') {
      position++;
    }
    line++;
  }

  /** Returns false once a line was left that the input's end cut off before its line break. */
  public boolean lastLineEnded() {
    return lastLineEnded;
  }

  /** Skips the token that {@link #hasToken} found. */
  public void skipToken() throws IOException {
    while (!atEnd() && !isSeparator(buffer[position])) {
      position++;
    }
  }

  /** Returns the byte that {@link #hasToken} or {@link #atEnd} has stopped at. */
  public int peek() {
    return buffer[position] & 0xff;
  }

  /** Returns the byte after that of {@link #peek}, which must not be at the end. */
  public int peekSecond() {
    return buffer[position + 1] & 0xff;
  }

  /** Reads the byte of {@link #peek}, which must not end the line. */
  public int nextByte() throws IOException {
    int next = buffer[position++] & 0xff;
    lookAhead();
    return next;
  }

  /** Skips a few characters, given in lower case, if the line goes on with them in any case. */
  public boolean skip(String start) throws IOException {
    lookAhead();
    for (int i = 0; i < start.length(); i++) {
      if (Character.toLowerCase(buffer[position + i] & 0xff) != start.charAt(i)) {
        return false;
      }
    }
    position += start.length();
    return true;
  }

  /** Skips the token that {@link #hasToken} found if it is just {@code letter}. */
  public boolean skipLetter(char letter) {
    boolean found = buffer[position] == letter && isSeparator(buffer[position + 1]);
    position += found ? 1 : 0;
    return found;
  }

  /** Reads the token that {@link #hasToken} found, and returns no more than its start if long. */
  public String nextWord() throws IOException {
    ByteArrayOutputStream word = new ByteArrayOutputStream();
    while (word.size() < MAX_WORD && !atEnd() && !isSeparator(buffer[position])) {
      word.write(buffer[position++]);
    }
    skipToken();
    return word.toString(UTF_8);
  }

  /** Reads on in the line, but no more than a few thousand bytes, one character for each. */
  public String restOfLine() throws IOException {
    StringBuilder rest = new StringBuilder();
    while (rest.length() < 8 * MAX_WORD && !atEnd() && !isLineEnd(buffer[position])) {
      rest.append((char) (buffer[position++] & 0xff));
    }
    return rest.toString();
  }

  /** Copies the rest of the line to {@code target} at {@code offset}, and returns where it ends. */
  public int copyRestOfLine(byte[] target, int offset) throws IOException {
    int size = offset;
    while (!atEnd() && !isLineEnd(buffer[position])) {
      int end = position;
      while (!isLineEnd(buffer[end])) {
        end++;
      }
      if (size + end - position >= target.length) {
        throw error("the line is longer than " + (target.length - 1) + " bytes");
      }
      System.arraycopy(buffer, position, target, size, end - position);
      size += end - position;
      position = end;
    }
    return size;
  }

  /** Moves to the next value of the line; {@code what} names it in the error if there is none. */
  public void require(String what) throws IOException {
    if (!hasValue()) {
      throw error(what + " is missing");
    }
  }

  /** Reads the next value of the line, which must be there. */
  public long requireLong(String what) throws IOException {
    require(what);
    return nextLong(what);
  }

  /** Reads the next value of the line as an id from 1, and returns the vertex, counted from 0. */
  public int requireVertex(String what, long vertices) throws IOException {
    if (!hasValue()) {
      throw error("a " + what + " is missing");
    }
    return nextVertex(what, vertices);
  }

  /** Reads the token that {@link #hasToken} found as {@link #requireVertex} does. */
  public int nextVertex(String what, long vertices) throws BadInputException {
    long id = nextLong(what);
    if (id < 1 || id > vertices) {
      throw error(what + " " + id + " is out of range: ids run from 1 to " + vertices);
    }
    return (int) id - 1;
  }

  /** Reads the token that {@link #hasToken} found, and returns -1 unless it is a plain number. */
  public long nextCountOrNegative() throws IOException {
    position += buffer[position] == '+' ? 1 : 0;
    long value = nextDigits();
    skipToken();
    return value;
  }

  /** Adds the token that {@link #hasToken} found to {@code weights}. */
  public void nextWeight(WeightColumn weights) throws IOException {
    long whole = nextDigits();
    if (whole >= 0) {
      weights.add(whole);
      return;
    }
    String word = nextWord();
    try {
      weights.add(WeightColumn.parse(word));
    } catch (NumberFormatException e) {
      throw error("the weight '" + printable(word) + "' " + e.getMessage());
    }
  }

  /** Reads the token that {@link #hasToken} found; {@code what} names it in an error. */
  public long nextLong(String what) throws BadInputException {
    long value = nextDigits();
    return value >= 0 ? value : nextUnusualLong(what);
  }

  /** Reads a token of a few digits, or leaves any other and returns -1. */
  private long nextDigits() {
    int end = position;
    long value = 0;
    for (int digit; (digit = buffer[end] - '0') >= 0 && digit <= 9; end++) {
      value = value * 10 + digit;
    }
    if (end - position > SAFE_DIGITS || end == position || !isSeparator(buffer[end])) {
      return -1;
    }
    position = end;
    return value;
  }

  private long nextUnusualLong(String what) throws BadInputException {
    int end = position;
    while (end - position < LOOKAHEAD && !isSeparator(buffer[end])) {
      end++;
    }
    String token = new String(buffer, position, end - position, UTF_8);
    if (end - position == LOOKAHEAD) {
      token += "...";
    }
    try {
      long value = Long.parseLong(token);
      position = end;
      return value;
    } catch (NumberFormatException e) {
      boolean digits = token.matches("[-+]?\\d+(\\.\\.\\.)?");
      String fault = digits ? "does not fit 64 bits" : "is not a whole number";
      throw error(what + " '" + printable(token) + "' " + fault);
    }
  }

  /** Returns text from a file as it may stand in a message: short, and all of it visible. */
  public static String printable(String text) {
    String start = text.length() > LOOKAHEAD + 3 ? text.substring(0, LOOKAHEAD) + "..." : text;
    return start.replace("\u00a0", "<no-break space>").replaceAll("\\p{C}", "?");
  }

  /** Returns {@link #printable} text in quotes. */
  public static String quoted(String text) {
    return "'" + printable(text) + "'";
  }

  /** Returns the number of the current line, counted from 1. */
  public long line() {
    return line;
  }

  /** Returns an error about the current line. */
  public BadInputException error(String cause) {
    return error(line, cause);
  }

  /** Returns an error about an earlier line. */
  public BadInputException error(long lineNumber, String cause) {
    return new BadInputException(name + ": line " + lineNumber + ": " + cause);
  }

  /** Returns an error about the input as a whole. */
  public BadInputException fileError(String cause) {
    return new BadInputException(name + ": " + cause);
  }

  private void lookAhead() throws IOException {
    if (limit - position <= LOOKAHEAD && !drained) {
      refill();
    }
  }

  private void refill() throws IOException {
    int kept = limit - position;
    System.arraycopy(buffer, position, buffer, 0, kept);
    limit = kept + in.readNBytes(buffer, kept, BUFFER_BYTES - kept);
    position = 0;
    drained = limit < BUFFER_BYTES;
    if (drained && limit > 0 && buffer[limit - 1] == CTRL_Z) {
      limit--;
    }
    buffer[limit] = '\n';
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  private static boolean isSeparator(byte b) {
    return b == ' ' || b == '\t' || isLineEnd(b);
  }
}
