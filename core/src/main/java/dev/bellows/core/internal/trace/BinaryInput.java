package dev.bellows.core.internal.trace;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;

/** Reads a block of {@link BinaryOutput}, and distrusts all of it. */
public final class BinaryInput {
  /** The longest array that every JVM can make. */
  public static final int MAX_COUNT = Integer.MAX_VALUE - 16;

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private final CRC32 checksum = new CRC32();
  private final int version;
  private int position;
  private int size;

  /** Checks the magic word, and that the version is at most {@code newestVersion}. */
  public BinaryInput(InputStream in, String magic, int newestVersion) throws IOException {
    this.in = in;
    for (byte letter : magic.getBytes(StandardCharsets.US_ASCII)) {
      if (!fill() || buffer[position++] != letter) {
        throw new BadInputException("not a Bellows trace");
      }
    }
    long found = unsigned();
    if (found < 1 || found > newestVersion) {
      throw new BadInputException(
          "the trace has format version %d, and this Bellows reads up to version %d"
              .formatted(found, newestVersion));
    }
    version = (int) found;
  }

  public int version() {
    return version;
  }

  /** The error for a trace that breaks its format in the given way. */
  public static BadInputException damaged(String cause) {
    return new BadInputException("the trace is damaged: " + cause);
  }

  public long unsigned() throws IOException {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      if (!fill()) {
        throw damaged("it ends too early");
      }
      byte next = buffer[position++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw damaged("a number is too long");
  }

  public long signed() throws IOException {
    long zigzag = unsigned();
    return zigzag >>> 1 ^ -(zigzag & 1);
  }

  /** Reads a number from 0 to {@code max}. */
  public int upTo(long max, String what) throws IOException {
    long value = unsigned();
    if (value < 0 || value > max) {
      throw damaged(what + " is out of range");
    }
    return (int) value;
  }

  /** Checks the checksum, and that nothing follows it. */
  public void finish() throws IOException {
    if (finishAndContinue().read() >= 0) {
      throw damaged("data follows its end");
    }
  }

  /** Checks the checksum, and returns the rest of the stream. */
  public InputStream finishAndContinue() throws IOException {
    checksum.update(buffer, 0, position);
    long expected = checksum.getValue();
    if (unsigned() != expected) {
      throw damaged("its checksum does not match");
    }
    return new SequenceInputStream(new ByteArrayInputStream(buffer, position, size - position), in);
  }

  private boolean fill() throws IOException {
    if (position == size) {
      checksum.update(buffer, 0, size);
      position = 0;
      size = in.readNBytes(buffer, 0, buffer.length);
    }
    return position < size;
  }
}
