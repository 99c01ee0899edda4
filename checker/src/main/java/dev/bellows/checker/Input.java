package dev.bellows.checker;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** The numbers of a certificate, and the step that they belong to. */
final class Input extends GZIPInputStream {
  long step;
  String stepName = "header";
  private final byte[] buffer = new byte[1 << 16];
  private int next;
  private int end;

  Input(InputStream file) throws IOException {
    super(file, 1 << 16);
  }

  /** At the end this has verified the last checksum, whose 8 bytes are all that may be left. */
  boolean hasMore() {
    try {
      if (next >= end) {
        next = 0;
        end = read(buffer);
      }
      Refusal.unless(end > 0 || (inf.getRemaining() <= 8 && in.read() < 0), "junk follows");
      return end > 0;
    } catch (IOException e) {
      throw new Refusal("the file is damaged or cut off: " + e.getMessage());
    }
  }

  /** Reads a number from 0 to 2^63 - 1: seven bits to a byte, the lowest first. */
  long number() {
    long value = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      Refusal.unless(next < end || hasMore(), "the certificate ends too early");
      value |= (long) (buffer[next] & 127) << shift;
      if (buffer[next++] >= 0) {
        return value;
      }
    }
    throw new Refusal("a number has more than 63 bits");
  }

  int below(int limit) {
    long value = number();
    Refusal.unless(value < limit, "a number is out of its range");
    return (int) value;
  }

  long signed() {
    return below(2) == 1 ? -number() : number();
  }

  /** Reads a length, and for each vertex its difference d from the last, as 2d or -2d - 1. */
  int[] vertices(int limit) {
    int[] list = new int[below(limit + 1)];
    for (int i = 0; i < list.length; i++) {
      long code = number();
      long vertex = (i == 0 ? 0 : list[i - 1]) + (code % 2 == 0 ? code / 2 : -code / 2 - 1);
      Refusal.unless(vertex >= 0 && vertex < limit, "there is no such vertex");
      list[i] = (int) vertex;
    }
    return list;
  }
}
