package dev.bellows.core.internal.proof;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.nio.ByteBuffer;

/** Steps of a certificate as bytes, in the format of docs/certificates.md. Not thread-safe. */
public final class Steps {
  public static final int END = 0;
  public static final int CHARGE = 1;
  public static final int REPLACE = 2;
  public static final int EXCHANGE = 3;
  public static final int RENUMBER = 4;
  public static final int PART = 5;
  public static final int COVER = 6;
  public static final int SEARCH = 7;
  public static final int SWEEP = 8;

  private static final int LONGEST_NUMBER = 9;

  private byte[] bytes = new byte[64];
  private int size;

  public int size() {
    return size;
  }

  /** Drops all after so many bytes. */
  public void truncate(int length) {
    size = length;
  }

  /** Returns the bytes so far. They stay as they are unless they are truncated. */
  public ByteBuffer view() {
    return ByteBuffer.wrap(bytes, 0, size);
  }

  /** Appends a number that is not negative. */
  public Steps number(long value) {
    if (size + LONGEST_NUMBER > bytes.length) {
      bytes = ByteArrays.grow(bytes, Math.addExact(size, LONGEST_NUMBER), size);
    }
    long rest = value;
    for (; rest >= 128; rest >>= 7) {
      bytes[size++] = (byte) (rest | 128);
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  public Steps signed(long value) {
    return number(value < 0 ? 1 : 0).number(Math.abs(value));
  }

  public Steps vertices(int... list) {
    return vertices(list, 0, list.length);
  }

  public Steps vertices(int[] list, int from, int to) {
    number((long) to - from);
    for (int i = from; i < to; i++) {
      long difference = (long) list[i] - (i == from ? 0 : list[i - 1]);
      number((difference << 1) ^ (difference >> 63));
    }
    return this;
  }

  public Steps charge(long amount, int... clique) {
    return number(CHARGE).number(amount).vertices(clique);
  }

  public Steps append(ByteBuffer more) {
    int length = more.remaining();
    bytes = ByteArrays.grow(bytes, Math.addExact(size, length), size);
    more.get(more.position(), bytes, size, length);
    size += length;
    return this;
  }
}
