package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.LiveKeys;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes at most one job of each id, however many processes submit it. Thread-safe.
 *
 * <p>A job may go to any partition of {@code graphs}, so that topic cannot say who came first. A
 * submitter therefore first writes the job's record to {@code claims}, where its key fixes the
 * partition, and the first claim wins. If the winner dies before it has queued the job, the next in
 * line queues the winner's record, so even a winner that was only slow adds nothing but a copy.
 */
public final class Submissions implements AutoCloseable {
  private static final String CLAIM_MILLIS = Long.toString(Duration.ofHours(1).toMillis());

  public static final Topic<Job> CLAIMS =
      new Topic<>(
          "claims",
          Job.class,
          Job.getClassSchema(),
          Map.of(
              "cleanup.policy",
              "delete",
              "retention.ms",
              CLAIM_MILLIS,
              "segment.ms",
              CLAIM_MILLIS));

  /** How long each claimant has to queue the job before the next one does. */
  private static final Duration TURN = Duration.ofSeconds(5);

  private static final Duration POLL = Duration.ofMillis(20);
  private static final long SMALL_GRAPH = 2_000;

  private final Bus bus;
  private final JobPublisher publisher;
  private final LiveKeys queued = new LiveKeys();
  private final Map<String, List<ConsumerRecord<String, byte[]>>> claims = new HashMap<>();
  private @Nullable Tail tail;

  Submissions(Bus bus, JobPublisher publisher) {
    this.bus = bus;
    this.publisher = publisher;
  }

  /** Returns whether this call has made the job, once one of its id is safe with the broker. */
  boolean submit(String id, String name, GraphFile input, JobSettings settings) throws IOException {
    open();
    // The claim decides in any case. Looking first saves the upload, which only a large one repays.
    if (input.graph().vertexCount() + input.graph().edgeCount() > SMALL_GRAPH && exists(id)) {
      return false;
    }
    Job job = publisher.upload(id, name, input, settings);
    List<ConsumerRecord<String, byte[]>> earlier;
    long offset = bus.await(bus.send(CLAIMS, null, id, job)).offset();
    boolean taken;
    synchronized (this) {
      taken = exists(id);
      earlier =
          claims.getOrDefault(id, List.of()).stream()
              .filter(claim -> claim.offset() < offset)
              .toList();
    }
    if (!taken && earlier.isEmpty()) {
      publisher.enqueue(job);
      return true;
    }
    if (!taken && !awaitQueued(id, TURN.multipliedBy(earlier.size()))) {
      publisher.enqueue(bus.decode(CLAIMS, earlier.get(0)));
    }
    Payloads payloads = new Payloads(bus, id);
    payloads.delete(job.getGraph().getChunks());
    payloads.delete(job.getIds() == null ? null : job.getIds().getChunks());
    return false;
  }

  /** Returns whether a job of this id was queued before this call. */
  private synchronized boolean exists(String id) throws IOException {
    open().catchUp(this::note);
    return queued.contains(id);
  }

  private boolean awaitQueued(String id, Duration patience) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!exists(id)) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      try {
        Thread.sleep(POLL.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while another submitter had job " + id);
      }
    }
    return true;
  }

  /** Opened on demand: generated ids need no look at the past. */
  private synchronized Tail open() throws IOException {
    if (tail == null) {
      bus.createTopics(List.of(CLAIMS));
      tail = Tail.fromStart(bus, Topic.GRAPHS, CLAIMS);
    }
    return tail;
  }

  private void note(ConsumerRecord<String, byte[]> record) {
    String id = record.key();
    if (bus.isOf(Topic.GRAPHS, record)) {
      if (queued.note(record)) {
        claims.remove(id);
      }
    } else if (!queued.contains(id)) {
      claims.computeIfAbsent(id, key -> new ArrayList<>()).add(record);
    }
  }

  @Override
  public synchronized void close() {
    if (tail != null) {
      tail.close();
    }
  }
}
