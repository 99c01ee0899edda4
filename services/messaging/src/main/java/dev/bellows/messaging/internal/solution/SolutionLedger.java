package dev.bellows.messaging.internal.solution;

import dev.bellows.core.Outcome;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.submission.Ledger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.JobCertificate;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes to {@code solutions} what is new for one submission: a heavier set, a tighter bound, or
 * its end. Each record repeats the best of all before it, but one with a certificate says only what
 * that proves, and is the last word. For one thread at a time.
 */
public final class SolutionLedger {
  /** Two bridges that have one job may both get to publish a certificate. */
  private static final Comparator<SolutionRecord> CERTIFIED =
      Comparator.comparing(SolutionLedger::isCertified)
          .thenComparingLong(SolutionRecord::getWeight)
          .thenComparing(SolutionRecord::getUpperBound, Comparator.reverseOrder());

  private final Log log;
  private final Payloads payloads;
  private final Ledger<SolutionRecord> ledger;

  /** Starts from what {@code log} has taken in. */
  public SolutionLedger(KeyedLog log, Submission submission) throws IOException {
    this.log = log.log();
    payloads = new Payloads(this.log, submission.job());
    ledger =
        new Ledger<>(
            log,
            Topic.SOLUTIONS,
            submission,
            SolutionLedger::merge,
            (one, other) ->
                !SolutionBounds.of(one).saysTheSameAs(SolutionBounds.of(other))
                    || isCertified(one) != isCertified(other));
  }

  /** Takes in what the log has. */
  public void update() throws IOException {
    ledger.update();
  }

  /** Takes in all that is published. */
  public void catchUp() throws IOException {
    ledger.catchUp();
  }

  /** Returns whether what is known {@link SolutionBounds#meet meets} the goal. */
  public boolean meets(Thresholds goal) {
    return known().filter(bounds -> bounds.meet(goal)).isPresent();
  }

  /** Returns the heaviest set with all that is known of it, as of the last catching up. */
  public Optional<SolutionRecord> best() {
    return ledger.best();
  }

  public Optional<SolutionBounds> known() {
    return best().map(SolutionBounds::of);
  }

  /** Returns whether the heaviest set so far is in a record of the reducer. */
  public boolean isProvisional() {
    return best().filter(SolutionRecord::getProvisional).isPresent();
  }

  /**
   * Returns whether the end of the job is known to be published, and if so leaves its best record
   * last.
   */
  public boolean hasEnded() throws IOException {
    return best().filter(SolutionRecord::getComplete).isPresent() && complete(0, null);
  }

  /** Marks the best solution of the job as complete, and returns false if there is none. */
  public boolean complete(long elapsedMillis, @Nullable Outcome endedBy) throws IOException {
    ledger.catchUp();
    Optional<SolutionRecord> best = best();
    if (best.isPresent()) {
      publish(
          SolutionRecord.newBuilder(best.get())
              .setComplete(true)
              .setEndedBy(
                  endedBy == null || best.get().getComplete()
                      ? best.get().getEndedBy()
                      : endedBy.label())
              .setElapsedMillis(Math.max(elapsedMillis, best.get().getElapsedMillis())));
    }
    return best.isPresent();
  }

  /**
   * Publishes what is new in a solution.
   *
   * @throws IllegalStateException if a set disproves a bound. What is published then does without
   *     that bound, and does not end the job.
   */
  public void offer(CheckedSet solution) throws IOException {
    SolutionRecord.Builder draft = solution.record().setOptimal(false).setTimestamp(log.millis());
    if (solution.ranks() != null) {
      draft.setRanks(solution.ranks().write(payloads, draft.getVertices()));
    }
    SolutionRecord offered = draft.setMembers(new Blob(0L, null, null)).build();
    if (solution.proof() != null && conclude(solution, solution.proof(), offered)) {
      return;
    }
    if (!isHeavier(offered)) {
      ledger.catchUp();
    }
    if (isHeavier(offered)) {
      offered = draft.setMembers(payloads.write(solution.set().toByteArray())).build();
      // After the upload, so that as little time as possible passes between looking and writing.
      ledger.catchUp();
    }
    SolutionRecord known = best().orElse(null);
    if (known == null) {
      ledger.write(withBounds(draft, SolutionBounds.of(offered)));
      return;
    }
    if (isCertified(known)) {
      payloads.delete(offered.getMembers().getChunks());
      // A set that disproves a certificate must not go unnoticed.
      var unused = SolutionBounds.of(known).with(SolutionBounds.of(offered));
      ledger.mend();
      return;
    }
    String contradiction = SolutionBounds.of(known).contradiction(SolutionBounds.of(offered));
    SolutionRecord merged = isHeavier(offered) ? merge(known, offered) : amended(known, offered);
    SolutionRecord.Builder news =
        SolutionRecord.newBuilder(merged)
            .setComplete(contradiction == null ? merged.getComplete() : known.getComplete());
    if (isHeavier(offered)) {
      ledger.write(news.build());
      payloads.delete(known.getMembers().getChunks());
    } else {
      payloads.delete(offered.getMembers().getChunks());
      publish(news);
    }
    if (contradiction != null) {
      throw new IllegalStateException(contradiction);
    }
  }

  /**
   * Publishes a set with its certificate. Returns false if another has come first, or if the set
   * and what is known contradict each other.
   */
  private boolean conclude(CheckedSet solution, CheckedSet.Proof proof, SolutionRecord offered)
      throws IOException {
    Blob members = payloads.write(solution.set().toByteArray());
    Blob file = payloads.write(proof.file());
    ledger.catchUp();
    SolutionRecord known = best().orElse(null);
    SolutionBounds bounds = SolutionBounds.of(offered);
    if (known != null
        && (isCertified(known) || SolutionBounds.of(known).contradiction(bounds) != null)) {
      payloads.delete(members.getChunks());
      payloads.delete(file.getChunks());
      return false;
    }
    ledger.write(
        withBounds(
            SolutionRecord.newBuilder(offered)
                .setMembers(members)
                .setCertificate(new JobCertificate(file, proof.capped()))
                .setTimestamp(log.millis()),
            bounds));
    payloads.delete(known == null ? null : known.getMembers().getChunks());
    return true;
  }

  private static boolean isCertified(SolutionRecord record) {
    return record.getCertificate() != null;
  }

  private void publish(SolutionRecord.Builder news) throws IOException {
    SolutionRecord record = news.setTimestamp(log.millis()).build();
    if (ledger.isImprovedBy(record)) {
      ledger.write(record);
    } else {
      ledger.mend();
    }
  }

  /**
   * Of two sets of one weight a solver's counts, and of a solver's its last. So a result depends
   * neither on how long its job has waited, nor on when the solver was asked for a set.
   */
  private boolean isHeavier(SolutionRecord offered) {
    return best()
        .map(
            known ->
                offered.getWeight() > known.getWeight()
                    || (offered.getWeight() == known.getWeight()
                        && ((known.getProvisional() && !offered.getProvisional())
                            || endsSearchOf(known, offered))))
        .orElse(true);
  }

  /**
   * Returns whether {@code offered} is the result of the search that published {@code known} on its
   * way.
   */
  private static boolean endsSearchOf(SolutionRecord known, SolutionRecord offered) {
    return offered.getComplete()
        && !known.getComplete()
        && !offered.getEngines().isEmpty()
        && offered.getWorker().equals(known.getWorker())
        && offered.getSolver().equals(known.getSolver());
  }

  /** Returns the set of {@code known} with the news of {@code offered}, whose set is no better. */
  private static SolutionRecord amended(SolutionRecord known, SolutionRecord offered) {
    SolutionRecord.Builder best =
        SolutionRecord.newBuilder(known)
            .setElapsedMillis(Math.max(known.getElapsedMillis(), offered.getElapsedMillis()))
            .setSubmissionId(offered.getSubmissionId());
    if (known.getProvisional() && !offered.getProvisional()) {
      // The set stays the reducer's, but the record is to tell of the job's final kernel.
      best.setProvisional(false)
          .setKernel(offered.getKernel())
          .setReduction(offered.getReduction())
          .setWorker(offered.getWorker())
          .setVersion(offered.getVersion())
          .setThreads(offered.getThreads());
    }
    if (offered.getSolverFailure() != null) {
      best.setSolverFailure(offered.getSolverFailure());
    }
    return together(best, known, offered);
  }

  private static SolutionRecord merge(SolutionRecord known, SolutionRecord next) {
    if (isCertified(known) || isCertified(next)) {
      return CERTIFIED.compare(known, next) < 0 ? next : known;
    }
    boolean yields =
        next.getWeight() < known.getWeight()
            || (next.getWeight() == known.getWeight()
                && next.getProvisional()
                && !known.getProvisional());
    return together(SolutionRecord.newBuilder(yields ? known : next), known, next);
  }

  private static SolutionRecord together(
      SolutionRecord.Builder set, SolutionRecord known, SolutionRecord next) {
    Stream.of(known.getWork(), next.getWork())
        .filter(Objects::nonNull)
        .max(Double::compare)
        .ifPresent(set::setWork);
    // What came with the end of the job stays, whoever improves the set later.
    Stream.of(known.getEndedBy(), next.getEndedBy())
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(set::setEndedBy);
    if (set.getRanks() == null) {
      set.setRanks(known.getRanks() == null ? next.getRanks() : known.getRanks());
    }
    return withBounds(
        set.setEngines((next.getEngines().isEmpty() ? known : next).getEngines()),
        SolutionBounds.of(known).retracting(SolutionBounds.of(next)));
  }

  private static SolutionRecord withBounds(SolutionRecord.Builder set, SolutionBounds bounds) {
    boolean optimal =
        bounds.optimal()
            && !JobInputs.shownScale(set.getWeightUnit(), set.getRoundingError()).isRounded();
    return set.setUpperBound(bounds.upperBound())
        .setBoundBy(bounds.boundBy())
        .setOptimal(optimal)
        .setProvedBy(optimal ? bounds.boundBy() : null)
        .setComplete(bounds.complete())
        .build();
  }
}
