package dev.bellows.core.internal.formats.text;

import java.io.IOException;
import java.io.InputStream;

/** Reports the bytes that have passed, so that a reading can be cut off. Leaves its source open. */
public final class MeteredStream extends BlockStream {
  private final InputStream in;
  private final Meter meter;
  private long bytes;

  /** Receives the running total, and throws to end the reading. */
  @FunctionalInterface
  public interface Meter {
    void passed(long bytes) throws IOException;
  }

  public MeteredStream(InputStream in, Meter meter) {
    this.in = in;
    this.meter = meter;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = in.read(target, offset, length);
    bytes += Math.max(0, count);
    meter.passed(bytes);
    return count;
  }
}
