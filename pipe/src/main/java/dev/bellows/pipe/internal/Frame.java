package dev.bellows.pipe.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * One message: a mark, the kind, an id, the body's length and the body. Both ends are on one
 * machine, so numbers are in its byte order, and arrays are copied as they are.
 *
 * @param id of the call, or of what is kept. The client chooses it.
 */
record Frame(Kind kind, long id, ByteBuffer body) {
  /** Tells a frame from anything else that gets into the pipe. */
  private static final int MARK = 0xB3110F5A;

  private static final int HEADER_BYTES = 20;
  private static final Kind[] KINDS = Kind.values();

  /** Returns the next frame, or nothing once the other end has gone. */
  static Optional<Frame> read(InputStream in) throws IOException {
    ByteBuffer header = allocate(HEADER_BYTES);
    if (!fill(header, in)) {
      return Optional.empty();
    }
    int mark = header.getInt();
    int kind = header.getInt();
    long id = header.getLong();
    int length = header.getInt();
    if (mark != MARK || kind < 0 || kind >= KINDS.length || length < 0) {
      throw new IOException("the input is not a frame of the pipe's protocol");
    }
    ByteBuffer body = allocate(length);
    return fill(body, in) ? Optional.of(new Frame(KINDS[kind], id, body)) : Optional.empty();
  }

  @SuppressWarnings("ByteBufferBackingArray") // All are from allocate.
  private static boolean fill(ByteBuffer buffer, InputStream in) throws IOException {
    return in.readNBytes(buffer.array(), 0, buffer.limit()) == buffer.limit();
  }

  @SuppressWarnings("ByteBufferBackingArray")
  void write(OutputStream out) throws IOException {
    ByteBuffer header = allocate(HEADER_BYTES);
    out.write(header.putInt(MARK).putInt(kind.code()).putLong(id).putInt(body.limit()).array());
    out.write(body.array(), 0, body.limit());
    out.flush();
  }

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }
}
