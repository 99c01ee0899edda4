package dev.bellows.messaging.internal.job;

import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.SizeSample;
import dev.bellows.schemas.SolutionRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.ToLongFunction;

/**
 * Merges the facts of one job id. The merge is commutative, associative and idempotent, because
 * every part is a maximum under an order that looks at the content alone. Where two values tie,
 * their text decides.
 */
public final class JobFold {
  private static final long FINEST_STEP_MILLIS = 125;

  /** The history has 2^5 steps for each doubling of the time. */
  private static final int STEP_BITS = 5;

  private static final int STEPS_PER_WINDOW = 20;

  private static final Comparator<JobFacts> SUBMISSION =
      Comparator.comparingLong(JobFold::submitted)
          .thenComparingInt(JobFacts::getPartition)
          .thenComparing(JobFacts::getReadable)
          .thenComparing(facts -> String.valueOf(facts.getSubmission()));

  /** A bridge's event beats a reducer's, whatever their clocks say. */
  private static final Comparator<ProgressEvent> PROGRESS = preferring(JobPhase.SOLVING);

  private static final Comparator<ProgressEvent> KERNEL = preferring(JobPhase.REDUCED);

  private static final Comparator<SolutionRecord> SOLUTION =
      Comparator.comparingLong(SolutionRecord::getWeight)
          .thenComparing(SolutionRecord::getComplete)
          .thenComparing(SolutionRecord::getUpperBound, Comparator.reverseOrder())
          .thenComparingLong(SolutionRecord::getTimestamp)
          .thenComparing(SolutionRecord::toString);

  /** A failure beats a cancellation, as in {@link JobState}. */
  private static final Comparator<DeadLetter> END =
      Comparator.nullsFirst(
          Comparator.comparing((DeadLetter letter) -> !letter.getCancelled())
              .thenComparingLong(DeadLetter::getTimestamp)
              .thenComparing(DeadLetter::toString));

  /** The latest, not the least: a worker that takes over goes back to the last snapshot. */
  private static final BinaryOperator<SizeSample> LATER =
      BinaryOperator.maxBy(
          Comparator.comparingLong(SizeSample::getTimestamp).thenComparing(SizeSample::getSize));

  private static final BinaryOperator<BoundSample> LATER_BOUNDS =
      BinaryOperator.maxBy(
          Comparator.comparingLong(BoundSample::getTimestamp)
              .thenComparing(Comparator.naturalOrder()));

  /** For those who ask for no shrink rate. */
  public static final JobFold PLAIN = new JobFold(Duration.ofSeconds(1));

  private final long windowStepMillis;

  public JobFold(Duration window) {
    windowStepMillis = window.toMillis() / STEPS_PER_WINDOW;
  }

  public JobFacts merge(JobFacts a, JobFacts b) {
    JobFacts submitted = SUBMISSION.compare(a, b) >= 0 ? a : b;
    Map<String, Long> removals = new TreeMap<>(a.getRemovals());
    b.getRemovals().forEach((partition, time) -> removals.merge(partition, time, Math::max));
    List<SizeSample> recent =
        oneAStep(
            a.getRecent(),
            b.getRecent(),
            sample -> sample.getTimestamp() / windowStepMillis,
            LATER);
    // Two more than the window has, since the steps at both of its ends are partly outside.
    int outdated = Math.max(0, recent.size() - STEPS_PER_WINDOW - 2);
    return new JobFacts(
        submitted.getSubmission(),
        submitted.getReadable(),
        submitted.getPartition(),
        removals,
        unsuperseded(a.getProgress(), b.getProgress(), PROGRESS, ProgressEvent::getTimestamp),
        unsuperseded(a.getKernels(), b.getKernels(), KERNEL, ProgressEvent::getTimestamp),
        unsuperseded(a.getSolutions(), b.getSolutions(), SOLUTION, SolutionRecord::getTimestamp),
        END.compare(a.getEnd(), b.getEnd()) >= 0 ? a.getEnd() : b.getEnd(),
        Math.max(a.getCompleted(), b.getCompleted()),
        Math.max(a.getCancelled(), b.getCancelled()),
        Math.max(a.getSilentSince(), b.getSilentSince()),
        oneAStep(
            a.getHistory(),
            b.getHistory(),
            sample -> historyStep(sample.getSize().getElapsedMillis()),
            LATER),
        recent.subList(outdated, recent.size()),
        oneAStep(
            a.getBounds(),
            b.getBounds(),
            sample -> historyStep(sample.getElapsedMillis()),
            LATER_BOUNDS));
  }

  private static long submitted(JobFacts facts) {
    return facts.getSubmission() == null ? Long.MIN_VALUE : facts.getSubmission().getTimestamp();
  }

  private static Comparator<ProgressEvent> preferring(JobPhase phase) {
    return Comparator.comparing((ProgressEvent event) -> event.getPhase() == phase)
        .thenComparingLong(ProgressEvent::getTimestamp)
        .thenComparingInt(ProgressEvent::getAttempt)
        .thenComparingLong(ProgressEvent::getSequence)
        .thenComparing(ProgressEvent::toString);
  }

  /**
   * Returns the best value, then each that is later than all better ones. The best alone would not
   * do, since it may turn out to belong to an earlier job of the same id.
   */
  private static <T> List<T> unsuperseded(
      List<T> a, List<T> b, Comparator<T> quality, ToLongFunction<T> time) {
    List<T> all = new ArrayList<>(a);
    all.addAll(b);
    all.sort(Collections.reverseOrder(quality));
    List<T> kept = new ArrayList<>();
    for (T value : all) {
      if (kept.isEmpty() || time.applyAsLong(value) > time.applyAsLong(kept.get(kept.size() - 1))) {
        kept.add(value);
      }
    }
    return kept;
  }

  private static <T> List<T> oneAStep(
      List<T> a, List<T> b, ToLongFunction<T> step, BinaryOperator<T> choice) {
    Map<Long, T> steps = new TreeMap<>();
    for (List<T> samples : List.of(a, b)) {
      samples.forEach(sample -> steps.merge(step.applyAsLong(sample), sample, choice));
    }
    return new ArrayList<>(steps.values());
  }

  /**
   * Steps widen with the time, like the gaps between floating-point numbers: a minute has 158 and a
   * day 491. They are the same for all jobs, so no sample's place depends on another's.
   */
  private static long historyStep(long elapsedMillis) {
    long ticks = Math.max(0, elapsedMillis) / FINEST_STEP_MILLIS;
    int shift = Math.max(0, Long.SIZE - 1 - Long.numberOfLeadingZeros(ticks) - STEP_BITS);
    return ((long) shift << STEP_BITS) + (ticks >> shift);
  }
}
