package dev.bellows.messaging.internal.job;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.GraphSizes;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.TopicCodec;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobCertificate;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.Ranks;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SizeSample;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The facts in each kind of record, or null if it has none. Payloads are left behind. */
public final class Facts {
  public static final long NEVER = -1;

  private static final Logger LOG = LoggerFactory.getLogger(Facts.class);

  static {
    AvroSerde.trustSchemas();
  }

  private Facts() {}

  /**
   * Returns the facts in a record of any topic that tells of jobs. One that cannot be read is
   * logged.
   *
   * @param timestamp that of the record in Kafka
   */
  public static @Nullable JobFacts of(
      TopicCodec codec, ConsumerRecord<String, byte[]> record, long timestamp) throws IOException {
    boolean isJob = codec.isOf(Topic.GRAPHS, record);
    if (record.value() == null) {
      // A job's own record is deleted first, and takes all that is older with it.
      return isJob ? removed(record.partition(), timestamp) : null;
    }
    try {
      return decode(codec, record);
    } catch (BadInputException e) {
      LOG.warn("Ignoring a record: {}", e.getMessage());
      return isJob ? unreadable(record.key(), record.partition(), timestamp) : null;
    }
  }

  private static @Nullable JobFacts decode(TopicCodec codec, ConsumerRecord<String, byte[]> record)
      throws IOException {
    if (codec.isOf(Topic.PROGRESS, record)) {
      return progress(codec.decode(Topic.PROGRESS, record));
    } else if (codec.isOf(Topic.GRAPHS, record)) {
      return submitted(record.key(), codec.decode(Topic.GRAPHS, record), record.partition());
    } else if (codec.isOf(Topic.SNAPSHOTS, record)) {
      return kernel(codec.decode(Topic.SNAPSHOTS, record), JobPhase.CYCLES);
    } else if (codec.isOf(Topic.KERNELS, record)) {
      return kernel(codec.decode(Topic.KERNELS, record), JobPhase.REDUCED);
    } else if (codec.isOf(Topic.SOLUTIONS, record)) {
      return solution(codec.decode(Topic.SOLUTIONS, record));
    } else if (codec.isOf(Topic.DEAD_LETTERS, record) || codec.isOf(Topic.FAILURES, record)) {
      return letter(codec.decode(Topic.DEAD_LETTERS, record));
    }
    return order(codec.decode(Topic.CONTROL, record));
  }

  /** The job goes by its key, {@code id}, even if its record says otherwise. */
  public static JobFacts submitted(String id, Job job, int partition) {
    GraphData size = GraphSizes.of(job.getGraph());
    WeightScale scale = JobInputs.shownScale(job.getWeightUnit(), job.getRoundingError());
    Job bare =
        JobInputs.record(
            id, job.getName(), job.getSettings(), size, job.getTimestamp(), null, scale);
    return blank()
        .setSubmission(
            Job.newBuilder(bare)
                .setBatch(job.getBatch())
                .setWarnings(job.getWarnings())
                .setReadAs(job.getReadAs())
                .setSubmissionId(job.getSubmissionId())
                .setRestricted(job.getRestricted())
                .setIncluded(job.getIncluded() == null ? null : new Blob(0L, null, null))
                .setWeightConstant(job.getWeightConstant())
                .build())
        .setPartition(partition)
        .build();
  }

  /** A job whose record cannot be read is listed all the same, so that its failure shows. */
  public static JobFacts unreadable(String job, int partition, long timestamp) {
    JobSettings unknown = JobSettings.newBuilder().setTimeLimitMillis(0).build();
    return blank()
        .setSubmission(
            JobInputs.record(job, "", unknown, new GraphData(0, 0L, null, null), timestamp))
        .setReadable(false)
        .setPartition(partition)
        .build();
  }

  /**
   * Stands for the record of a job that this process is about to submit under a new id, so that no
   * record is too old to be about it.
   */
  public static JobFacts expected(String id, JobSettings settings) {
    return submitted(
        id, JobInputs.record(id, "", settings, new GraphData(0, 0L, null, null), 0), 0);
  }

  /**
   * Avro looks a default up by its field's whole schema, which would be most of a listing's time.
   */
  static JobFacts.Builder blank() {
    return JobFacts.newBuilder()
        .setSubmission(null)
        .setReadable(true)
        .setPartition(0)
        .setRemovals(Map.of())
        .setProgress(List.of())
        .setKernels(List.of())
        .setSolutions(List.of())
        .setEnd(null)
        .setCompleted(NEVER)
        .setCancelled(NEVER)
        .setSilentSince(NEVER)
        .setHistory(List.of())
        .setRecent(List.of())
        .setBounds(List.of())
        .setSubmissionId(null)
        .setNamed(Map.of());
  }

  public static JobFacts removed(int partition, long timestamp) {
    return blank().setRemovals(Map.of(Integer.toString(partition), timestamp)).build();
  }

  public static JobFacts progress(ProgressEvent event) {
    List<SizeSample> size =
        event.getPhase() == JobPhase.SOLVING
            ? List.of()
            : sample(event.getTimestamp(), event.getReduction());
    return about(event).setProgress(List.of(event)).setHistory(size).setRecent(size).build();
  }

  private static JobFacts kernel(KernelRecord kernel, JobPhase phase) {
    ReductionState reduction = kernel.getReduction();
    ProgressEvent event =
        new ProgressEvent(
            kernel.getJob(),
            "",
            kernel.getWorker(),
            kernel.getAttempt(),
            0L,
            phase,
            reduction.getElapsedMillis(),
            reduction,
            null,
            kernel.getTimestamp(),
            null);
    return about(kernel)
        .setKernels(List.of(event))
        .setHistory(sample(kernel.getTimestamp(), reduction))
        .build();
  }

  public static JobFacts solution(SolutionRecord solution) {
    Blob none = new Blob(0L, null, null);
    Ranks ranks = solution.getRanks();
    JobCertificate proof = solution.getCertificate();
    SolutionRecord bare =
        SolutionRecord.newBuilder(solution)
            .setMembers(none)
            .setRanks(ranks == null ? null : Ranks.newBuilder(ranks).setSets(none).build())
            .setCertificate(
                proof == null
                    ? null
                    : new JobCertificate(
                        new Blob(proof.getFile().getSize(), null, null), proof.getCapped()))
            .build();
    return about(solution)
        .setSolutions(List.of(bare))
        .setBounds(
            List.of(
                new BoundSample(
                    solution.getElapsedMillis(),
                    solution.getWeight(),
                    solution.getUpperBound(),
                    solution.getTimestamp())))
        .setCompleted(solution.getComplete() ? solution.getTimestamp() : NEVER)
        .build();
  }

  public static @Nullable JobFacts letter(DeadLetter letter) {
    return letter.getEndsJob()
        ? about(letter)
            .setEnd(DeadLetter.newBuilder(letter).setValue(null).build())
            .setCancelled(letter.getCancelled() ? letter.getTimestamp() : NEVER)
            .build()
        : null;
  }

  public static @Nullable JobFacts order(Control order) {
    return order.getAction() == ControlAction.CANCEL
        ? about(order).setCancelled(order.getTimestamp()).build()
        : null;
  }

  private static JobFacts.Builder about(SpecificRecord value) {
    return blank().setSubmissionId(Submission.namedBy(value));
  }

  public static KernelSize size(ReductionState reduction) {
    return new KernelSize(
        reduction.getElapsedMillis(), reduction.getVertices(), reduction.getEdges());
  }

  private static List<SizeSample> sample(long timestamp, ReductionState reduction) {
    return List.of(new SizeSample(timestamp, size(reduction)));
  }
}
