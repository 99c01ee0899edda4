package dev.bellows.pipe.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the parts of a body, in order. An array comes after its length. */
final class Decoder {
  private final ByteBuffer body;

  Decoder(ByteBuffer body) {
    this.body = body.duplicate().order(body.order());
  }

  long number() {
    return body.getLong();
  }

  boolean flag() {
    return number() != 0;
  }

  byte[] bytes() {
    byte[] bytes = new byte[body.getInt()];
    body.get(bytes);
    return bytes;
  }

  String text() {
    return new String(bytes(), UTF_8);
  }

  int[] ints() {
    int[] ints = new int[body.getInt()];
    body.asIntBuffer().get(ints);
    body.position(body.position() + Integer.BYTES * ints.length);
    return ints;
  }

  long[] longs() {
    long[] longs = new long[body.getInt()];
    body.asLongBuffer().get(longs);
    body.position(body.position() + Long.BYTES * longs.length);
    return longs;
  }

  /**
   * Reads numbers that are written out. That is how floats come too, since Java 17 does not always
   * print the same digits for one as Python does.
   */
  BigDecimal[] decimals() {
    String text = text();
    return text.isEmpty()
        ? new BigDecimal[0]
        : Stream.of(text.split(" ", -1)).map(BigDecimal::new).toArray(BigDecimal[]::new);
  }

  BitSet set() {
    BitSet set = new BitSet();
    for (int v : ints()) {
      set.set(v);
    }
    return set;
  }

  /** Reads names with their values, each ended by NUL. */
  Map<String, String> options() {
    String[] words = text().split("\0", -1);
    Map<String, String> options = new LinkedHashMap<>();
    for (int i = 0; i + 1 < words.length; i += 2) {
      options.put(words[i], words[i + 1]);
    }
    return options;
  }
}
