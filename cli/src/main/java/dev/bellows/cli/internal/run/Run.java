package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.ExternalSolverFlags;
import dev.bellows.core.BadInputException;
import dev.bellows.ingest.internal.Intake;
import dev.bellows.messaging.internal.job.Ingest;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Takes the jobs of one {@code run} through the pipeline, and follows them until all have ended.
 */
final class Run {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final long GLANCE_MILLIS = 10;
  private static final String NOT_STARTED = "interrupted before it started";

  private final List<RunJob> jobs;
  private final Map<String, RunJob> byId;
  private final Intake intake;
  private final ExternalSolvers solvers;
  private final RunView view;
  private final @Nullable RunDashboard dashboard;
  private final RunResults results;
  private final BooleanSupplier interrupted;
  private final Set<String> warned = new HashSet<>();
  private boolean stopping;

  Run(
      List<RunJob> jobs,
      Intake intake,
      ExternalSolvers solvers,
      RunView view,
      @Nullable RunDashboard dashboard,
      RunResults results,
      BooleanSupplier interrupted) {
    this.jobs = jobs;
    this.byId = jobs.stream().collect(Collectors.toMap(job -> job.id, job -> job));
    this.intake = intake;
    this.solvers = solvers;
    this.view = view;
    this.dashboard = dashboard;
    this.results = results;
    this.interrupted = interrupted;
  }

  /** Runs on {@code connection}, or on an embedded cluster for null, and reports every job. */
  void execute(@Nullable Connection connection) throws IOException, InterruptedException {
    try (Submitter submitter =
        new Submitter(jobs, intake, warning -> view.note("warning: " + warning))) {
      submitter.start();
      while (pending()
          && !interrupted.getAsBoolean()
          && jobs.stream().allMatch(job -> job.graph() == null)) {
        Thread.sleep(GLANCE_MILLIS);
      }
      if (!pending() || interrupted.getAsBoolean()) {
        endAll(NOT_STARTED);
        return;
      }
      view.status(
          connection == null
              ? "starting the embedded Kafka broker"
              : "connecting to " + connection);
      useAndClose(connection, submitter);
    }
  }

  /** Reports before the pipeline closes, which takes a moment that results need not wait for. */
  private void useAndClose(@Nullable Connection connection, Submitter submitter)
      throws IOException, InterruptedException {
    FutureTask<LocalPipeline> opening = new FutureTask<>(() -> LocalPipeline.open(connection));
    new Thread(opening, "pipeline-start").start();
    while (!opening.isDone() && !interrupted.getAsBoolean()) {
      Thread.sleep(GLANCE_MILLIS);
    }
    if (interrupted.getAsBoolean()) {
      // Said at once, although a broker that is starting has to get up before it can be removed.
      endAll(NOT_STARTED);
    }
    try (LocalPipeline pipeline = opening.get()) {
      try {
        if (pending()) {
          follow(pipeline, submitter);
        }
      } catch (IOException | KafkaException e) {
        endAll(String.valueOf(e.getMessage()));
      }
      results.finish();
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      endAll(
          cause instanceof IOException
              ? String.valueOf(cause.getMessage())
              : "the pipeline did not start: " + cause);
    }
  }

  private void endAll(String reason) throws IOException {
    jobs.forEach(job -> job.fail(reason));
    results.finish();
  }

  private boolean pending() {
    return jobs.stream().anyMatch(job -> !job.stage().ended());
  }

  private void follow(LocalPipeline pipeline, Submitter submitter) throws IOException {
    Bus bus = pipeline.bus();
    Ingest ingest = new Ingest(bus);
    Topic<?> outcomes =
        intake.settings().getSolveMode() == SolveMode.KERNEL_ONLY ? Topic.KERNELS : Topic.SOLUTIONS;
    try (Tail tail =
        Tail.fromNow(bus, List.of(Topic.PROGRESS, Topic.SNAPSHOTS, outcomes, Topic.DEAD_LETTERS))) {
      if (dashboard != null) {
        pipeline.add(dashboard.start(bus));
        view.note("the dashboard is at " + dashboard.url());
      }
      submitter.submitTo(ingest);
      pipeline.startWorkers(solvers);
      if (intake.settings().getSolveMode() == SolveMode.EXTERNAL_ONLY) {
        pipeline
            .embeddedAddress()
            .ifPresent(address -> view.note("outside solvers can join at " + address));
      }
      view.status("");
      while (pending()) {
        if (interrupted.getAsBoolean() && !stopping) {
          stop(ingest);
        }
        try {
          tail.poll(POLL, record -> receive(bus, record));
        } catch (UnavailableException e) {
          // The record is offered again, and the health check ends an outage that lasts.
          view.status(String.valueOf(e.getMessage()));
        }
        results.printEnded();
        pipeline.requireHealthy();
      }
    }
  }

  private void stop(Ingest ingest) throws IOException {
    stopping = true;
    view.status("interrupted: saving the best results so far");
    List<String> queued = new ArrayList<>();
    List<String> running = new ArrayList<>();
    for (RunJob job : jobs) {
      RunJob.Stage stage = job.stage();
      if (!stage.takenUp()) {
        job.fail(NOT_STARTED);
        // A job that has been read may be on its way to the broker by now.
        if (stage.compareTo(RunJob.Stage.READ) >= 0) {
          queued.add(job.id);
        }
      } else if (!stage.ended()) {
        running.add(job.id);
      }
    }
    for (String job : running) {
      ingest.order(job, ControlAction.STOP);
    }
    for (String job : queued) {
      ingest.order(job, ControlAction.CANCEL);
    }
  }

  /** Without a fallback the failure is the job's own, and is reported as that. */
  private void warnOfFallback(RunJob job, @Nullable String failure) {
    if (failure != null && intake.settings().getFallback() && warned.add(job.id)) {
      view.note("warning: " + job.file + ": " + ExternalSolverFlags.fellBack(failure));
    }
  }

  private void receive(Bus bus, ConsumerRecord<String, byte[]> record) throws IOException {
    RunJob job = byId.get(record.key());
    if (job == null || job.stage().ended() || record.value() == null) {
      return;
    }
    try {
      if (record.topic().equals(bus.name(Topic.PROGRESS))) {
        ProgressEvent event = bus.decode(Topic.PROGRESS, record);
        if (job.progressed(event)) {
          view.stageChanged(job);
        }
        warnOfFallback(job, event.getSolverFailure());
      } else if (record.topic().equals(bus.name(Topic.KERNELS))) {
        KernelRecord kernel = bus.decode(Topic.KERNELS, record);
        results.accept(job, kernel, Kernels.read(bus, kernel));
      } else if (record.topic().equals(bus.name(Topic.SNAPSHOTS))) {
        view.snapshot(job, bus.decode(Topic.SNAPSHOTS, record).getReduction());
      } else if (record.topic().equals(bus.name(Topic.SOLUTIONS))) {
        SolutionRecord solution = bus.decode(Topic.SOLUTIONS, record);
        if (solution.getComplete()) {
          warnOfFallback(job, solution.getSolverFailure());
          results.accept(
              job, solution, BitSet.valueOf(new Payloads(bus, job.id).read(solution.getMembers())));
        }
      } else {
        DeadLetter letter = bus.decode(Topic.DEAD_LETTERS, record);
        if (letter.getEndsJob()) {
          job.fail(letter.getReason());
        } else {
          view.note(
              "warning: " + job.file + ": an outside answer was refused: " + letter.getReason());
        }
      }
    } catch (BadInputException e) {
      job.fail(String.valueOf(e.getMessage()));
    }
  }
}
