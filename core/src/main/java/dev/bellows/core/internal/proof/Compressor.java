package dev.bellows.core.internal.proof;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Writes one gzip member. A certificate is several, so that threads can each compress theirs. */
public final class Compressor extends GZIPOutputStream {
  /** The header and the checksum. */
  private static final int FRAME_BYTES = 18;

  public Compressor(OutputStream out) throws IOException {
    super(out, 1 << 14);
    def.setLevel(Deflater.BEST_SPEED);
  }

  public void write(ByteBuffer bytes) throws IOException {
    byte[] piece = new byte[Math.min(bytes.remaining(), 1 << 16)];
    for (ByteBuffer rest = bytes.duplicate(); rest.hasRemaining(); ) {
      int length = Math.min(rest.remaining(), piece.length);
      rest.get(piece, 0, length);
      write(piece, 0, length);
    }
  }

  /** Returns the bytes that have reached the stream, and those of the frame. */
  public long written() {
    return def.getBytesWritten() + FRAME_BYTES;
  }

  /** Ends the member, leaves the stream open, and returns the member's length. */
  public long end() throws IOException {
    try {
      finish();
      return written();
    } finally {
      def.end();
    }
  }
}
