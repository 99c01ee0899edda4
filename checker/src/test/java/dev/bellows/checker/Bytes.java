package dev.bellows.checker;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.GZIPOutputStream;

/** Writes certificates as their page describes them, without the product's own writer. */
final class Bytes {
  private final ByteArrayOutputStream raw = new ByteArrayOutputStream();

  Bytes add(long... numbers) {
    for (long number : numbers) {
      long rest = number;
      for (; rest >= 128; rest /= 128) {
        raw.write((int) (128 + rest % 128));
      }
      raw.write((int) rest);
    }
    return this;
  }

  Bytes signed(long number) {
    return add(number < 0 ? 1 : 0, Math.abs(number));
  }

  Bytes vertices(int... list) {
    add(list.length);
    for (int i = 0; i < list.length; i++) {
      long difference = (long) list[i] - (i == 0 ? 0 : list[i - 1]);
      add(difference >= 0 ? 2 * difference : -2 * difference - 1);
    }
    return this;
  }

  byte[] gzip() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      raw.writeTo(out);
    }
    return packed.toByteArray();
  }
}
