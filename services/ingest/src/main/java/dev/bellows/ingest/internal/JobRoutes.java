package dev.bellows.ingest.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.http.internal.HttpRefusal;
import dev.bellows.http.internal.HttpService;
import dev.bellows.http.internal.Page;
import dev.bellows.http.internal.Request;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobAnswer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.schemas.ControlAction;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** The routes under {@code /api/jobs} and {@code /api/batches}. */
public final class JobRoutes {
  private static final String JOB = "/api/jobs/([^/]+)";

  private final JobClient client;
  private final GraphLimits limits;
  private final Function<Map<String, List<String>>, Intake> intake;

  /**
   * Creates the routes.
   *
   * @param intake reads query parameters, or throws IllegalArgumentException
   */
  public JobRoutes(
      JobClient client, GraphLimits limits, Function<Map<String, List<String>>, Intake> intake) {
    this.client = client;
    this.limits = limits;
    this.intake = intake;
  }

  public void addTo(HttpService http) {
    http.uploads("/api/jobs", request -> new UploadRoute(client, limits, intake, request).answer());
    http.route("GET", "/api/jobs", this::list);
    http.route("DELETE", JOB, this::delete);
    http.route("DELETE", "/api/batches/" + HttpService.NAME, this::deleteBatch);
    http.route(
        "GET",
        JOB,
        request -> request.answer(200, found(client.status(request.pathValue(0))).keys()));
    http.route("GET", JOB + "/solution", this::solution);
    http.route("GET", JOB + "/certificate", this::certificate);
    KernelRoutes kernels = new KernelRoutes(client);
    http.route("GET", JOB + "/kernel", kernels::kernel);
    http.route("GET", JOB + "/trace", kernels::trace);
    http.route("POST", JOB + "/finish", request -> order(request, ControlAction.FINISH));
    http.route("POST", JOB + "/stop", request -> order(request, ControlAction.STOP));
    http.route("POST", JOB + "/cancel", request -> order(request, ControlAction.CANCEL));
  }

  private void list(Request request) throws IOException {
    Page page = Page.of(request);
    List<Map<String, Object>> jobs = new ArrayList<>();
    if (client.list(
        page.batch() == null ? null : new Batch(page.batch()),
        page.after(),
        page.limit(),
        status -> jobs.add(status.keys()))) {
      page.link(request, String.valueOf(jobs.get(jobs.size() - 1).get("job")));
    }
    request.answer(200, jobs);
  }

  private void delete(Request request) throws IOException {
    JobStatus status = found(client.status(request.pathValue(0)));
    deleteEnded(List.of(status));
    request.answer(200, Map.of("job", status.job(), "deleted", true));
  }

  private void deleteBatch(Request request) throws IOException {
    Batch batch = new Batch(request.pathValue(0));
    List<JobStatus> jobs = client.jobsOf(batch);
    if (jobs.isEmpty()) {
      throw new HttpRefusal(404, "there is no such batch");
    }
    deleteEnded(jobs);
    request.answer(200, new TreeMap<>(Map.of("batch", batch.name(), "deleted", jobs.size())));
  }

  private void deleteEnded(List<JobStatus> jobs) throws IOException {
    try {
      client.delete(jobs);
    } catch (BadInputException e) {
      throw new HttpRefusal(409, String.valueOf(e.getMessage()));
    }
  }

  private void solution(Request request) throws IOException {
    JobStatus status = found(client.status(request.pathValue(0)));
    Optional<String> format = choice(request, "solution-format", "bits", "ids");
    boolean cover = choice(request, "vertex-cover", "true", "false").equals(Optional.of("true"));
    Optional<String> rank = take(request.query(), "rank");
    if (rank.filter(text -> !text.matches("[1-9]\\d{0,8}")).isPresent()) {
      throw new HttpRefusal(400, "rank is a whole number from 1");
    }
    if (status.solution() == null) {
      throw new HttpRefusal(409, "the job is " + status.state().label() + " and has no solution");
    }
    JobAnswer answer = client.answer(status);
    BitSet set = rank.isEmpty() ? answer.set() : ranked(answer, Integer.parseInt(rank.get()));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    SolutionFiles.write(
        cover ? coverOf(answer.graph(), set) : set,
        answer.graph(),
        format
            .map(name -> SolutionFormat.valueOf(name.toUpperCase(Locale.ROOT)))
            .orElse(answer.graph().solutionFormat()),
        text);
    request.answer(200, "text/plain; charset=utf-8", text.toByteArray());
  }

  private void certificate(Request request) throws IOException {
    JobStatus status = found(client.status(request.pathValue(0)));
    if (status.certificate() == null) {
      throw new HttpRefusal(409, "the job has no certificate: " + status.whyNoCertificate());
    }
    request.answer(200, "application/octet-stream", client.certificate(status));
  }

  private static BitSet ranked(JobAnswer answer, int rank) throws HttpRefusal {
    List<BitSet> ranks = answer.ranks();
    if (ranks == null) {
      throw new HttpRefusal(409, "the job has no ranks: they come at the end of one with top");
    }
    if (rank > ranks.size()) {
      throw new HttpRefusal(
          404, "there is no rank %s: the job has %s".formatted(rank, ranks.size()));
    }
    return ranks.get(rank - 1);
  }

  private static BitSet coverOf(GraphFile graph, BitSet set) throws HttpRefusal {
    try {
      return graph.coverOutside(set);
    } catch (BadInputException e) {
      throw new HttpRefusal(409, String.valueOf(e.getMessage()));
    }
  }

  /** Returns a query parameter that has two possible values. Given without one, it is "true". */
  private static Optional<String> choice(Request request, String name, String one, String other)
      throws HttpRefusal {
    Optional<String> value =
        take(request.query(), name).map(text -> text.isEmpty() ? "true" : text);
    if (value.isPresent() && !List.of(one, other).contains(value.get())) {
      throw new HttpRefusal(400, name + " is " + one + " or " + other);
    }
    return value;
  }

  private void order(Request request, ControlAction action) throws IOException {
    JobStatus before = found(client.status(request.pathValue(0)));
    JobStatus after = client.orderUnlessEnded(List.of(before), action).get(0);
    Map<String, Object> keys = after.keys();
    keys.put("ordered", JobClient.wasOrdered(before, action, after));
    request.answer(200, keys);
  }

  static JobStatus found(Optional<JobStatus> status) throws HttpRefusal {
    return status.orElseThrow(() -> new HttpRefusal(404, "there is no such job"));
  }

  static Optional<String> take(Map<String, List<String>> query, String name) {
    return Optional.ofNullable(query.remove(name)).map(values -> values.get(values.size() - 1));
  }
}
