package dev.bellows.pipe.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;

/** Writes the parts of a body, as a {@link Decoder} reads them. */
final class Encoder {
  private static final int MOST_BYTES = Integer.MAX_VALUE - 8;

  private ByteBuffer body = Frame.allocate(256);

  Encoder number(long number) {
    room(Long.BYTES).putLong(number);
    return this;
  }

  Encoder flag(boolean flag) {
    return number(flag ? 1 : 0);
  }

  Encoder bytes(byte[] bytes) {
    array(bytes.length, 1).put(bytes);
    return this;
  }

  Encoder text(String text) {
    return bytes(text.getBytes(UTF_8));
  }

  Encoder ints(int[] ints) {
    array(ints.length, Integer.BYTES).asIntBuffer().put(ints);
    body.position(body.position() + Integer.BYTES * ints.length);
    return this;
  }

  Encoder longs(long[] longs) {
    array(longs.length, Long.BYTES).asLongBuffer().put(longs);
    body.position(body.position() + Long.BYTES * longs.length);
    return this;
  }

  Encoder decimal(BigDecimal number) {
    return text(number.toString());
  }

  Encoder set(BitSet set) {
    return ints(set.stream().toArray());
  }

  /** Writes whether all are whole and fit 64 bits, and then those or else their digits. */
  Encoder weights(List<BigDecimal> weights) {
    return weights.stream().allMatch(w -> w.scale() <= 0 && w.toBigInteger().bitLength() < 64)
        ? flag(true).longs(weights.stream().mapToLong(BigDecimal::longValueExact).toArray())
        : flag(false).text(weights.stream().map(BigDecimal::toString).collect(joining(" ")));
  }

  /** Writes another body as bytes, which the client can hand back without looking into them. */
  Encoder nested(Encoder other) {
    ByteBuffer inner = other.finish();
    array(inner.limit(), 1).put(inner);
    return this;
  }

  ByteBuffer finish() {
    return body.flip();
  }

  private ByteBuffer array(int length, int width) {
    return room(Integer.BYTES + (long) length * width).putInt(length);
  }

  private ByteBuffer room(long bytes) {
    if (bytes > body.remaining()) {
      long needed = body.position() + bytes;
      if (needed > MOST_BYTES) {
        throw new IllegalArgumentException(
            "the graph takes more than 2 GB, which the pipe cannot carry; use the command line");
      }
      body = Frame.allocate((int) Math.min(needed + needed / 2, MOST_BYTES)).put(body.flip());
    }
    return body;
  }
}
