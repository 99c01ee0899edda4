package dev.bellows.core.internal.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SizeCheck;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The start of a text, kept so that it can be looked at before it is read, even from a pipe. */
public final class Head {
  private static final int FIRST_BYTES = 1 << 16;
  private static final long MAX_BYTES = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 64);

  private final InputStream rest;
  private final String name;
  private final Charset encoding;
  private byte[] bytes = new byte[0];
  private int length;

  public Head(InputStream raw, String name, ReadOptions options) throws IOException {
    SizeCheck sizeCheck = options.sizeCheck();
    Decoding.Text text =
        Decoding.decode(
            new MeteredStream(raw, sizeCheck::checkFile), name, new UnpackedLimit(name, options));
    this.rest = new MeteredStream(text.utf8(), sizeCheck::checkText);
    this.encoding = text.encoding();
    this.name = name;
    readUpTo(FIRST_BYTES);
  }

  public String name() {
    return name;
  }

  /** Returns whether the name ends in a suffix that fits a pattern, but for a compression's. */
  public boolean isCalled(String suffix) {
    return name.matches("(?is).*\\.(" + suffix + ")(\\.(gz|bz2|xz))?");
  }

  /** Returns that of the file. The text itself is UTF-8. */
  public Charset encoding() {
    return encoding;
  }

  public BadInputException error(String cause) {
    return new BadInputException(name + ": " + cause);
  }

  public BadInputException error(long line, String cause) {
    return error("line " + line + ": " + cause);
  }

  /** Returns whether the text ends here. */
  public boolean isWhole() {
    return length < bytes.length;
  }

  /** Returns how many bytes have been taken in. */
  public int length() {
    return length;
  }

  /** Takes in more of the text, and returns false if there is no more or no room for it. */
  public boolean grow() throws IOException {
    if (isWhole() || 2L * length > MAX_BYTES) {
      return false;
    }
    readUpTo(2 * length);
    return true;
  }

  private void readUpTo(int size) throws IOException {
    bytes = Arrays.copyOf(bytes, size);
    length += rest.readNBytes(bytes, length, size - length);
  }

  /** Returns the first few thousand bytes, one character for each. */
  public String start() {
    return new String(bytes, 0, Math.min(length, FIRST_BYTES), ISO_8859_1);
  }

  /** Returns the complete lines that have been taken in. */
  public TextScanner lines() throws IOException {
    int end = length;
    while (!isWhole() && end > 0 && bytes[end - 1] != '\n' && bytes[end - 1] != '\r') {
      end--;
    }
    return TextScanner.ofDecoded(new ByteArrayInputStream(bytes, 0, end), name);
  }

  /** Returns the first lines that are no comments, one character for each byte. */
  public List<String> firstLines(int most) throws IOException {
    TextScanner text = lines();
    List<String> lines = new ArrayList<>();
    for (; lines.size() < most && text.skipToValue(); text.nextLine()) {
      lines.add(text.restOfLine());
    }
    return lines;
  }

  /** Returns all of the text, which can be asked for once. */
  public InputStream all() {
    InputStream start = new ByteArrayInputStream(bytes, 0, length);
    return isWhole() ? start : new SequenceInputStream(start, rest);
  }
}
