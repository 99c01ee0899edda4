package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.kafka.OffsetRange;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.GraphPart;
import dev.bellows.schemas.Rows;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the graphs and blobs of one job: inside their record if small, else as chunks.
 */
public final class Payloads {

  /** A kernel's record holds two graphs and a few traces, and has to pass the same limit. */
  private static final int INLINE_BYTES = 100_000;

  /** Up to this size, a copy in each job costs no more than the way to its chunks. */
  private static final int REPEATED_BYTES = 2_000;

  private final Log log;
  private final String job;
  private final DoubleConsumer progress;
  private final boolean shared;
  private final int inlineBytes;

  private interface ChunkSink {
    void accept(Chunk chunk) throws IOException;
  }

  public Payloads(Log log, String job) {
    this(log, job, part -> {});
  }

  /** Tells {@code progress} which part of a large payload has been acknowledged, from 0 to 1. */
  public Payloads(Log log, String job, DoubleConsumer progress) {
    this(log, job, progress, false, INLINE_BYTES);
  }

  /**
   * Writes what the {@code jobs} of a batch on one graph share, under the name of {@code owner}.
   */
  public static Payloads shared(Log log, String owner, int jobs, DoubleConsumer progress) {
    return new Payloads(log, owner, progress, true, jobs > 1 ? REPEATED_BYTES : INLINE_BYTES);
  }

  private Payloads(Log log, String job, DoubleConsumer progress, boolean shared, int inlineBytes) {
    this.shared = shared;
    this.inlineBytes = inlineBytes;
    this.log = log;
    this.job = job;
    this.progress = progress;
  }

  /** Returns what stands for {@code graph} in a record. Any chunks are acknowledged by then. */
  public GraphData write(Graph graph) throws IOException {
    GraphParts.Cutter cutter = new GraphParts.Cutter(graph);
    GraphData.Builder data = GraphData.newBuilder(GraphSizes.of(graph));
    Rows rows = data.getRows();
    if (GraphParts.maxBytes(graph) > inlineBytes) {
      ChunkUpload upload = new ChunkUpload(log, job, shared, progress);
      while (cutter.hasNext()) {
        GraphPart part = cutter.next(upload.nextBytes());
        upload.add(rows == null ? part : null, null, rows == null ? null : part, cutter.share());
      }
      return data.setChunks(upload.finish()).build();
    }
    GraphPart whole = cutter.next(INLINE_BYTES);
    return rows == null
        ? data.setInline(whole).build()
        : data.setRows(new Rows(rows.getCount(), rows.getEntries(), whole)).build();
  }

  /** Returns what stands for {@code bytes} in a record. Any chunks are acknowledged by then. */
  public Blob write(byte[] bytes) throws IOException {
    if (bytes.length <= inlineBytes) {
      return new Blob((long) bytes.length, ByteBuffer.wrap(bytes), null);
    }
    ChunkUpload upload = new ChunkUpload(log, job, shared, progress);
    for (int from = 0; from < bytes.length; ) {
      ByteBuffer piece =
          ByteBuffer.wrap(bytes, from, Math.min(upload.nextBytes(), bytes.length - from));
      from += piece.remaining();
      upload.add(null, piece, null, (double) from / bytes.length);
    }
    return new Blob((long) bytes.length, null, upload.finish());
  }

  /** Returns the graph, or throws {@link BadInputException} if it is incomplete or damaged. */
  public Graph read(GraphData data) throws IOException {
    GraphParts.Joiner joiner = new GraphParts.Joiner(data);
    Rows rows = data.getRows();
    if (data.getChunks() != null) {
      download(
          data.getChunks(),
          chunk -> joiner.add(present(rows == null ? chunk.getGraph() : chunk.getRows(), "graph")));
    } else {
      joiner.add(present(rows == null ? data.getInline() : rows.getInline(), "graph"));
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
    if (range != null) {
      for (String key : keys(job, range)) {
        // Not awaited: a lost deletion wastes only space.
        var unused = log.send(Topic.CHUNKS, range.getPartition(), key, null);
      }
    }
  }

  public static List<String> keys(String job, ChunkRange range) {
    return IntStream.range(0, range.getCount())
        .mapToObj(index -> keyPrefix(job, range) + index)
        .toList();
  }

  private static String keyPrefix(String job, ChunkRange range) {
    return ChunkUpload.keyPrefix(
        Objects.requireNonNullElse(range.getOwner(), job), range.getPayload());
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

  private void download(ChunkRange range, ChunkSink sink) throws IOException {
    TopicPartition partition = new TopicPartition(log.name(Topic.CHUNKS), range.getPartition());
    boolean exists =
        log.partitions(Topic.CHUNKS).contains(partition)
            || log.partitionsNow(List.of(Topic.CHUNKS)).contains(partition);
    if (!exists || range.getFirstOffset() < 0) {
      throw new BadInputException(
          "there are no chunks at offset " + range.getFirstOffset() + " of " + partition);
    }
    // Chunks precede their record, so any that are not there by now will never come.
    long end = Math.min(range.getLastOffset() + 1, log.end(partition));
    String prefix = keyPrefix(job, range);
    ChunkChecksum checksum = new ChunkChecksum();
    AtomicInteger next = new AtomicInteger();
    log.reader()
        .read(
            end > range.getFirstOffset()
                ? List.of(new OffsetRange(partition, range.getFirstOffset(), end - 1))
                : List.of(),
            record -> {
              if (record.value() != null
                  && next.get() < range.getCount()
                  && (prefix + next.get()).equals(record.key())) {
                Chunk chunk = log.decode(Topic.CHUNKS, record);
                checksum.add(chunk);
                sink.accept(chunk);
                next.incrementAndGet();
              }
            });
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
}
