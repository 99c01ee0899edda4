package dev.bellows.messaging.internal.job;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All that a user can ask of a pipeline: to take a job, to tell of it, to steer it, and its result.
 * It reads no topic until it is asked something. Thread-safe.
 */
public final class JobClient implements AutoCloseable {
  private static final Pattern JOB_ID = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._-]{0,127}");

  private final Bus bus;
  private final Predicate<String> wanted;
  private final JobPublisher publisher;
  private final Submissions submissions;
  private @Nullable JobBoard board;

  /** The id of a job, and whether this submission made it. */
  public record Receipt(String job, boolean created) {}

  /** A job's original graph, and an independent set of it. */
  public record Answer(GraphFile graph, BitSet set) {}

  public JobClient(Bus bus) {
    this(bus, job -> true);
  }

  /** Tells only of the jobs whose ids are {@code wanted}, which saves reading the others. */
  public JobClient(Bus bus, Predicate<String> wanted) {
    this.bus = bus;
    this.wanted = wanted;
    publisher = new JobPublisher(bus);
    submissions = new Submissions(bus, publisher);
  }

  /** Returns an id that no other job has. */
  public static String newJobId() {
    return UUID.randomUUID().toString();
  }

  /**
   * Returns {@code id} if it can be part of a URL, a file name and a chunk's key, or refuses it.
   */
  public static String checkJobId(String id) {
    if (!JOB_ID.matcher(id).matches()) {
      throw new IllegalArgumentException(
          "a job id is 1 to 128 letters, digits, '_', '.' and '-', and starts with neither of the last two");
    }
    return id;
  }

  /** Returns once a job of this id is safe with the broker. A null id is a new one. */
  public Receipt submit(@Nullable String id, String name, GraphFile input, JobSettings settings)
      throws IOException {
    if (id != null) {
      return new Receipt(id, submissions.submit(checkJobId(id), name, input, settings));
    }
    String job = newJobId();
    submitNew(job, name, input, settings);
    return new Receipt(job, true);
  }

  /** Like {@link #submit}, under an id that is known to be new. */
  public void submitNew(String job, String name, GraphFile input, JobSettings settings)
      throws IOException {
    publisher.enqueue(publisher.upload(job, name, input, settings));
  }

  /** Submits a graph that comes from no file, and so has neither ids nor a unit. */
  public void submitNew(String job, String name, Graph graph, JobSettings settings)
      throws IOException {
    submitNew(job, name, GraphFile.of(graph), settings);
  }

  /** Returns the status of a job, or nothing if there is no such job. */
  public Optional<JobStatus> status(String job) throws IOException {
    return board().status(job);
  }

  /** Returns all jobs, the oldest first. */
  public List<JobStatus> all() throws IOException {
    return board().all();
  }

  /** Tells whichever worker has {@code job}, now or later, to cut it short. */
  public void order(String job, ControlAction action) throws IOException {
    bus.publish(Topic.CONTROL, job, new Control(job, action, System.currentTimeMillis()));
  }

  /** Gives an order to a job, unless it has ended, and returns its status after that. */
  public Optional<JobStatus> orderUnlessEnded(String job, ControlAction action) throws IOException {
    Optional<JobStatus> before = status(job);
    if (before.isEmpty() || before.get().state().ended()) {
      return before;
    }
    order(job, action);
    return status(job);
  }

  /** Fetches the set that a status tells of, and checks it against the graph that was submitted. */
  public Answer answer(JobStatus status) throws IOException {
    String job = status.job();
    SolutionRecord solution =
        board()
            .fetch(
                job,
                Topic.SOLUTIONS,
                facts -> facts.getSolutions().get(0).equals(status.solution()))
            .orElseThrow(() -> lacks(job, "solution"));
    Job record =
        board()
            .fetch(job, Topic.GRAPHS, facts -> status.submission().equals(facts.getSubmission()))
            .orElseThrow(() -> lacks(job, "graph"));
    Graph graph = new Payloads(bus, job).read(record.getGraph());
    return new Answer(JobInputs.describe(bus, record, graph), members(solution, graph));
  }

  /**
   * Fetches the set of a solution, unless it is dependent in {@code graph} or not of its weight.
   */
  public BitSet members(SolutionRecord solution, Graph graph) throws IOException {
    BitSet set = BitSet.valueOf(new Payloads(bus, solution.getJob()).read(solution.getMembers()));
    if (set.length() > graph.vertexCount()
        || graph.conflict(set).isPresent()
        || graph.weightOf(set) != solution.getWeight()) {
      throw new IOException(
          "the solution of job "
              + solution.getJob()
              + " is not an independent set of its stated weight");
    }
    return set;
  }

  /** Fetches the final kernel of a job whose status has been asked for. */
  public TraceFiles.Contents kernel(String job) throws IOException {
    return Kernels.readContents(bus, finalKernel(job).orElseThrow(() -> lacks(job, "kernel")));
  }

  /** Finds the kernel or snapshot {@code id} of such a job, or for null its best. */
  public Optional<KernelRecord> kernelRecord(String job, @Nullable String id) throws IOException {
    Optional<KernelRecord> record =
        finalKernel(job).filter(last -> id == null || id.equals(last.getKernel()));
    return record.isPresent() ? record : Kernels.snapshot(bus, job, id);
  }

  private Optional<KernelRecord> finalKernel(String job) throws IOException {
    return board().fetch(job, Topic.KERNELS, facts -> true);
  }

  public Bus bus() {
    return bus;
  }

  private static IOException lacks(String job, String what) {
    return new IOException("job " + job + " has no " + what);
  }

  private synchronized JobBoard board() throws IOException {
    if (board == null) {
      board = new JobBoard(bus, wanted);
    }
    return board;
  }

  @Override
  public synchronized void close() {
    submissions.close();
    if (board != null) {
      board.close();
    }
  }
}
