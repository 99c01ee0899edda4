package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.KeyedLog;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Makes at most one job of each id, however many processes submit it. Thread-safe.
 *
 * <p>A record on {@code graphs} is a job at once, so that topic cannot settle who came first. A
 * submitter therefore first writes the job's record to {@code claims}, where its key fixes the
 * partition, and the first claim wins. If the winner dies before it has queued the job, the next in
 * line queues the winner's record, so even a winner that was only slow adds nothing but a copy.
 */
public final class Submissions {

  /** How long each claimant has to queue the job before the next one does. */
  private static final Duration TURN = Duration.ofSeconds(5);

  private static final Duration POLL = Duration.ofMillis(20);
  private static final long SMALL_GRAPH = 2_000;

  private final Bus bus;
  private final JobPublisher publisher;

  private final KeyedLog log;

  Submissions(Bus bus, JobPublisher publisher, KeyedLog log) {
    this.bus = bus;
    this.publisher = publisher;
    this.log = log;
  }

  /** Returns whether this call has made the job, once one of its id is safe with the broker. */
  boolean submit(String id, JobInput input, JobSettings settings) throws IOException {

    // The claim decides in any case. Looking first saves the upload, which only a large one repays.
    if (input.file().graph().vertexCount() + input.file().graph().edgeCount() > SMALL_GRAPH
        && exists(id)) {
      return false;
    }
    Job job = publisher.upload(id, input, settings);
    boolean created = claim(job);
    if (!created) {
      for (ChunkRange range : JobInputs.chunks(job)) {
        new Payloads(bus, id).delete(range);
      }
    }
    return created;
  }

  /**
   * Makes the jobs of a batch on one graph that are missing, and uploads the graph unless one of
   * the others has it.
   */
  List<JobClient.Receipt> submit(Batch batch, JobInput input, List<JobSettings> matrix)
      throws IOException {
    String graph = Batch.fingerprint(input);
    Map<String, JobSettings> jobs = new LinkedHashMap<>();
    matrix.forEach(settings -> jobs.put(batch.jobId(graph, settings), settings));
    log.catchUp();
    Set<String> present = new HashSet<>();
    List<Job> models = new ArrayList<>();
    log.read(
        log.spans(jobs.keySet()).stream().filter(JobBoard::isJob).toList(),
        record -> {
          present.add(record.key());
          if (models.isEmpty()) {
            bus.tryDecode(Topic.GRAPHS, record).ifPresent(models::add);
          }
        });
    List<JobClient.Receipt> receipts = new ArrayList<>();
    for (Map.Entry<String, JobSettings> job : jobs.entrySet()) {
      boolean missing = !present.contains(job.getKey());
      if (missing && models.isEmpty()) {
        models.add(publisher.uploadShared(jobs.size(), job.getKey(), input, job.getValue()));
      }
      receipts.add(
          new JobClient.Receipt(
              job.getKey(),
              missing
                  && claim(
                      JobPublisher.sibling(batch, models.get(0), job.getKey(), job.getValue()))));
    }
    return receipts;
  }

  private boolean claim(Job job) throws IOException {
    String id = job.getJob();
    RecordMetadata claim = bus.await(bus.send(Topic.CLAIMS, null, id, job));
    boolean taken = exists(id);
    List<ConsumerRecord<String, byte[]>> earlier = taken ? List.of() : claimsBefore(id, claim);
    if (!taken && earlier.isEmpty()) {
      new Deletion(bus, log, id).clearRemains();
      publisher.enqueue(job);
      return true;
    }
    if (!taken && !awaitQueued(id, TURN.multipliedBy(earlier.size()))) {
      publisher.enqueue(bus.decode(Topic.CLAIMS, earlier.get(0)));
    }
    return false;
  }

  /** Returns whether a job of this id was queued before this call. */
  private boolean exists(String id) throws IOException {
    log.catchUp();
    return log.contains(id, Topic.GRAPHS);
  }

  /** Claims from before a deletion were for the job that is gone. */
  private List<ConsumerRecord<String, byte[]>> claimsBefore(String id, RecordMetadata own)
      throws IOException {
    long deleted =
        log.spans(id).stream()
            .filter(span -> span.getTopic().equals(Topic.GRAPHS.name()))
            .mapToLong(KeySpan::getDeleted)
            .max()
            .orElse(Facts.NEVER);
    List<ConsumerRecord<String, byte[]>> claims = new ArrayList<>();
    log.read(
        id,
        Topic.CLAIMS,
        claim -> {
          boolean before =
              claim.partition() == own.partition()
                  ? claim.offset() < own.offset()
                  : claim.timestamp() < own.timestamp();
          if (before && claim.timestamp() > deleted) {
            claims.add(claim);
          }
        });
    return claims;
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
}
