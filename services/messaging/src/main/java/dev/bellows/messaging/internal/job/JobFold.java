package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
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
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Merges the facts of one job id, those of each submission apart. The order of events and their
 * repetition do not matter, because every part is a maximum under an order that looks at the
 * content alone. Where two values tie, their text decides. Only the records of {@code graphs} must
 * come in the order of their partition, which says which submission has the id.
 */
public final class JobFold {
  private static final long FINEST_STEP_MILLIS = 125;

  /** The history has 2^5 steps for each doubling of the time. */
  private static final int STEP_BITS = 5;

  private static final int STEPS_PER_WINDOW = 20;

  /** An event may come before its submission does, so those of a few others are kept. */
  private static final int OTHER_SUBMISSIONS = 3;

  private static final Comparator<JobFacts> SUBMISSION =
      Comparator.comparingLong(JobFold::submittedAt)
          .thenComparingInt(JobFacts::getPartition)
          .thenComparing(JobFacts::getReadable)
          .thenComparing(facts -> String.valueOf(facts.getSubmission()));

  private static final Comparator<ProgressEvent> LATEST =
      Comparator.comparingLong(ProgressEvent::getTimestamp)
          .thenComparingInt(ProgressEvent::getAttempt)
          .thenComparingLong(ProgressEvent::getSequence)
          .thenComparing(ProgressEvent::toString);

  /** A bridge's event beats a reducer's, whatever their clocks say. */
  private static final Comparator<ProgressEvent> PROGRESS =
      Comparator.comparing((ProgressEvent event) -> event.getPhase() == JobPhase.SOLVING)
          .thenComparing(LATEST);

  /** The smallest, since the reducer and the bridge both publish them, each by its own clock. */
  private static final Comparator<ProgressEvent> SNAPSHOT =
      Comparator.comparingInt((ProgressEvent event) -> -event.getReduction().getVertices())
          .thenComparingInt(event -> event.getReduction().getSnapshots())
          .thenComparing(LATEST);

  private static final Comparator<SolutionRecord> SOLUTION =
      Comparator.comparing((SolutionRecord record) -> record.getCertificate() != null)
          .thenComparingLong(SolutionRecord::getWeight)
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

  private static final BinaryOperator<BoundSample> HEAVIER =
      BinaryOperator.maxBy(
          Comparator.comparingLong(BoundSample::getWeight)
              .thenComparing(Comparator.reverseOrder()));

  private static final BinaryOperator<BoundSample> TIGHTER =
      BinaryOperator.minBy(
          Comparator.comparingLong(BoundSample::getUpperBound)
              .thenComparing(Comparator.naturalOrder()));

  /** An event that is this much older than a job is about an earlier job of the same id. */
  static final long MAX_CLOCK_SKEW_MILLIS = 3_600_000;

  private static final JobFacts NONE = Facts.blank().build();

  /** For those who ask for no shrink rate. */
  public static final JobFold PLAIN = new JobFold(Duration.ofSeconds(1));

  private final long windowStepMillis;

  public JobFold(Duration window) {
    windowStepMillis = window.toMillis() / STEPS_PER_WINDOW;
  }

  /** Returns the facts with {@code later} folded in. */
  public JobFacts merge(JobFacts earlier, JobFacts later) {
    JobFacts submitted = submitted(earlier, later);
    NavigableMap<String, JobFacts> named = new TreeMap<>(named(earlier));
    named(later).forEach((id, facts) -> named.merge(id, facts, this::join));
    Job job = submitted.getSubmission();
    named.descendingKeySet().stream()
        .filter(id -> job == null || !Submission.of(job).owns(id))
        .skip(OTHER_SUBMISSIONS)
        .toList()
        .forEach(named::remove);
    return join(submitted, unnamed(earlier), unnamed(later), named);
  }

  private static JobFacts submitted(JobFacts earlier, JobFacts later) {
    Job job = earlier.getSubmission();
    Job next = later.getSubmission();
    if (job != null
        && job.getSubmissionId() != null
        && later.getRemovals().containsKey(Integer.toString(earlier.getPartition()))) {
      return later;
    }
    boolean follows =
        job != null
            && next != null
            && earlier.getPartition() == later.getPartition()
            && (job.getSubmissionId() != null || next.getSubmissionId() != null);
    return follows || SUBMISSION.compare(earlier, later) < 0 ? later : earlier;
  }

  private static Map<String, JobFacts> named(JobFacts facts) {
    return facts.getSubmissionId() == null
        ? facts.getNamed()
        : Map.of(facts.getSubmissionId(), PLAIN.join(facts, NONE));
  }

  private static JobFacts unnamed(JobFacts facts) {
    return facts.getSubmissionId() == null ? facts : NONE;
  }

  /**
   * Returns the facts of the submission that has the id, with the best of each kind first, or
   * nothing if its record has yet to come or has been deleted.
   */
  public Optional<JobFacts> current(JobFacts facts) {
    Job job = facts.getSubmission();
    Long deleted = facts.getRemovals().get(Integer.toString(facts.getPartition()));
    if (job == null
        || (job.getSubmissionId() == null && deleted != null && deleted >= job.getTimestamp())) {
      return Optional.empty();
    }
    return Optional.of(
        facts.getNamed().entrySet().stream()
            .filter(named -> Submission.of(job).owns(named.getKey()))
            .map(Map.Entry::getValue)
            .reduce(datedTo(job, facts), this::join));
  }

  /** Records before 0.3.0 name no submission. Only their times can tell those of an earlier one. */
  private static JobFacts datedTo(Job job, JobFacts all) {
    long removed =
        Math.max(
            0,
            Math.min(
                job.getTimestamp(), all.getRemovals().values().stream().reduce(0L, Math::max)));
    // Results are deleted with their job, so no clock can hide them. Events and letters outlast it.
    long since = Math.max(removed, job.getTimestamp() - MAX_CLOCK_SKEW_MILLIS + 1);
    return new JobFacts(
        job,
        all.getReadable(),
        all.getPartition(),
        Map.of(),
        from(since, all.getProgress(), ProgressEvent::getTimestamp),
        from(removed, all.getKernels(), ProgressEvent::getTimestamp),
        from(removed, all.getSolutions(), SolutionRecord::getTimestamp),
        all.getEnd() != null && all.getEnd().getTimestamp() >= since ? all.getEnd() : null,
        all.getCompleted() >= removed ? all.getCompleted() : Facts.NEVER,
        all.getCancelled() >= since ? all.getCancelled() : Facts.NEVER,
        all.getSilentSince(),
        from(since, all.getHistory(), SizeSample::getTimestamp),
        from(since, all.getRecent(), SizeSample::getTimestamp),
        from(since, all.getBounds(), BoundSample::getTimestamp),
        null,
        Map.of());
  }

  private static <T> List<T> from(long since, List<T> values, ToLongFunction<T> time) {
    return values.stream().filter(value -> time.applyAsLong(value) >= since).toList();
  }

  private JobFacts join(JobFacts a, JobFacts b) {
    return join(a, a, b, Map.of());
  }

  private JobFacts join(JobFacts submitted, JobFacts a, JobFacts b, Map<String, JobFacts> named) {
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
        kernels(a, b),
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
        bounds(a, b),
        null,
        named);
  }

  private static long submittedAt(JobFacts facts) {
    return facts.getSubmission() == null ? Long.MIN_VALUE : facts.getSubmission().getTimestamp();
  }

  /** A snapshot may be smaller than the final kernel, so neither supersedes the other. */
  private static List<ProgressEvent> kernels(JobFacts a, JobFacts b) {
    List<ProgressEvent> kept =
        unsuperseded(finals(a), finals(b), LATEST, ProgressEvent::getTimestamp);
    kept.addAll(unsuperseded(snapshots(a), snapshots(b), SNAPSHOT, ProgressEvent::getTimestamp));
    return kept;
  }

  static List<ProgressEvent> finals(JobFacts facts) {
    return facts.getKernels().stream().filter(at -> at.getPhase() == JobPhase.REDUCED).toList();
  }

  static List<ProgressEvent> snapshots(JobFacts facts) {
    return facts.getKernels().stream().filter(at -> at.getPhase() != JobPhase.REDUCED).toList();
  }

  /** Of two workers that write at one moment, one may have the set and the other the bound. */
  private static List<BoundSample> bounds(JobFacts a, JobFacts b) {
    ToLongFunction<BoundSample> step = sample -> historyStep(sample.getElapsedMillis());
    return Stream.of(HEAVIER, TIGHTER)
        .flatMap(choice -> oneAStep(a.getBounds(), b.getBounds(), step, choice).stream())
        .distinct()
        .sorted()
        .toList();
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
