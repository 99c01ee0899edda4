package dev.bellows.core.internal.formats.gml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Walks through the keys and values of GML, in bounded memory and depth. */
final class GmlCursor {
  private static final int MAX_DEPTH = 90;

  /** Of a longer value the rest is passed over. It is then too long for an id or a weight. */
  private static final int MAX_VALUE_BYTES = 1 << 13;

  private static final Pattern KEY = Pattern.compile("[A-Za-z_][\\w.-]*");
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#x\\p{XDigit}{1,6}|amp|quot|lt|gt|apos);");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">", "apos", "'");

  private final InputStream in;
  private final Reading reading;
  private final byte[] buffer = new byte[1 << 16];
  private final byte[] token = new byte[MAX_VALUE_BYTES];
  private int position;
  private int limit;
  private long line = 1;
  private int depth;
  private String key = "";
  private @Nullable String value;
  private boolean quoted;

  GmlCursor(InputStream in, Reading reading) {
    this.in = in;
    this.reading = reading;
  }

  /** Returns how many lists are open. */
  int depth() {
    return depth;
  }

  /**
   * Moves to the next key of the open list at a {@link #depth}, and into its value if that is a
   * list. At the end, leaves the list and returns false.
   */
  boolean next(int list) throws IOException {
    while (depth > list) {
      step();
    }
    return step();
  }

  private boolean step() throws IOException {
    int first = skipBlanks();
    if (first < 0 || first == ']') {
      if ((first < 0) != (depth == 0)) {
        throw error(
            first < 0 ? "the file looks truncated: a '[' is never closed" : "a ']' closes nothing");
      }
      position += first < 0 ? 0 : 1;
      depth--;
      return false;
    }
    key = word();
    if (!KEY.matcher(key).matches()) {
      throw error(TextScanner.quoted(key.isEmpty() ? "[" : key) + " stands where GML has a key");
    }
    first = skipBlanks();
    if (first < 0 || first == ']') {
      throw error("the key " + TextScanner.quoted(key) + " has no value");
    }
    quoted = first == '"';
    position += quoted || first == '[' ? 1 : 0;
    if (first == '[' && ++depth > MAX_DEPTH) {
      throw error("lists are nested more than " + MAX_DEPTH + " deep");
    }
    value = first == '[' ? null : quoted ? string() : word();
    return true;
  }

  String key() {
    return key;
  }

  boolean isList() {
    return value == null;
  }

  boolean isNumber() {
    return !quoted && value != null && Cells.isNumber(value);
  }

  String value() throws BadInputException {
    if (value == null) {
      throw error(TextScanner.quoted(key) + " must be a number or a string");
    }
    return value;
  }

  long line() {
    return line;
  }

  BadInputException error(String cause) {
    return reading.error(line, cause);
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = in.readNBytes(buffer, 0, buffer.length);
    }
    return position < limit ? buffer[position] & 0xff : -1;
  }

  private int skipBlanks() throws IOException {
    boolean comment = false;
    for (int next = peek(); next >= 0; position++, next = peek()) {
      comment = next != '\n' && next != '\r' && (comment || next == '#');
      line += next == '\n' ? 1 : 0;
      if (!comment && next > ' ') {
        return next;
      }
    }
    return -1;
  }

  private String word() throws IOException {
    int size = 0;
    for (int next = peek(); next > ' ' && next != '[' && next != ']'; position++, next = peek()) {
      size = append(next, size);
    }
    return text(size);
  }

  private String string() throws IOException {
    long opened = line;
    int size = 0;
    for (int next = peek(); next != '"'; position++, next = peek()) {
      if (next < 0) {
        throw reading.error(opened, "a quote is never closed");
      }
      line += next == '\n' ? 1 : 0;
      size = append(next, size);
    }
    position++;
    return ENTITY
        .matcher(text(size))
        .replaceAll(entity -> Matcher.quoteReplacement(decode(entity.group(1), entity.group())));
  }

  private int append(int next, int size) {
    if (size < token.length) {
      token[size] = (byte) next;
    }
    return Math.min(size + 1, token.length);
  }

  /** GML is meant to be Latin-1, and is mostly UTF-8. */
  private String text(int size) {
    String text = new String(token, 0, size, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(token, 0, size, ISO_8859_1);
  }

  private static String decode(String name, String whole) {
    if (!name.startsWith("#")) {
      return NAMED.getOrDefault(name, whole);
    }
    int code =
        name.charAt(1) == 'x'
            ? Integer.parseInt(name.substring(2), 16)
            : Integer.parseInt(name.substring(1));
    return Character.isValidCodePoint(code) && Character.getType(code) != Character.SURROGATE
        ? Character.toString(code)
        : whole;
  }
}
