package dev.bellows.reducer.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.internal.external.Baseline;
import dev.bellows.solvers.internal.question.Endings;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives jobs a solution before any solver has them: a greedy set of the best kernel so far, lifted,
 * with that kernel's clique cover bound. It works beside the reducer, on one thread for all jobs.
 *
 * <p>A job's first set is due a moment after the job was taken up. A small job has its result by
 * then, and so costs nothing more.
 */
final class ProvisionalSets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ProvisionalSets.class);
  private static final String SOLVER = "greedy";
  private static final Duration DELAY = Duration.ofMillis(700);

  private static final Duration LOOK_INTERVAL = Duration.ofMillis(500);

  /** The bound gets a part of this, and is looser if that runs out. */
  private static final Duration EFFORT = Duration.ofSeconds(2);

  /**
   * In a rush of small jobs, sets that no bridge has got to yet would cost a third of the rate. So
   * after a burst, few jobs a second get one.
   */
  private static final int BURST = 50;

  private static final int JOBS_PER_SECOND = 3;

  private final Bus bus;
  private final KeyedLog log;
  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private double allowance = BURST;
  private long allowedAt = System.nanoTime();

  ProvisionalSets(Bus bus) throws IOException {
    this.bus = bus;
    log = new KeyedLog(bus, List.of(Topic.SOLUTIONS));
  }

  /** The sets of one job. */
  final class OfJob {
    private final Job job;
    private final Attempt attempt;
    private final Graph original;
    private final Problem problem;
    private final Thresholds goal;
    private final @Nullable BitSet initial;

    private final AtomicReference<@Nullable Source> waiting = new AtomicReference<>();
    private volatile boolean outdated;
    private volatile boolean goalMet;
    private volatile Duration nextLook = DELAY;
    private boolean hasPublished;

    private OfJob(Job job, Attempt attempt, Graph original) throws IOException {
      initial = JobInputs.initialSolution(bus, job, original).orElse(null);
      problem = Problem.read(bus, job, original);
      goal = Goals.of(job);
      this.job = job;
      this.attempt = attempt;
      this.original = original;
      if (Goals.mayEndEarly(goal)) {
        SolverOptions asked = Endings.asking(SolverOptions.defaults(), goal);
        // The bridge finds this set again, so even a job that is to repeat can go by it.
        goalMet =
            job.getSettings().getSolveMode() == SolveMode.BRIDGE
                && Endings.goodEnough(
                        original, initial == null ? asked : asked.withInitialSolution(initial))
                    .isPresent();
      }
    }

    /**
     * Returns whether a set is known that ends the job, be it from here or from an outside solver.
     * It never waits, and may be asked from any thread.
     */
    boolean isGoalMet() {
      if (attempt.elapsed().compareTo(nextLook) >= 0) {
        nextLook = JobLimits.NO_TIME_LIMIT;
        if (Goals.mayEndEarly(goal) && job.getSettings().getSolveMode() != SolveMode.KERNEL_ONLY) {
          thread.execute(this::look);
        }
      }
      return goalMet;
    }

    private void look() {
      try {
        log.catchUp();
        if (new SolutionLedger(log, Submission.of(job)).meets(goal)) {
          goalMet = true;
        }
      } catch (IOException | RuntimeException e) {
        LOG.debug("Job {} will look at its sets again: {}", job.getJob(), e.toString());
      }
      nextLook = attempt.elapsed().plus(LOOK_INTERVAL);
    }

    /**
     * Has a set of {@code kernel} published soon, unless a later one is offered before. Null stands
     * for the graph itself.
     */
    void offer(@Nullable Kernel kernel, ReductionState state) {
      // A job that waits for outside answers fails without one, and one for a kernel has no result
      // but that.
      if (job.getSettings().getSolveMode() != SolveMode.BRIDGE || outdated) {
        return;
      }
      // The clock decides which kernels get a set, and one might beat the result of a job that is
      // to repeat.
      if (job.getSettings().getWorkLimit() != null) {
        return;
      }
      if (waiting.getAndSet(new Source(kernel, state)) == null) {
        Duration delay = DELAY.minus(attempt.elapsed());
        var unused = thread.schedule(this::publish, delay.toNanos(), TimeUnit.NANOSECONDS);
      }
    }

    private void publish() {
      Source source = Objects.requireNonNull(waiting.getAndSet(null));
      try {
        if (source.state().getStopReason() != null && allowance() < 1) {
          return;
        }
        log.keepUp();
        // A record that this attempt has not written is mostly the result, and not worth fetching.
        if ((source.state().getStopReason() != null && !hasPublished && hasSet())
            || ledgerIfNeeded().isEmpty()) {
          return;
        }
        allowance--;
        CheckedSet set = solve(source.kernel());
        boolean given = initial != null && original.weightOf(initial) >= set.record().getWeight();
        if (initial != null && given) {
          String boundBy = set.record().getBoundBy();
          set =
              CheckedSet.of(
                  job, problem, original.makeMaximal(initial), set.record().getUpperBound());
          set.record().setBoundBy(boundBy);
        }
        set.record()
            .setProvisional(true)
            .setComplete(false)
            .setSolver(given ? "initial" : SOLVER)
            .setKernel("")
            .setReduction(source.state())
            .setWork(source.state().getWork())
            .setElapsedMillis(
                source.state().getStopReason() == null
                    ? Math.max(source.state().getElapsedMillis(), attempt.elapsed().toMillis())
                    : source.state().getElapsedMillis())
            .setWorker(attempt.worker());
        log.catchUp();
        Optional<SolutionLedger> ledger = ledgerIfNeeded();
        if (ledger.isPresent()) {
          ledger.get().offer(set);
          hasPublished = true;
        }
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        if (!thread.isShutdown()) {
          LOG.warn("Job {} goes on without a provisional set: {}", job.getJob(), e.toString());
        }
      }
    }

    private boolean hasSet() throws IOException {
      return log.spans(job.getJob()).stream().anyMatch(span -> span.getFirst() >= 0);
    }

    /**
     * Returns nothing once a solver has published a set, or the job has been cancelled or deleted.
     */
    private Optional<SolutionLedger> ledgerIfNeeded() throws IOException {
      outdated = attempt.isWithdrawn();
      if (outdated) {
        return Optional.empty();
      }
      SolutionLedger ledger = new SolutionLedger(log, Submission.of(job));
      outdated = ledger.known().isPresent() && !ledger.isProvisional();
      return outdated ? Optional.empty() : Optional.of(ledger);
    }

    private CheckedSet solve(@Nullable Kernel kernel) throws IOException {
      Solution first =
          Baseline.of(kernel == null ? original : kernel.graph(), EFFORT, thread::isShutdown);
      if (kernel != null) {
        return CheckedSet.lifted(job, problem, kernel, first.vertices(), first.upperBound());
      }
      CheckedSet set = CheckedSet.of(job, problem, first.vertices(), first.upperBound());
      set.record().setBoundBy("clique-bound");
      return set;
    }
  }

  private record Source(@Nullable Kernel kernel, ReductionState state) {}

  private double allowance() {
    long now = System.nanoTime();
    allowance = Math.min(BURST, allowance + JOBS_PER_SECOND * (now - allowedAt) / 1e9);
    allowedAt = now;
    return allowance;
  }

  OfJob of(Job job, Attempt attempt, Graph original) throws IOException {
    return new OfJob(job, attempt, original);
  }

  @Override
  public void close() {
    thread.shutdownNow();
    log.close();
  }
}
