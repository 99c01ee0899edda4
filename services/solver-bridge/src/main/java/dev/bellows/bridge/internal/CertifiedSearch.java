package dev.bellows.bridge.internal;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.bellows.checker.Refusal;
import dev.bellows.core.Question;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.job.CheckedCertificate;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.ReducerSettings;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.RankedSets;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.solvers.Answer;
import dev.bellows.solvers.Certified;
import dev.bellows.solvers.Mwis;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * Solves a job that asks for a certificate, and has the checker accept that. A trace holds no steps
 * of a proof, so this starts from the job's own graph, and does the reducing too.
 */
final class CertifiedSearch implements SolverListener {
  private final KernelRecord kernel;
  private final JobSettings settings;
  private final Problem problem;
  private final Thresholds goal;
  private final Attempt attempt;
  private final SolvingReporter reporter;
  private final SetPublisher publisher;
  private long upperBound = Long.MAX_VALUE;

  /**
   * @param problem with its self-loops, which decide how the file's own weights are scaled
   */
  CertifiedSearch(
      KernelRecord kernel,
      Problem problem,
      Thresholds goal,
      Attempt attempt,
      SolvingReporter reporter,
      SetPublisher publisher) {
    this.kernel = kernel;
    settings = kernel.getSubmission().getSettings();
    this.problem = problem;
    this.goal = goal;
    this.attempt = attempt;
    this.reporter = reporter;
    this.publisher = publisher;
  }

  /**
   * Returns the job's last set, with a certificate that the checker has accepted.
   *
   * @throws IllegalStateException if the checker refuses it
   */
  CheckedSet run(Optional<BitSet> start) throws IOException {
    GraphFile file = problem.asked();
    Question question =
        goal.question().withIncluded(problem.included()).withExcluded(problem.excluded());
    long limit =
        Math.min(
            Objects.requireNonNull(settings.getCertificateLimit()),
            JobLimits.MOST_CERTIFICATE_BYTES);
    Mwis search = search();
    Certified certified;
    byte[] bytes;
    // Opened so, it leaves nothing behind even if the process is killed.
    try (FileChannel spool =
        FileChannel.open(Files.createTempFile("bellows-", ".cert"), READ, WRITE, DELETE_ON_CLOSE)) {
      certified =
          start
              .map(search::withInitialSolution)
              .orElse(search)
              .open(file)
              .certify(question, (weight, bound) -> {}, Channels.newOutputStream(spool), limit);
      bytes = new byte[Math.toIntExact(spool.size())];
      new DataInputStream(Channels.newInputStream(spool.position(0))).readFully(bytes);
    }
    Answer answer = certified.answer();
    CheckedSet best = publisher.check(answer.search());
    if (attempt.isHandingOver()) {
      publisher.publish(best);
    }
    attempt.requireActive();
    if (question.top().isPresent()) {
      best = best.with(ranks(answer));
    }
    reporter.onEngine("checker");
    try {
      requireProofOf(best, CheckedCertificate.of(file, untilCancelled(bytes)));
    } catch (Refusal e) {
      // The failed job is to keep its set, which must not bring along the bound that is in doubt.
      SolverResult result = answer.search();
      Solution found = result.solution();
      Solution unbounded =
          new Solution(found.vertices(), found.weight(), problem.graph().totalWeight());
      publisher.publish(publisher.check(result, unbounded, result.work()));
      throw new IllegalStateException(
          "the checker has refused the certificate: " + e.getMessage(), e);
    }
    return best.with(new CheckedSet.Proof(bytes, certified.capped()));
  }

  private Mwis search() {
    Duration left = KernelHandler.timeLeft(kernel, reporter.elapsedMillis());
    Long reduceMillis = settings.getReduceTimeMillis();
    Double work = settings.getWorkLimit();
    TimeDivision time =
        TimeDivision.of(
            JobLimits.time(settings).isPresent() ? left : null,
            reduceMillis == null ? null : Duration.ofMillis(reduceMillis));
    SolverOptions options = KernelHandler.options(settings, left, 0);
    return Mwis.within(left)
        .withTime(work == null ? time : time.withWorkLimit(work).afterWork(reporter.work()))
        .withSolver(Solvers.named(KernelHandler.solverOf(settings)))
        .withReducerOptions(ReducerSettings.of(settings))
        .withEngines(options.engines())
        .withSeed(options.seed())
        .withThreads(options.threads())
        .withProgress(this)
        .withReducerProgress(progress -> reporter.onEngine("reducer"))
        .withCancellation(() -> attempt.shouldStop(ControlAction.STOP));
  }

  private RankedSets ranks(Answer answer) {
    Solution first = answer.search().solution();
    return RankedSets.of(
        problem,
        goal,
        answer.ranks().stream().map(Answer.Ranked::vertices).toList(),
        answer.provedRanks(),
        goal.outcome(first.weight(), first.upperBound()).equals(Optional.of(answer.outcome())));
  }

  /** A sound certificate of other figures would be no proof of the result. */
  private void requireProofOf(CheckedSet result, CheckedCertificate checked) {
    RankedSets ranks = result.ranks();
    BigDecimal weight =
        ranks == null || ranks.weights().isEmpty()
            ? problem.weightOf(result.set())
            : ranks.weights().get(0);
    BigDecimal bound = goal.boundOf(result.record().getUpperBound());
    if (checked.weight().compareTo(weight) != 0 || checked.upperBound().compareTo(bound) != 0) {
      throw new Refusal(
          "it has the weight %s and the bound %s, not %s and %s"
              .formatted(checked.weight(), checked.upperBound(), weight, bound));
    }
  }

  /** A check may take longer than the search, and the checker asks nobody whether to go on. */
  private InputStream untilCancelled(byte[] bytes) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] into, int offset, int length) {
        if (attempt.shouldStop(ControlAction.CANCEL)) {
          throw new CancellationException("the job was cancelled");
        }
        return super.read(into, offset, length);
      }
    };
  }

  @Override
  public void onProgress(long weight, long bound) {
    upperBound = bound;
    reporter.onProgress(weight, bound);
  }

  @Override
  public void onEngine(String engine) {
    reporter.onEngine(engine);
  }

  @Override
  public void onPause(long weight, Supplier<SolverResult> best) {
    publisher.poll(weight, upperBound, best);
  }
}
