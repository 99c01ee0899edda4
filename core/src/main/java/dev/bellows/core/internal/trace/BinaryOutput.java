package dev.bellows.core.internal.trace;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;

/** Writes one block of varints between a magic word with a version and a CRC-32. */
public final class BinaryOutput {
  private static final int MAX_VARINT_BYTES = 10;

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private final CRC32 checksum = new CRC32();
  private int size;

  /** Starts a block. */
  public BinaryOutput(OutputStream out, String magic, int version) throws IOException {
    this.out = out;
    for (byte letter : magic.getBytes(StandardCharsets.US_ASCII)) {
      buffer[size++] = letter;
    }
    unsigned(version);
  }

  /** Writes seven bits a byte, lowest first; the high bit says that more follow. */
  public void unsigned(long value) throws IOException {
    if (size > buffer.length - MAX_VARINT_BYTES) {
      flush();
    }
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      buffer[size++] = (byte) (rest | 0x80);
    }
    buffer[size++] = (byte) rest;
  }

  /** Writes a number in zigzag form, which keeps small negative ones short. */
  public void signed(long value) throws IOException {
    unsigned(value << 1 ^ value >> 63);
  }

  /** Ends the block with the checksum of all before it. The stream stays open. */
  public void finish() throws IOException {
    flush();
    unsigned(checksum.getValue());
    flush();
  }

  private void flush() throws IOException {
    checksum.update(buffer, 0, size);
    out.write(buffer, 0, size);
    size = 0;
  }
}
