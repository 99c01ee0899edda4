package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.GraphPart;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the graphs and blobs of one job: inside their record if small, else as chunks.
 */
public final class Payloads {
  /** Leaves room under the broker's default limit of 1 MiB even if compression gains nothing. */
  private static final int CHUNK_BYTES = 900_000;

  /** A kernel's record holds two graphs and a few traces, and has to pass the same limit. */
  private static final int INLINE_BYTES = 100_000;

  private final Bus bus;
  private final String job;

  private interface ChunkSink {
    void accept(Chunk chunk) throws IOException;
  }

  public Payloads(Bus bus, String job) {
    this.bus = bus;
    this.job = job;
  }

  /** Returns what stands for {@code graph} in a record. Any chunks are acknowledged by then. */
  public GraphData write(Graph graph) throws IOException {
    GraphParts.Cutter cutter = new GraphParts.Cutter(graph);
    if (GraphParts.maxBytes(graph) <= INLINE_BYTES) {
      return new GraphData(graph.vertexCount(), graph.edgeCount(), cutter.next(INLINE_BYTES), null);
    }
    Upload upload = new Upload();
    while (cutter.hasNext()) {
      upload.add(cutter.next(CHUNK_BYTES), null);
    }
    return new GraphData(graph.vertexCount(), graph.edgeCount(), null, upload.finish());
  }

  /** Returns what stands for {@code bytes} in a record. Any chunks are acknowledged by then. */
  public Blob write(byte[] bytes) throws IOException {
    if (bytes.length <= INLINE_BYTES) {
      return new Blob((long) bytes.length, ByteBuffer.wrap(bytes), null);
    }
    Upload upload = new Upload();
    for (long from = 0; from < bytes.length; from += CHUNK_BYTES) {
      upload.add(
          null,
          ByteBuffer.wrap(bytes, (int) from, (int) Math.min(CHUNK_BYTES, bytes.length - from)));
    }
    return new Blob((long) bytes.length, null, upload.finish());
  }

  /** Returns the graph, or throws {@link BadInputException} if it is incomplete or damaged. */
  public Graph read(GraphData data) throws IOException {
    GraphParts.Joiner joiner = new GraphParts.Joiner(data.getVertices(), data.getEdges());
    if (data.getChunks() != null) {
      download(data.getChunks(), chunk -> joiner.add(present(chunk.getGraph(), "graph")));
    } else {
      joiner.add(present(data.getInline(), "graph"));
    }
    return joiner.graph();
  }

  /** Returns the bytes, or throws {@link BadInputException} if they are incomplete or damaged. */
  public byte[] read(Blob blob) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    if (blob.getChunks() != null) {
      download(
          blob.getChunks(),
          chunk -> {
            append(chunk.getData(), out);
            if (out.size() > blob.getSize()) {
              throw new BadInputException(
                  "a blob holds more than the " + blob.getSize() + " bytes that its record says");
            }
          });
    } else {
      append(blob.getInline(), out);
    }
    if (out.size() != blob.getSize()) {
      throw new BadInputException(
          "a blob holds " + out.size() + " bytes, but its record says " + blob.getSize());
    }
    return out.toByteArray();
  }

  /** Marks chunks for removal by compaction. Null, as for an inline payload, is ignored. */
  public void delete(@Nullable ChunkRange range) throws IOException {
    for (int index = 0; range != null && index < range.getCount(); index++) {
      // Not awaited: a lost deletion wastes only space.
      var unused =
          bus.send(Topic.CHUNKS, range.getPartition(), keyPrefix(range.getPayload()) + index, null);
    }
  }

  private static void append(@Nullable ByteBuffer data, ByteArrayOutputStream out)
      throws BadInputException {
    ByteBuffer source = present(data, "bytes").duplicate();
    byte[] bytes = new byte[source.remaining()];
    source.get(bytes);
    out.writeBytes(bytes);
  }

  private static <T> T present(@Nullable T content, String kind) throws BadInputException {
    if (content == null) {
      throw new BadInputException("a record or chunk lacks the " + kind + " that it should hold");
    }
    return content;
  }

  private String keyPrefix(String payload) {
    return job + "/" + payload + "/";
  }

  private void download(ChunkRange range, ChunkSink sink) throws IOException {
    TopicPartition partition = new TopicPartition(bus.name(Topic.CHUNKS), range.getPartition());
    if (!bus.partitions(Topic.CHUNKS).contains(partition) || range.getFirstOffset() < 0) {
      throw new BadInputException(
          "there are no chunks at offset " + range.getFirstOffset() + " of " + partition);
    }
    // Chunks precede their record, so any that are not there by now will never come.
    long end =
        Math.min(
            range.getLastOffset() + 1,
            Collections.max(bus.offsets().ends(List.of(partition)).values()));
    String prefix = keyPrefix(range.getPayload());
    ChunkChecksum checksum = new ChunkChecksum();
    AtomicInteger next = new AtomicInteger();
    try (Tail tail = new Tail(bus, Map.of(partition, range.getFirstOffset()))) {
      tail.readUpTo(
          Map.of(partition, end),
          record -> {
            if (record.value() != null
                && next.get() < range.getCount()
                && (prefix + next.get()).equals(record.key())) {
              Chunk chunk = bus.decode(Topic.CHUNKS, record);
              checksum.add(chunk);
              sink.accept(chunk);
              next.incrementAndGet();
            }
          });
    }
    if (next.get() < range.getCount()) {
      throw new BadInputException("chunk " + prefix + next.get() + " is missing from " + partition);
    }
    if (!checksum.hex().equals(range.getChecksum())) {
      throw new BadInputException(
          "the chunks of payload "
              + range.getPayload()
              + " have checksum "
              + checksum.hex()
              + ", not "
              + range.getChecksum());
    }
  }

  /** The chunks of one payload on their way to one partition. */
  private final class Upload {
    private final String payload = UUID.randomUUID().toString();
    private final ChunkChecksum checksum = new ChunkChecksum();
    private final List<Future<RecordMetadata>> sent = new ArrayList<>();
    private final int partition;

    Upload() throws IOException {
      partition = Math.floorMod(job.hashCode(), bus.partitions(Topic.CHUNKS).size());
    }

    void add(@Nullable GraphPart part, @Nullable ByteBuffer data) throws IOException {
      Chunk chunk = new Chunk(payload, sent.size(), part, data);
      checksum.add(chunk);
      sent.add(bus.send(Topic.CHUNKS, partition, keyPrefix(payload) + sent.size(), chunk));
    }

    ChunkRange finish() throws IOException {
      long first = bus.await(sent.get(0)).offset();
      long last = first;
      for (Future<RecordMetadata> chunk : sent) {
        last = bus.await(chunk).offset();
      }
      return new ChunkRange(payload, partition, first, last, sent.size(), checksum.hex());
    }
  }
}
