package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Outcome;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.Seeds;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.snapshot.ReducerMeters;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.messaging.internal.worker.JobHandler;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import dev.bellows.solvers.internal.question.Endings;
import dev.bellows.solvers.internal.spread.Spreading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sees a final kernel through to the end of its job. */
final class KernelHandler implements JobHandler<KernelRecord> {

  private static final Logger LOG = LoggerFactory.getLogger(KernelHandler.class);

  private final Bus bus;
  private final ExternalSolvers solvers;
  private final KeyedLog solutions;
  private final KeyedLog snapshotLog;
  private final ReducerMeters meters;
  private final JobClient client;
  private volatile boolean solving;

  KernelHandler(Bus bus, ExternalSolvers solvers) throws IOException {
    this.bus = bus;
    this.solvers = solvers;
    solutions = new KeyedLog(bus, List.of(Topic.SOLUTIONS));
    snapshotLog = new KeyedLog(bus, List.of(Topic.SNAPSHOTS));
    meters = new ReducerMeters(bus.meters());
    client = new JobClient(bus);
  }

  @Override
  public void handle(KernelRecord record, Attempt attempt) throws IOException {
    SolveMode mode = record.getSubmission().getSettings().getSolveMode();
    if (mode == SolveMode.KERNEL_ONLY || awaitsAnswers(record)) {
      return;
    }
    Thresholds goal = Goals.of(record.getSubmission());
    // The reducer may have handed over for a set that it has only just published.
    if (attempt.number() == 1 && !Goals.mayEndEarly(goal)) {
      solutions.keepUp(record.getJob(), List.of(Topic.SOLUTIONS));
    } else {
      solutions.catchUp();
    }
    SolutionLedger ledger = new SolutionLedger(solutions, Submission.of(record.getSubmission()));
    if (ledger.hasEnded()) {
      return;
    }
    try (SolvingReporter reporter =
        new SolvingReporter(record, attempt, attempt.number() == 1 ? null : lastEvent(record))) {
      solving = true;
      requireSuitableSolver(record.getSubmission().getSettings());
      if (record.getSubmission().getSettings().getCertificateLimit() == null) {
        solve(record, goal, attempt, reporter, ledger);
      } else {
        certify(record, goal, attempt, reporter, ledger);
      }
    } finally {
      solving = false;
    }
  }

  boolean isSolving() {
    return solving;
  }

  /** Returns the event that tells what time and work earlier bridges have spent on the kernel. */
  private @Nullable ProgressEvent lastEvent(KernelRecord record) throws IOException {
    return client
        .status(record.getJob())
        .filter(status -> status.identity().owns(record))
        .map(JobStatus::progress)
        .filter(event -> event.getPhase() == JobPhase.SOLVING)
        .orElse(null);
  }

  /**
   * Returns whether the job is one for the {@link ExternalJobTimer}. An empty kernel needs no
   * answer.
   */
  static boolean awaitsAnswers(KernelRecord record) {
    return record.getSubmission().getSettings().getSolveMode() == SolveMode.EXTERNAL_ONLY
        && record.getGraph().getVertices() > 0;
  }

  private void solve(
      KernelRecord record,
      Thresholds goal,
      Attempt attempt,
      SolvingReporter reporter,
      SolutionLedger ledger)
      throws IOException {
    JobSettings settings = record.getSubmission().getSettings();
    Kernel kernel = Kernels.read(bus, record);
    Problem problem = Problem.read(bus, record.getSubmission(), kernel.original());
    SolverOptions options = Endings.asking(optionsLeft(record, reporter), goal);
    // The solver soon finds as good a set as the reducer has, and would only lose time on that.
    Optional<BitSet> published =
        ledger.isProvisional() ? Optional.empty() : publishedSet(ledger, kernel.original());
    Optional<BitSet> start = start(published, record.getSubmission(), kernel.original());
    if (start.isPresent()) {
      options = options.withInitialSolution(start.get());
    }
    Optional<BitSet> enough = Endings.goodEnough(kernel.original(), options);
    options = enough.map(options::withInitialSolution).orElse(options);
    String usual = Solvers.byDefault().name();
    boolean external = !Solvers.names().contains(solverOf(settings));
    // No program is started for a job that has its answer.
    String name =
        external && (enough.isPresent() || ledger.meets(goal)) ? usual : solverOf(settings);
    Solver solver =
        settings.getFallback() ? solvers.withFallback(name, reporter::failed) : solvers.named(name);
    SetPublisher publisher =
        new SetPublisher(
            record,
            problem,
            goal,
            attempt,
            ledger,
            reporter,
            () -> reporter.failure() == null ? name : usual);
    try (SnapshotPublisher snapshots =
        new SnapshotPublisher(snapshotLog, record, kernel, attempt, reporter, meters)) {
      SolverNews news = new SolverNews(reporter, publisher, snapshots);
      // A program has no pauses in which to look at what others have published.
      BooleanSupplier goalMet = external ? publisher::lookForGoal : publisher::isGoalMet;
      BooleanSupplier stopped =
          () -> attempt.shouldStop(ControlAction.STOP) || goalMet.getAsBoolean();
      SolverResult result = run(solver, record, kernel, options, news, stopped, attempt, reporter);
      CheckedSet best = publisher.check(result);
      if (settings.getTop() != null && !attempt.isHandingOver()) {
        // Ranking may take long, and a successor is to go on from the first rank.
        attempt.requireActive();
        publisher.publish(best);
        best =
            new JobRanking(problem, goal, solver, publisher)
                .rank(
                    result,
                    publishedSet(ledger, kernel.original()),
                    optionsLeft(record, reporter),
                    stopped);
      }
      if (attempt.isHandingOver()) {
        publisher.publish(publisher.check(result));
      }
      attempt.requireActive();
      best.record().setComplete(true).setEndedBy(endedBy(record, attempt, reporter).label());
      // First, so that whoever sees the job end has all its kernels.
      snapshots.finish();
      attempt.requireActive();
      publisher.publish(best);
    }
  }

  private void certify(
      KernelRecord record,
      Thresholds goal,
      Attempt attempt,
      SolvingReporter reporter,
      SolutionLedger ledger)
      throws IOException {
    Job job = record.getSubmission();
    Graph graph = new Payloads(bus, job.getJob()).read(job.getGraph());
    Problem problem = Problem.read(bus, job, JobInputs.describe(bus, job, graph));
    SetPublisher publisher =
        new SetPublisher(
            record, problem, goal, attempt, ledger, reporter, () -> solverOf(job.getSettings()));
    // Even a provisional set counts, since the certified one replaces it whatever it weighs.
    CheckedSet best =
        new CertifiedSearch(record, problem, goal, attempt, reporter, publisher)
            .run(start(publishedSet(ledger, graph), job, graph));
    best.record().setComplete(true).setEndedBy(endedBy(record, attempt, reporter).label());
    attempt.requireActive();
    publisher.publish(best);
  }

  private Optional<BitSet> start(Optional<BitSet> published, Job job, Graph graph)
      throws IOException {
    return Stream.concat(published.stream(), JobInputs.initialSolution(bus, job, graph).stream())
        .max(Comparator.comparingLong(graph::weightOf));
  }

  private void requireSuitableSolver(JobSettings settings) throws BadInputException {
    String name = solvers.named(solverOf(settings)).name();
    if (Solvers.names().contains(name)) {
      return;
    } else if (!settings.getEngines().isEmpty()) {
      throw new BadInputException("engines are for the built-in solvers, not for " + name);
    } else if (settings.getTop() != null) {
      throw new BadInputException("top is for the built-in solvers, not for " + name);
    } else if (settings.getCertificateLimit() != null) {
      throw new BadInputException("certificates are for the built-in solvers, not for " + name);
    }
  }

  private static SolverOptions optionsLeft(KernelRecord record, SolvingReporter reporter) {
    return options(
        record.getSubmission().getSettings(),
        timeLeft(record, reporter.elapsedMillis()),
        reporter.work());
  }

  private static Outcome endedBy(KernelRecord record, Attempt attempt, SolvingReporter reporter) {
    return Endings.limitReached(
        options(record.getSubmission().getSettings(), timeLeft(record, 0), 0),
        reporter.work(),
        Duration.ofMillis(reporter.elapsedMillis()),
        attempt.shouldStop(ControlAction.STOP));
  }

  private SolverResult run(
      Solver solver,
      KernelRecord record,
      Kernel kernel,
      SolverOptions options,
      SolverNews news,
      BooleanSupplier stopped,
      Attempt attempt,
      SolvingReporter reporter)
      throws IOException {
    JobSettings settings = record.getSubmission().getSettings();
    try {
      if (!(solver instanceof Spreading spreading)) {
        reporter.onEngine(solverOf(settings));
        return solver.solveAndLift(kernel, options, news, stopped);
      } else if (settings.getSpread() < 2 || kernel.graph().vertexCount() == 0) {
        return solver.solveAndLift(kernel, options, news, stopped);
      }
      try (ShareLink link =
          ShareLink.lead(
              bus, record, timeLeft(record, reporter.elapsedMillis()), attempt.number() > 1)) {
        reporter.countBridgesBy(() -> link.members().size());
        SolverResult result =
            spreading.lead(
                kernel, options, news, () -> link.isOver() || stopped.getAsBoolean(), link);
        if (!result.solution().optimal()) {
          link.requireSound();
        }
        return result;
      }
    } catch (UncheckedIOException e) {
      attempt.requireActive();
      if (!(e.getCause() instanceof UnavailableException)) {
        reporter.failed(String.valueOf(e.getMessage()));
      }
      throw e;
    }
  }

  private Optional<BitSet> publishedSet(SolutionLedger ledger, Graph original) throws IOException {
    Optional<SolutionRecord> best = ledger.best();
    try {
      return best.isEmpty() ? Optional.empty() : Optional.of(client.members(best.get(), original));
    } catch (UnavailableException e) {
      throw e;
    } catch (IOException e) {
      LOG.warn("Job {} does without its published set: {}", best.get().getJob(), e.getMessage());
      return Optional.empty();
    }
  }

  /** Returns what is left for solving a kernel after {@code elapsedMillis} of the whole job. */
  static Duration timeLeft(KernelRecord kernel, long elapsedMillis) {
    JobSettings settings = kernel.getSubmission().getSettings();
    long limit = settings.getTimeLimitMillis();
    Long most = settings.getSolveTimeMillis();
    long reduced = kernel.getReduction().getElapsedMillis();
    return TimeDivision.of(
            Duration.ofMillis(most == null || most > limit - reduced ? limit : reduced + most),
            null)
        .after(Duration.ofMillis(elapsedMillis))
        .solveTime();
  }

  static String solverOf(JobSettings settings) {
    return Objects.requireNonNullElse(settings.getSolver(), Solvers.byDefault().name());
  }

  /** A reducer before 0.3.0 has counted none. */
  static double reducerWork(KernelRecord kernel) {
    return Objects.requireNonNullElse(kernel.getReduction().getWork(), 0.0);
  }

  /**
   * Returns the options of a solver that has the time {@code left}, once the job has done {@code
   * workDone}.
   */
  static SolverOptions options(JobSettings settings, Duration left, double workDone) {
    Double workLimit = settings.getWorkLimit();
    // What is left of no limit must not reach the solver, since it hangs on the clock.
    boolean timed = workLimit == null || left.compareTo(JobLimits.ENDLESS) <= 0;
    TimeDivision limits = TimeDivision.of(timed ? left : null, null);
    SolverOptions options =
        (workLimit == null ? limits : limits.withWorkLimit(workLimit).afterWork(workDone))
            .limit(SolverOptions.defaults().withEngines(settings.getEngines()));
    if (settings.getSeed() != null) {
      options = options.withSeed(Seeds.parse(settings.getSeed()));
    }
    return settings.getThreads() == null ? options : options.withThreads(settings.getThreads());
  }

  @Override
  public void close() {
    solutions.close();
    snapshotLog.close();
    client.close();
  }
}
