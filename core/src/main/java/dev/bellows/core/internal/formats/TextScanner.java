package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;

/**
 * Splits a stream into lines of numbers, straight from its bytes and in constant memory. Lines end
 * in LF, CRLF or CR; spaces and tabs separate numbers.
 */
public final class TextScanner {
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

  /** Starts at the first line of {@code raw}, which messages will call {@code name}. */
  public TextScanner(InputStream raw, String name) throws IOException {
    this.name = name;
    try {
      this.in = InputFiles.decode(raw);
    } catch (ZipException | EOFException e) {
      throw damaged(name, e);
    }
    refill();
  }

  /** Returns whether no line is left. */
  boolean atEnd() throws IOException {
    lookAhead();
    return position == limit;
  }

  /** Moves to the next token, and returns whether the current line has one. */
  boolean hasToken() throws IOException {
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
  boolean atComment() throws IOException {
    return hasToken() && (buffer[position] == '%' || buffer[position] == '#');
  }

  /** Returns whether the line has a token that is not part of a comment. */
  boolean hasValue() throws IOException {
    return hasToken() && buffer[position] != '%' && buffer[position] != '#';
  }

  /** Skips blank and comment lines, and returns whether a value follows. */
  boolean skipToValue() throws IOException {
    while (!hasValue()) {
      if (atEnd()) {
        return false;
      }
      nextLine();
    }
    return true;
  }

  /** Skips the rest of the line. */
  void nextLine() throws IOException {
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
  boolean lastLineEnded() {
    return lastLineEnded;
  }

  /** Skips the token that {@link #hasToken} found. */
  void skipToken() throws IOException {
    while (!atEnd() && !isSeparator(buffer[position])) {
      position++;
    }
  }

  /** Reads the token that {@link #hasToken} found; {@code what} names it in an error. */
  long nextLong(String what) throws BadInputException {
    int end = position;
    long value = 0;
    for (int digit; (digit = buffer[end] - '0') >= 0 && digit <= 9; end++) {
      value = value * 10 + digit;
    }
    if (end - position > SAFE_DIGITS || !isSeparator(buffer[end])) {
      return nextUnusualLong(what);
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
      throw error(what + " '" + token.replaceAll("\\p{C}", "?") + "' " + fault);
    }
  }

  /** Returns the number of the current line, counted from 1. */
  long line() {
    return line;
  }

  /** Returns an error about the current line. */
  BadInputException error(String cause) {
    return error(line, cause);
  }

  /** Returns an error about an earlier line. */
  BadInputException error(long lineNumber, String cause) {
    return new BadInputException(name + ": line " + lineNumber + ": " + cause);
  }

  /** Returns a message about the input as a whole. */
  String aboutFile(String message) {
    return name + ": " + message;
  }

  private void lookAhead() throws IOException {
    if (limit - position <= LOOKAHEAD && !drained) {
      refill();
    }
  }

  private void refill() throws IOException {
    int kept = limit - position;
    System.arraycopy(buffer, position, buffer, 0, kept);
    try {
      limit = kept + in.readNBytes(buffer, kept, BUFFER_BYTES - kept);
    } catch (ZipException | EOFException e) {
      throw damaged(name, e);
    }
    position = 0;
    drained = limit < BUFFER_BYTES;
    buffer[limit] = '\n';
  }

  private static BadInputException damaged(String name, IOException cause) {
    String fault = cause instanceof ZipException ? "gzip data is damaged" : "data is truncated";
    return new BadInputException(name + ": the " + fault, cause);
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  private static boolean isSeparator(byte b) {
    return b == ' ' || b == '\t' || isLineEnd(b);
  }
}
