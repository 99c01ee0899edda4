package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

/** Opens input files, and undoes the compression and encoding that their first bytes announce. */
public final class InputFiles {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MAGIC_BYTES = 3;

  private InputFiles() {}

  /** Refuses a path that cannot be read, without opening it. */
  public static void checkReadable(Path file) throws BadInputException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, not a file");
    }
    if (!Files.isReadable(file)) {
      String cause = Files.exists(file) ? "no permission to read" : "no such file";
      throw new BadInputException(file + ": " + cause);
    }
  }

  /** Opens a file or a pipe, or says why that cannot be done. */
  public static InputStream open(Path file) throws IOException {
    checkReadable(file);
    // Unlike the streams of Files, this one does not try to seek in a pipe.
    return new FileInputStream(file.toFile());
  }

  /** Returns the content of {@code raw} as UTF-8 without a byte-order mark. */
  static InputStream decode(InputStream raw) throws IOException {
    PushbackInputStream in = new MoreToCome(raw);
    if (startsWith(in, "1f8b")) {
      in = new MoreToCome(new GZIPInputStream(in, BUFFER_BYTES));
    }
    if (startsWith(in, "efbbbf")) {
      in.skipNBytes(3);
    } else if (startsWith(in, "fffe") || startsWith(in, "feff")) {
      boolean littleEndian = in.readNBytes(2)[0] == (byte) 0xff;
      return new Utf8Bytes(new InputStreamReader(in, littleEndian ? UTF_16LE : UTF_16BE));
    }
    return in;
  }

  private static boolean startsWith(PushbackInputStream in, String hex) throws IOException {
    byte[] head = new byte[MAGIC_BYTES];
    int length = in.readNBytes(head, 0, MAGIC_BYTES);
    in.unread(head, 0, length);
    return HexFormat.of().formatHex(head, 0, length).startsWith(hex);
  }

  /** Gzip looks for a further member only if bytes are available, which a slow pipe denies. */
  private static final class MoreToCome extends PushbackInputStream {
    MoreToCome(InputStream in) {
      super(in, MAGIC_BYTES);
    }

    @Override
    public int available() {
      return 1;
    }
  }

  private static final class Utf8Bytes extends InputStream {
    private final Reader reader;
    private final CharBuffer chars = CharBuffer.allocate(BUFFER_BYTES);
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    Utf8Bytes(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return fill() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      if (!fill()) {
        return -1;
      }
      int count = Math.min(length, bytes.remaining());
      bytes.get(target, offset, count);
      return count;
    }

    private boolean fill() throws IOException {
      if (!bytes.hasRemaining() && reader.read(chars.clear()) > 0) {
        bytes = UTF_8.encode(chars.flip());
      }
      return bytes.hasRemaining();
    }
  }
}
