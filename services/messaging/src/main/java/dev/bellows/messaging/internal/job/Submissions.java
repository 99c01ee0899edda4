package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.index.Spans;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.submission.ConditionalWrites;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  private final Log bus;
  private final JobPublisher publisher;

  private final KeyedLog log;

  Submissions(JobPublisher publisher, KeyedLog log) {
    bus = log.log();
    this.publisher = publisher;
    this.log = log;
  }

  /** Returns whether this call has made the job, once one of its id is safe with the broker. */
  boolean submit(String id, JobInput input, JobSettings settings) throws IOException {

    // The claim decides, but one that is made beside a job might outlive it.
    if (exists(id)) {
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
                      publisher.sibling(
                          batch, models.get(0), input, job.getKey(), job.getValue()))));
    }
    return receipts;
  }

  private boolean claim(Job job) throws IOException {
    String id = job.getJob();
    RecordMetadata claim = bus.await(bus.send(Topic.CLAIMS, null, id, job));
    log.catchUp();
    List<ConsumerRecord<String, byte[]>> earlier = claimsBefore(id, claim);
    long asked = bus.nanos();
    for (KeyedLog.View view = log.view(id); ; view = log.view(id)) {
      Optional<Submission> present = Submission.current(log, view.spans());
      if (present.isPresent()) {
        // The next in line may have queued this very record.
        return present.get().equals(Submission.of(job));
      }
      if (earlier.isEmpty() || bus.hasPassed(TURN.multipliedBy(earlier.size()), asked)) {
        earlier = claimsBefore(id, claim);
        return enqueue(earlier.isEmpty() ? job : bus.decode(Topic.CLAIMS, earlier.get(0)), view)
            && earlier.isEmpty();
      }
      bus.sleep(POLL);
      log.catchUp();
    }
  }

  private boolean enqueue(Job job, KeyedLog.View view) throws IOException {
    Deletion.clearRemains(log, Submission.of(job));
    ConditionalWrites writes = new ConditionalWrites(log, Submission.of(job), view);
    writes.send(
        Topic.GRAPHS, log.partitionFor(job.getJob(), Topic.GRAPHS), bus.encode(Topic.GRAPHS, job));
    return writes.confirm();
  }

  /** Returns whether a job of this id was queued before this call. */
  private boolean exists(String id) throws IOException {
    log.catchUp();
    return log.contains(id, Topic.GRAPHS);
  }

  /**
   * Claims from before a deletion were for the job that is gone, and not every program deletes
   * them. If a clock misleads here, two submitters think that they are first, and the second takes
   * its record back.
   */
  private List<ConsumerRecord<String, byte[]>> claimsBefore(String id, RecordMetadata own)
      throws IOException {
    List<KeySpan> spans = log.spans(id);
    long deleted = Spans.deleted(spans);
    List<ConsumerRecord<String, byte[]>> claims = new ArrayList<>();
    log.read(
        spans,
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
}
