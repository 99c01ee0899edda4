package dev.bellows.messaging.internal.worker;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What a worker tells its group in a rebalance.
 *
 * @param partition that of its running job, or -1
 * @param tiedUp whether the job is a long one, so that others should have its other partitions
 */
record Workload(int partition, boolean tiedUp) {
  static final Workload IDLE = new Workload(-1, false);

  /** Later versions may only append. */
  private static final byte VERSION = 1;

  private static final int BYTES = 6;

  static Workload decode(@Nullable ByteBuffer data) {
    if (data == null || data.remaining() < BYTES) {
      return IDLE;
    }
    return new Workload(data.getInt(data.position() + 1), data.get(data.position() + 5) != 0);
  }

  ByteBuffer encode() {
    return ByteBuffer.allocate(BYTES)
        .put(VERSION)
        .putInt(partition)
        .put((byte) (tiedUp ? 1 : 0))
        .flip();
  }
}
