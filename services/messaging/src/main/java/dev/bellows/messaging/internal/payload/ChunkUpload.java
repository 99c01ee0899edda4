package dev.bellows.messaging.internal.payload;

import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.GraphPart;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one payload on their way to one partition. A producer's timeouts run from when it
 * is handed a record, so few are under way at a time, and on a slow link they are small.
 */
final class ChunkUpload {
  /** Leaves room under the broker's default limit of 1 MiB even if compression gains nothing. */
  private static final int MOST_BYTES = 900_000;

  private static final int FIRST_BYTES = 112_500;
  private static final int LEAST_BYTES = 14_000;

  /** With two, the next is cut and compressed while one travels. */
  private static final int UNDER_WAY = 2;

  private static final Duration FAST = Duration.ofMillis(500);
  private static final Duration SLOW = Duration.ofSeconds(2);

  private final Log log;
  private final String job;
  private final boolean shared;
  private final DoubleConsumer progress;
  private final String payload = UUID.randomUUID().toString();
  private final ChunkChecksum checksum = new ChunkChecksum();
  private final Deque<Sent> underWay = new ArrayDeque<>();
  private final int partition;
  private int bytes = FIRST_BYTES;
  private int count;
  private long first = -1;
  private long last;

  private record Sent(Future<RecordMetadata> answer, int bytes, double share) {}

  ChunkUpload(Log log, String job, boolean shared, DoubleConsumer progress) throws IOException {
    this.shared = shared;
    this.log = log;
    this.job = job;
    this.progress = progress;
    partition = Math.floorMod(job.hashCode(), log.partitions(Topic.CHUNKS).size());
  }

  static String keyPrefix(String job, String payload) {
    return job + "/" + payload + "/";
  }

  /** Returns the most that the next chunk should hold. */
  int nextBytes() {
    return bytes;
  }

  /** Sends the next chunk, with which {@code share} of the payload is sent. */
  void add(
      @Nullable GraphPart part, @Nullable ByteBuffer data, @Nullable GraphPart rows, double share)
      throws IOException {
    Chunk chunk = new Chunk(payload, count, part, data, rows);
    checksum.add(chunk);
    underWay.add(
        new Sent(
            log.send(Topic.CHUNKS, partition, keyPrefix(job, payload) + count++, chunk),
            bytes,
            share));
    if (underWay.size() >= UNDER_WAY) {
      awaitOldest();
    }
  }

  private void awaitOldest() throws IOException {
    Sent sent = underWay.remove();
    long started = log.nanos();
    last = log.await(sent.answer()).offset();
    first = first < 0 ? last : first;
    long waited = log.nanos() - started;
    if (waited < FAST.toNanos()) {
      bytes = Math.max(bytes, Math.min(MOST_BYTES, 2 * sent.bytes()));
    } else if (waited > SLOW.toNanos()) {
      bytes = Math.max(LEAST_BYTES, Math.min(bytes, sent.bytes() / 2));
    }
    progress.accept(sent.share());
  }

  ChunkRange finish() throws IOException {
    while (!underWay.isEmpty()) {
      awaitOldest();
    }
    return new ChunkRange(
        payload, partition, first, last, count, checksum.hex(), shared ? job : null);
  }
}
