package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.flags.SolverFlags;
import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.internal.job.JobAnswer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final Submitter.Reader reader;
  private final JobSettings settings;
  private final ExternalSolvers solvers;
  private final RunView view;
  private final @Nullable RunDashboard dashboard;
  private final RunResults results;
  private final BooleanSupplier interrupted;
  private final Set<String> warned = new HashSet<>();

  /** The last result of each job that is done, until the snapshots before it have been read. */
  private final Map<RunJob, ConsumerRecord<String, byte[]>> arrived = new LinkedHashMap<>();

  private boolean stopping;

  Run(
      List<RunJob> jobs,
      Submitter.Reader reader,
      ExternalSolvers solvers,
      RunView view,
      @Nullable RunDashboard dashboard,
      RunResults results,
      BooleanSupplier interrupted) {
    this.jobs = jobs;
    this.byId = jobs.stream().collect(Collectors.toMap(job -> job.id, job -> job));
    this.reader = reader;
    // What matters here is the same for all jobs.
    settings = jobs.get(0).settings;
    this.solvers = solvers;
    this.view = view;
    this.dashboard = dashboard;
    this.results = results;
    this.interrupted = interrupted;
  }

  /** Runs on {@code connection}, or on an embedded cluster for null, and reports every job. */
  void execute(@Nullable Connection connection) throws IOException, InterruptedException {
    try (Submitter submitter =
        new Submitter(jobs, reader, warning -> view.note(Output.WARNING + warning))) {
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
    return jobs.stream().anyMatch(job -> !job.ended());
  }

  private void follow(LocalPipeline pipeline, Submitter submitter) throws IOException {
    Bus bus = pipeline.bus();
    SetupCheck.require(bus, Role.CLIENT);
    JobClient client = new JobClient(bus, view::uploading);
    List<Topic<?>> topics =
        new ArrayList<>(
            List.of(Topic.PROGRESS, Topic.SNAPSHOTS, Topic.KERNELS, Topic.DEAD_LETTERS));
    if (outcomes().equals(Topic.SOLUTIONS)) {
      topics.add(Topic.SOLUTIONS);
    }
    try (Tail tail = Tail.fromNow(bus, topics)) {
      if (dashboard != null) {
        pipeline.add(dashboard.start(bus));
        view.note("the dashboard is at " + dashboard.url());
      }
      submitter.submitTo(client);
      pipeline.startWorkers(solvers);
      if (settings.getSolveMode() == SolveMode.EXTERNAL_ONLY) {
        pipeline
            .embeddedAddress()
            .ifPresent(address -> view.note("outside solvers can join at " + address));
      }
      view.status("");
      while (pending()) {
        if (interrupted.getAsBoolean() && !stopping) {
          stop(client);
        }
        try {
          tail.poll(POLL, record -> receive(bus, record));
          acceptArrived(client, tail);
        } catch (UnavailableException e) {
          // The record is offered again, and the health check ends an outage that lasts.
          view.status(String.valueOf(e.getMessage()));
        }
        results.printEnded();
        pipeline.requireHealthy();
      }
    }
  }

  private Topic<?> outcomes() {
    return settings.getSolveMode() == SolveMode.KERNEL_ONLY ? Topic.KERNELS : Topic.SOLUTIONS;
  }

  private void stop(JobClient client) throws IOException {
    stopping = true;
    view.status("interrupted: saving the best results so far");
    List<String> queued = new ArrayList<>();
    List<String> running = new ArrayList<>();
    for (RunJob job : jobs) {

      if (!job.takenUp()) {
        job.fail(NOT_STARTED);
        // A job that has been read may be on its way to the broker by now.
        if (job.step().compareTo(RunJob.Step.READ) >= 0) {
          queued.add(job.id);
        }
      } else if (!job.ended()) {
        running.add(job.id);
      }
    }
    for (String job : running) {
      client.order(job, ControlAction.STOP);
    }
    for (String job : queued) {
      client.order(job, ControlAction.CANCEL);
    }
  }

  /** Without a fallback the failure is the job's own, and is reported as that. */
  private void warnOfFallback(RunJob job, @Nullable String failure) {
    if (failure != null && settings.getFallback() && warned.add(job.id)) {
      view.note("warning: " + job.file + ": " + SolverFlags.fellBack(failure));
    }
  }

  private void receive(Log bus, ConsumerRecord<String, byte[]> record) throws IOException {
    RunJob job = byId.get(record.key());
    if (job == null || job.ended() || record.value() == null) {
      return;
    }
    try {
      JobFacts facts = Facts.of(bus, record, record.timestamp());
      if (facts == null) {
        // Of these topics only a letter can be read and yet say nothing of its job. Others throw.
        view.note(
            "warning: "
                + job.file
                + ": an outside answer was refused: "
                + bus.decode(Topic.DEAD_LETTERS, record).getReason());
        return;
      }
      if (bus.isOf(Topic.SNAPSHOTS, record)) {
        facts.getKernels().forEach(snapshot -> view.snapshot(job, snapshot.getReduction()));
      }
      if (job.note(facts)) {
        view.stageChanged(job);
      }
      facts.getProgress().forEach(event -> warnOfFallback(job, event.getSolverFailure()));
      JobStatus status = job.status();
      if (status.state() == JobState.DONE) {
        if (bus.isOf(outcomes(), record)
            && (!arrived.containsKey(job) || facts.getSolutions().contains(status.solution()))) {
          arrived.put(job, record);
        }
      } else if (status.state().ended()) {
        job.fail(String.valueOf(status.error()));
      }
    } catch (UnavailableException e) {
      throw e;
    } catch (IOException e) {
      job.fail(String.valueOf(e.getMessage()));
    }
  }

  /** Topics are read in any order, so a result may have overtaken the kernels before it. */
  private void acceptArrived(JobClient client, Tail tail) throws IOException {
    List<RunJob> done = List.copyOf(arrived.keySet());
    if (!done.isEmpty()) {
      tail.catchUp(record -> receive(client.bus(), record));
    }
    for (RunJob job : done) {
      try {
        if (!job.ended()) {
          accept(client, job, Objects.requireNonNull(arrived.get(job)));
        }
      } catch (UnavailableException e) {
        throw e;
      } catch (IOException e) {
        job.fail(String.valueOf(e.getMessage()));
      }
      arrived.remove(job);
    }
  }

  /** Takes the record that has made a job done. */
  private void accept(JobClient client, RunJob job, ConsumerRecord<String, byte[]> record)
      throws IOException {
    Log bus = client.bus();
    if (bus.isOf(Topic.KERNELS, record)) {
      results.accept(job, Kernels.read(bus, bus.decode(Topic.KERNELS, record)));
    } else {
      SolutionRecord solution = bus.decode(Topic.SOLUTIONS, record);
      warnOfFallback(job, solution.getSolverFailure());
      if (solution.getCertificate() != null) {
        results.keep(job, solution.getCertificate(), new Payloads(bus, job.id));
      }
      results.accept(job, solution, JobAnswer.fetch(bus, solution, job.problem()));
    }
  }
}
