package dev.bellows.messaging.internal.job;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.LiveKeys;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers questions about jobs from the topics, as they are when it is asked. Thread-safe. */
public final class JobBoard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JobBoard.class);

  private final Bus bus;
  private final Predicate<String> wanted;
  private final Tail tail;
  private final Map<String, JobHistory> jobs = new HashMap<>();
  private final LiveKeys graphs = new LiveKeys();

  /** A job's original graph, and an independent set of it. */
  public record Answer(GraphFile graph, BitSet set) {}

  /** Follows the jobs whose ids are {@code wanted}. */
  public JobBoard(Bus bus, Predicate<String> wanted) throws IOException {
    this.bus = bus;
    this.wanted = wanted;
    tail =
        Tail.fromStart(
            bus,
            Topic.GRAPHS,
            Topic.PROGRESS,
            Topic.KERNELS,
            Topic.SOLUTIONS,
            Topic.DEAD_LETTERS,
            Topic.CONTROL);
  }

  /** Returns the status of a job, or nothing if there is no such job. */
  public synchronized Optional<JobStatus> status(String job) throws IOException {
    tail.catchUp(this::note);
    JobHistory history = jobs.get(job);
    return history == null || history.submission == null
        ? Optional.empty()
        : Optional.of(status(history));
  }

  /** Returns all jobs, the oldest first. */
  public synchronized List<JobStatus> all() throws IOException {
    tail.catchUp(this::note);
    List<JobHistory> histories = new ArrayList<>(jobs.values());
    histories.sort(Comparator.comparingLong(history -> history.submitted));
    List<JobStatus> all = new ArrayList<>();
    for (JobHistory history : histories) {
      if (history.submission != null) {
        all.add(status(history));
      }
    }
    return all;
  }

  /** Gives an order to a job, unless it has ended, and returns its status after that. */
  public Optional<JobStatus> order(String job, ControlAction action) throws IOException {
    Optional<JobStatus> before = status(job);
    if (before.isEmpty() || before.get().state().ended()) {
      return before;
    }
    new Ingest(bus).order(job, action);
    return status(job);
  }

  /** Fetches the best set of a job, and checks it against the graph that was submitted. */
  public Answer answer(String job) throws IOException {
    RecordPosition<SolutionRecord> solutionPlace;
    RecordPosition<Job> submission;
    synchronized (this) {
      JobHistory history = history(job);
      solutionPlace = history.solutionPlace;
      submission = history.submission;
    }
    SolutionRecord solution = read(solutionPlace, job, "solution");
    Payloads payloads = new Payloads(bus, job);
    BitSet set = BitSet.valueOf(payloads.read(solution.getMembers()));
    Job record = read(submission, job, "graph");
    Graph graph = payloads.read(record.getGraph());
    if (!solves(graph, set, solution)) {
      throw new IOException(
          "the solution of job " + job + " is not an independent set of its stated weight");
    }
    return new Answer(JobInputs.describe(bus, record, graph), set);
  }

  /**
   * Returns whether {@code set} is independent in {@code graph} and weighs what its record says.
   */
  public static boolean solves(Graph graph, BitSet set, SolutionRecord solution) {
    return set.length() <= graph.vertexCount()
        && graph.conflict(set).isEmpty()
        && graph.weightOf(set) == solution.getWeight();
  }

  /** Fetches the final kernel of a job. */
  public TraceFiles.Contents kernel(String job) throws IOException {
    return Kernels.readContents(
        bus, finalKernel(job).orElseThrow(() -> new IOException("job " + job + " has no kernel")));
  }

  public Optional<KernelRecord> finalKernel(String job) throws IOException {
    RecordPosition<KernelRecord> place;
    synchronized (this) {
      place = history(job).kernelPlace;
    }
    return place == null ? Optional.empty() : place.read(bus);
  }

  public Bus bus() {
    return bus;
  }

  private <T extends SpecificRecord> T read(
      @Nullable RecordPosition<T> place, String job, String what) throws IOException {
    Optional<T> value = place == null ? Optional.empty() : place.read(bus);
    return value.orElseThrow(() -> new IOException("job " + job + " has no " + what));
  }

  private JobHistory history(String job) {
    return jobs.computeIfAbsent(job, JobHistory::new);
  }

  private JobStatus status(JobHistory history) throws IOException {
    ConsumerRecord<String, byte[]> progress = history.progress;
    if (progress == null || history.predates(progress.timestamp())) {
      return history.status(null);
    }
    try {
      return history.status(bus.decode(Topic.PROGRESS, progress));
    } catch (BadInputException e) {
      return history.status(null);
    }
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    if (record.key() == null || !wanted.test(record.key())) {
      return;
    }
    // The other topics go by key, so there the order of reading is that of writing.
    if (isOf(Topic.GRAPHS, record) && !graphs.note(record)) {
      return;
    }
    JobHistory history = history(record.key());
    try {
      if (record.value() == null) {
        Topic.ALL.stream().filter(topic -> isOf(topic, record)).forEach(history::forget);
        if (history.isEmpty()) {
          jobs.remove(record.key());
        }
      } else if (isOf(Topic.PROGRESS, record)) {
        history.progress = record;
      } else if (isOf(Topic.GRAPHS, record)) {
        // First, so that a job whose record is unreadable is still listed, with its failure.
        history.submission = RecordPosition.of(Topic.GRAPHS, record);
        history.note(bus.decode(Topic.GRAPHS, record));
      } else if (isOf(Topic.KERNELS, record)) {
        history.note(bus.decode(Topic.KERNELS, record), RecordPosition.of(Topic.KERNELS, record));
      } else if (isOf(Topic.SOLUTIONS, record)) {
        history.note(
            bus.decode(Topic.SOLUTIONS, record), RecordPosition.of(Topic.SOLUTIONS, record));
      } else if (isOf(Topic.CONTROL, record)) {
        history.note(bus.decode(Topic.CONTROL, record));
      } else {
        history.note(bus.decode(Topic.DEAD_LETTERS, record));
      }
    } catch (BadInputException e) {
      LOG.warn("Ignoring a record: {}", e.getMessage());
    }
  }

  private boolean isOf(Topic<?> topic, ConsumerRecord<String, byte[]> record) {
    return record.topic().equals(bus.name(topic));
  }

  @Override
  public synchronized void close() {
    tail.close();
  }
}
