package dev.bellows.messaging.internal.job;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.internal.index.KeyIndex;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * All that a user can ask of a pipeline: to take a job, to tell of it, to steer it, and its result.
 * It reads no topic until it is asked something. Thread-safe.
 */
public final class JobClient implements AutoCloseable {
  private static final Pattern JOB_ID = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._-]{0,127}");

  /** The dashboard shows the first eight characters of an id that no user has chosen. */
  private static final Pattern GENERATED_ID = Pattern.compile("[0-9a-f-]{20,}");

  private static final Pattern SHORT_ID = Pattern.compile("[0-9a-f-]{8,}");
  private static final int MOST_CANDIDATES = 10;

  private static final int PAGE = 1_000;

  /** A worker hears of an order within a moment, and stops. */
  private static final Duration STOPPING_TIME = Duration.ofSeconds(1);

  private final Log bus;
  private final JobPublisher publisher;
  private @Nullable KeyedLog log;

  /** The id of a job, and whether this submission made it. */
  public record Receipt(String job, boolean created) {}

  public JobClient(Log bus) {
    this(bus, part -> {});
  }

  /** Tells {@code progress} which part of a large graph has been uploaded, from 0 to 1. */
  public JobClient(Log bus, DoubleConsumer progress) {
    this.bus = bus;
    publisher = new JobPublisher(bus, progress);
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
    return submit(id, new JobInput(name, input, null), settings);
  }

  public Receipt submit(@Nullable String id, JobInput input, JobSettings settings)
      throws IOException {
    if (id != null) {
      return new Receipt(
          id, new Submissions(publisher, log()).submit(checkJobId(id), input, settings));
    }
    String job = newJobId();
    submitNew(job, input, settings);
    return new Receipt(job, true);
  }

  /** Makes those jobs of a batch on one graph that are missing, one for each of {@code matrix}. */
  public List<Receipt> submit(Batch batch, JobInput input, List<JobSettings> matrix)
      throws IOException {
    return new Submissions(publisher, log()).submit(batch, input, matrix);
  }

  /** Like {@link #submit}, under an id that is known to be new. */
  public void submitNew(String job, JobInput input, JobSettings settings) throws IOException {
    publisher.enqueue(publisher.upload(job, input, settings));
  }

  /** Submits a graph that comes from no file, and so has neither ids nor a unit. */
  public void submitNew(String job, String name, Graph graph, JobSettings settings)
      throws IOException {
    submitNew(job, new JobInput(name, GraphFile.of(graph), null), settings);
  }

  /** Submits jobs of a new batch on one graph, by the ids that the batch has given them. */
  public void submitNew(Batch batch, Map<String, JobSettings> jobs, JobInput input)
      throws IOException {
    Job model = null;
    for (Map.Entry<String, JobSettings> job : jobs.entrySet()) {
      if (model == null) {
        model = publisher.uploadShared(jobs.size(), job.getKey(), input, job.getValue());
      }
      publisher.enqueue(publisher.sibling(batch, model, input, job.getKey(), job.getValue()));
    }
  }

  /** Returns the status of a job, or nothing if there is no such job. */
  public Optional<JobStatus> status(String job) throws IOException {
    log().catchUp();
    JobStatus status = board().fold(Set.of(job)).get(job);
    if (status == null) {
      log().catchUpEverywhere();
      status = board().fold(Set.of(job)).get(job);
    }
    return Optional.ofNullable(status);
  }

  /**
   * Like {@link #status}, but where no job has this very id, it may be the start of a generated
   * one. Only then are all ids gone through.
   *
   * @throws BadInputException if several start so
   */
  public Optional<JobStatus> find(String id) throws IOException {
    Optional<JobStatus> exact = status(id);
    if (exact.isPresent() || !SHORT_ID.matcher(id).matches()) {
      return exact;
    }
    List<String> ids =
        board().ids(job -> job.startsWith(id) && GENERATED_ID.matcher(job).matches());
    Map<String, JobStatus> found = board().fold(Set.copyOf(ids));
    if (found.size() > 1) {
      throw new BadInputException(
          "'%s' is the start of %s job ids: %s%s"
              .formatted(
                  id,
                  found.size(),
                  found.keySet().stream()
                      .sorted()
                      .limit(MOST_CANDIDATES)
                      .collect(Collectors.joining(", ")),
                  found.size() > MOST_CANDIDATES ? ", ..." : ""));
    }
    return found.values().stream().findAny();
  }

  /** Takes the jobs of a list, one by one. */
  public interface Lister {
    void accept(JobStatus status) throws IOException;
  }

  /**
   * Lists up to {@code limit} jobs, the oldest first, and returns whether there may be more.
   *
   * @param batch null for all jobs
   * @param after the last job of the page before, or null
   * @throws BadInputException if there is no such job
   */
  public boolean list(@Nullable Batch batch, @Nullable String after, int limit, Lister lister)
      throws IOException {
    log().catchUpEverywhere();
    List<String> ids = board().ids(batch == null ? job -> true : batch.members());
    int next = after == null ? 0 : ids.indexOf(after) + 1;
    if (after != null && next == 0) {
      next = ids.indexOf(find(after).map(JobStatus::job).orElse(after)) + 1;
    }
    if (after != null && next == 0) {
      throw new BadInputException("there is no job '" + after + "' to go on after");
    }
    for (int left = limit; left > 0 && next < ids.size(); ) {
      List<String> page = ids.subList(next, Math.min(ids.size(), next + Math.min(left, PAGE)));
      Map<String, JobStatus> statuses = board().fold(Set.copyOf(page));
      for (String job : page) {
        JobStatus status = statuses.get(job);
        if (status != null) {
          lister.accept(status);
        }
      }
      left -= statuses.size();
      next += page.size();
    }
    return next < ids.size();
  }

  /** Returns the jobs of a batch, the oldest first. */
  public List<JobStatus> jobsOf(Batch batch) throws IOException {
    List<JobStatus> jobs = new ArrayList<>();
    list(batch, null, Integer.MAX_VALUE, jobs::add);
    return jobs;
  }

  /** Returns {@code status}, or refuses a job that cannot be deleted yet. */
  public static JobStatus requireEnded(JobStatus status) throws BadInputException {
    if (!status.state().ended()) {
      throw new BadInputException(
          "job " + status.job() + " is still " + status.state().label() + "; cancel it first");
    }
    return status;
  }

  /** Deletes jobs with their results, and frees their ids, unless one of them has not ended. */
  public void delete(List<JobStatus> jobs) throws IOException {
    for (JobStatus status : jobs) {
      requireEnded(status);
    }
    if (jobs.stream()
        .anyMatch(
            status ->
                status.state() == JobState.CANCELLED
                    && status.end() == null
                    && status.progress() != null)) {
      // What its worker still publishes is to be deleted too.
      bus.sleep(STOPPING_TIME);
    }
    log().catchUpEverywhere();
    Deletion.delete(log(), jobs.stream().map(JobStatus::identity).toList());
  }

  /** Tells whichever worker has a job of this id, now or later, to cut it short. */
  public void order(String job, ControlAction action) throws IOException {
    bus.publish(Topic.CONTROL, job, new Control(job, action, bus.millis()));
  }

  /**
   * Gives an order to those of {@code jobs} that have not ended, and returns where all stand after
   * that.
   */
  public List<JobStatus> orderUnlessEnded(List<JobStatus> jobs, ControlAction action)
      throws IOException {
    Set<String> overridden = withStrongerOrder(jobs, action);
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    // The youngest first, or a worker that gives up one job would take up the next.
    for (int i = jobs.size() - 1; i >= 0; i--) {
      String job = jobs.get(i).job();
      if (!jobs.get(i).state().ended() && !overridden.contains(job)) {
        sent.add(
            bus.send(
                Topic.CONTROL,
                null,
                job,
                new Control(job, action, bus.millis(), jobs.get(i).identity().id())));
      }
    }
    for (Future<RecordMetadata> order : sent) {
      bus.await(order);
    }
    log().catchUp();
    Map<String, JobStatus> after =
        board().fold(jobs.stream().map(JobStatus::job).collect(Collectors.toSet()));
    return jobs.stream()
        .map(
            before ->
                Optional.ofNullable(after.get(before.job()))
                    .filter(now -> now.identity().equals(before.identity()))
                    .orElse(before))
        .toList();
  }

  /** Compaction keeps a job's last order alone, so a weaker one must not follow a stronger. */
  private Set<String> withStrongerOrder(List<JobStatus> jobs, ControlAction action)
      throws IOException {
    Map<String, Submission> open = new HashMap<>();
    jobs.stream()
        .filter(status -> !status.state().ended() && action != ControlAction.CANCEL)
        .forEach(status -> open.put(status.job(), status.identity()));
    Set<String> found = new HashSet<>();
    if (!open.isEmpty()) {
      log().catchUp();
      board()
          .each(
              log().spans(open.keySet()),
              Topic.CONTROL,
              order -> {
                Submission job = open.get(order.getJob());
                if (job != null && job.owns(order) && order.getAction().compareTo(action) > 0) {
                  found.add(job.job());
                }
              });
    }
    return found;
  }

  /** Returns whether an order came in time, by where its job stood before and after it. */
  public static boolean wasOrdered(JobStatus before, ControlAction action, JobStatus after) {
    return !before.state().ended()
        && (action == ControlAction.CANCEL
            ? after.state() == JobState.CANCELLED
            : after.state() != JobState.CANCELLED);
  }

  /** Fetches the set that a status tells of, and checks it against the graph that was submitted. */
  public JobAnswer answer(JobStatus status) throws IOException {
    String job = status.job();
    SolutionRecord solution = solution(status);
    Job record =
        board()
            .last(status.identity(), Topic.GRAPHS, found -> true)
            .orElseThrow(() -> lacks(job, "graph"));
    Graph graph = new Payloads(bus, job).read(record.getGraph());
    return JobAnswer.fetch(
        bus, solution, Problem.read(bus, record, JobInputs.describe(bus, record, graph)));
  }

  /** Fetches the certificate that a status tells of, or says why there is none. */
  public byte[] certificate(JobStatus status) throws IOException {
    if (status.certificate() == null) {
      throw lacks(status.job(), "certificate: " + status.whyNoCertificate());
    }
    return new Payloads(bus, status.job()).read(solution(status).getCertificate().getFile());
  }

  private SolutionRecord solution(JobStatus status) throws IOException {
    return board()
        .last(
            status.identity(),
            Topic.SOLUTIONS,
            found -> Facts.solution(found).getSolutions().get(0).equals(status.solution()))
        .orElseThrow(() -> lacks(status.job(), "solution"));
  }

  /**
   * Fetches the set of a solution, unless it is dependent in {@code graph} or not of its weight.
   */
  public BitSet members(SolutionRecord solution, Graph graph) throws IOException {
    return JobAnswer.members(bus, solution, graph);
  }

  /** Fetches the smallest kernel of a job whose status has been asked for. */
  public TraceFiles.Contents kernel(String job) throws IOException {
    return fetchKernel(job, null, record -> Kernels.readContents(bus, record))
        .orElseThrow(() -> lacks(job, "kernel"));
  }

  /** Finds the kernel or snapshot {@code id} of such a job, or for null its smallest. */
  public Optional<KernelRecord> kernelRecord(String job, @Nullable String id) throws IOException {
    return new KernelFinder(log()).find(job, id);
  }

  /** Reads the chunks of a kernel. */
  public interface KernelFetch<T> {
    T from(KernelRecord record) throws IOException;
  }

  /**
   * Fetches what {@link #kernelRecord} finds. A snapshot loses its chunks when a smaller one is
   * published, which is then fetched in its place.
   */
  public <T> Optional<T> fetchKernel(String job, @Nullable String id, KernelFetch<T> fetch)
      throws IOException {
    Optional<KernelRecord> record = kernelRecord(job, id);
    while (record.isPresent()) {
      try {
        return Optional.of(fetch.from(record.get()));
      } catch (BadInputException e) {
        log().catchUp();
        Optional<KernelRecord> next = kernelRecord(job, id);
        if (next.equals(record)) {
          throw e;
        }
        record = next;
      }
    }
    return Optional.empty();
  }

  public Log bus() {
    return bus;
  }

  private static IOException lacks(String job, String what) {
    return new IOException("job " + job + " has no " + what);
  }

  private JobBoard board() throws IOException {
    return new JobBoard(log());
  }

  private synchronized KeyedLog log() throws IOException {
    if (log == null) {
      log = new KeyedLog(bus, KeyIndex.TOPICS);
    }
    return log;
  }

  @Override
  public synchronized void close() {
    if (log != null) {
      log.close();
    }
  }
}
