package dev.bellows.messaging.internal.wire;

import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.StatusRecord;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** A topic of the pipeline: its name without the prefix, its values and its settings. */
public record Topic<T extends SpecificRecord>(
    String name, Class<T> type, Schema schema, Map<String, String> config) {
  /**
   * What a job needs never expires with time. The lag keeps a superseded snapshot and its chunks
   * readable for whoever is still working on it.
   */
  private static final Map<String, String> STATE =
      Map.of(
          "cleanup.policy",
          "compact",
          "min.compaction.lag.ms",
          millis(Duration.ofHours(1)),
          "segment.ms",
          millis(Duration.ofHours(1)));

  /** For keys that are rewritten several times a second, and whose old values nobody needs. */
  public static final Map<String, String> LATEST =
      Map.of(
          "cleanup.policy",
          "compact",
          "segment.bytes",
          Integer.toString(8 << 20),
          "segment.ms",
          millis(Duration.ofHours(1)));

  public static final Topic<Job> GRAPHS =
      new Topic<>("graphs", Job.class, Job.getClassSchema(), STATE);
  public static final Topic<Chunk> CHUNKS =
      new Topic<>("chunks", Chunk.class, Chunk.getClassSchema(), STATE);
  public static final Topic<KernelRecord> SNAPSHOTS =
      new Topic<>("snapshots", KernelRecord.class, KernelRecord.getClassSchema(), STATE);
  public static final Topic<KernelRecord> KERNELS =
      new Topic<>("kernels", KernelRecord.class, KernelRecord.getClassSchema(), STATE);
  public static final Topic<SolutionRecord> SOLUTIONS =
      new Topic<>("solutions", SolutionRecord.class, SolutionRecord.getClassSchema(), STATE);
  public static final Topic<Control> CONTROL =
      new Topic<>("control", Control.class, Control.getClassSchema(), STATE);
  public static final Topic<ProgressEvent> PROGRESS =
      new Topic<>("progress", ProgressEvent.class, ProgressEvent.getClassSchema(), keptFor(7));
  public static final Topic<KernelSolution> KERNEL_SOLUTIONS =
      new Topic<>(
          "kernel-solutions", KernelSolution.class, KernelSolution.getClassSchema(), keptFor(30));
  public static final Topic<DeadLetter> DEAD_LETTERS =
      new Topic<>("dead-letters", DeadLetter.class, DeadLetter.getClassSchema(), keptFor(30));
  public static final Topic<StatusRecord> STATUS =
      new Topic<>("status", StatusRecord.class, StatusRecord.getClassSchema(), LATEST);

  public static final List<Topic<?>> ALL =
      List.of(
          GRAPHS,
          CHUNKS,
          SNAPSHOTS,
          KERNELS,
          SOLUTIONS,
          CONTROL,
          PROGRESS,
          KERNEL_SOLUTIONS,
          DEAD_LETTERS,
          STATUS);

  public boolean isCompacted() {
    return "compact".equals(config.get("cleanup.policy"));
  }

  private static Map<String, String> keptFor(int days) {
    return Map.of("cleanup.policy", "delete", "retention.ms", millis(Duration.ofDays(days)));
  }

  private static String millis(Duration duration) {
    return Long.toString(duration.toMillis());
  }
}
