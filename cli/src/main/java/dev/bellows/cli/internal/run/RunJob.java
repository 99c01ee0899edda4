package dev.bellows.cli.internal.run;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobFold;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.payload.GraphSizes;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One input of {@code run}, from its file to its result. Shared between threads. */
final class RunJob {

  /** How far the file has come on its way to the broker. */
  enum Step {
    WAITING("waiting"),
    READING("reading"),
    READ("waiting"),
    SUBMITTING("submitting"),
    SUBMITTED("queued");

    final String label;

    Step(String label) {
      this.label = label;
    }
  }

  /**
   * How a job has ended well.
   *
   * @param kernel the reducer's final one
   * @param solution null if the job asked for the kernel only
   * @param coverWeight in the units of the input, if the cover was asked for
   */
  record Result(
      GraphData size,
      ReductionState kernel,
      KernelSize bestKernel,
      @Nullable SolutionRecord solution,
      @Nullable BigDecimal coverWeight) {
    @Nullable Double work() {
      return solution == null ? kernel.getWork() : solution.getWork();
    }

    long elapsedMillis() {
      return solution == null ? kernel.getElapsedMillis() : solution.getElapsedMillis();
    }
  }

  final String id;
  final GraphSource source;

  /** What messages call the graph. */
  final String file;

  /** The name of the graph's files, and with the settings in it, that of this job's. */
  final String graphName;

  final String name;
  final JobSettings settings;

  /** Null unless the run has lists. */
  final @Nullable Batch batch;

  private Step step = Step.WAITING;
  private JobFacts facts;
  private @Nullable Problem problem;
  private WeightScale scale = WeightScale.ONE;
  private BigDecimal constant = BigDecimal.ZERO;
  private boolean restricted;
  private List<String> warnings = List.of();
  private @Nullable String readAs;

  private @Nullable Result result;
  private @Nullable String failure;
  private boolean badInput;
  private GraphData size = GraphData.newBuilder().setVertices(0).setEdges(0).build();

  RunJob(GraphSource source, String name, JobSettings settings) {
    this(JobClient.newJobId(), source, name, "", settings, null);
  }

  RunJob(
      String id,
      GraphSource source,
      String graphName,
      String suffix,
      JobSettings settings,
      @Nullable Batch batch) {
    this.id = id;
    this.source = source;
    file = source.name();
    this.graphName = graphName;
    name = graphName + suffix;
    this.settings = settings;
    this.batch = batch;
    facts = Facts.expected(id, settings);
  }

  synchronized Step step() {
    return step;
  }

  synchronized JobStatus status() {
    return JobStatus.of(facts).orElseThrow();
  }

  /** Returns the status of a job that has ended here, though perhaps before the pipeline had it. */
  synchronized JobStatus lastStatus() {
    JobStatus known = status();
    Job.Builder submission =
        Job.newBuilder(JobInputs.record(id, source.fileName(), settings, size, 0, null, scale))
            .setWeightConstant(constant.toPlainString())
            .setRestricted(restricted)
            .setWarnings(warnings);
    if (readAs != null) {
      submission.setReadAs(readAs);
    }
    if (batch != null) {
      submission.setBatch(batch.name());
    }
    SolutionRecord best = result == null ? known.solution() : result.solution();
    return new JobStatus(
        submission.build(),
        result == null ? JobState.FAILED : JobState.DONE,
        known.progress(),
        known.kernel(),
        known.snapshot(),
        best,
        best == null ? null : best.getUpperBound(),
        result == null ? letter(known) : null);
  }

  private DeadLetter letter(JobStatus known) {
    return DeadLetter.newBuilder()
        .setJob(id)
        .setReason(failure())
        .setEndsJob(true)
        .setCancelled(false)
        .setTopic("")
        .setPartition(0)
        .setOffset(0)
        .setWorker(Objects.requireNonNullElse(known.worker(), ""))
        .setAttempt(0)
        .setTimestamp(0)
        .build();
  }

  /** Returns whether a worker has been heard of, or the job has ended. */
  synchronized boolean takenUp() {
    return ended() || status().state() != JobState.QUEUED;
  }

  /** Returns whether all is done here: the result is checked and written, or there will be none. */
  synchronized boolean ended() {
    return result != null || failure != null;
  }

  synchronized String label() {
    if (ended()) {
      return (result == null ? JobState.FAILED : JobState.DONE).label();
    }
    ProgressEvent event = status().progress();
    return event == null
        ? step.label
        : switch (event.getPhase()) {
          case CYCLES -> "cycles";
          case REDUCED -> JobState.REDUCED.label();
          case SOLVING -> JobState.SOLVING.label();
          default -> JobState.REDUCING.label();
        };
  }

  /** Moves on to {@code next}, and returns false if the job has ended. */
  synchronized boolean advance(Step next) {
    if (!ended()) {
      step = next;
    }
    return !ended();
  }

  synchronized void read(JobInput input) {
    if (advance(Step.READ)) {
      problem = input.problem();
      GraphFile read = problem.file();
      warnings = input.warnings();
      readAs = input.readAs();
      constant = problem.constant();
      restricted = problem.restricted();
      scale = read.scale();
      size = GraphSizes.of(read.graph());
    }
  }

  synchronized List<String> warnings() {
    return warnings;
  }

  synchronized @Nullable String readAs() {
    return readAs;
  }

  synchronized WeightScale scale() {
    return scale;
  }

  /** Returns the way from the weights of the job's records to those of its file. */
  synchronized Thresholds units() {
    return new Thresholds(Question.independentSet(), scale, constant);
  }

  /** Returns the graph from when it is read until the job ends. */
  synchronized @Nullable GraphFile graph() {
    return problem == null ? null : problem.file();
  }

  /** Returns it for as long as the {@link #graph}. */
  synchronized Problem problem() {
    return Objects.requireNonNull(problem);
  }

  /** Folds in a record, and returns whether the label has changed. */
  synchronized boolean note(JobFacts news) {
    String before = label();
    // The id is this run's own, so only one submission has it.
    facts = JobFold.PLAIN.merge(facts, JobFacts.newBuilder(news).clearSubmissionId().build());
    return !label().equals(before);
  }

  synchronized void succeed(Result outcome) {
    if (!ended()) {
      problem = null;
      result = outcome;
    }
  }

  synchronized @Nullable Result result() {
    return result;
  }

  synchronized void fail(String reason) {
    if (!ended()) {
      problem = null;
      failure = reason;
    }
  }

  synchronized void refuse(BadInputException cause) {
    badInput = true;
    fail(String.valueOf(cause.getMessage()));
  }

  synchronized String failure() {
    return Objects.requireNonNullElse(failure, "");
  }

  synchronized boolean badInput() {
    return badInput;
  }
}
