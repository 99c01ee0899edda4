package dev.bellows.core.internal.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;

/** A stream that is read in blocks. Closing it leaves its source open. */
public abstract class BlockStream extends InputStream {
  /** Returns a stream that throws what {@code explanation} makes of any fault of {@code in}. */
  static InputStream explaining(InputStream in, Function<Exception, IOException> explanation) {
    return new BlockStream() {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        try {
          return in.read(target, offset, length);
        } catch (IOException | RuntimeException e) {
          throw explanation.apply(e);
        }
      }
    };
  }

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public abstract int read(byte[] target, int offset, int length) throws IOException;
}
