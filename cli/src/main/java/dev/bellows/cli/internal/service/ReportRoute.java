package dev.bellows.cli.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.bench.internal.solve.BatchReport;
import dev.bellows.http.internal.HttpRefusal;
import dev.bellows.http.internal.HttpService;
import dev.bellows.http.internal.Page;
import dev.bellows.http.internal.Request;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The report of a batch as a zip archive, and its CSV for any jobs. */
final class ReportRoute {
  private static final int MAX_BODY_BYTES = 16 << 20;

  /** For more jobs than this, going through all is faster than looking each up. */
  private static final int FEW = 100;

  private ReportRoute() {}

  static void addTo(HttpService http, JobClient client) {
    http.route("GET", "/api/report", request -> answer(request, client));
    // A POST, since the ids would not fit in an address.
    http.route(
        "POST", "/api/report", HttpService.Guard.READING, request -> answerCsv(request, client));
  }

  private static void answerCsv(Request request, JobClient client) throws IOException {
    List<String> ids = ids(request);
    Map<String, JobStatus> known = new HashMap<>();
    if (ids.size() > FEW) {
      Set<String> wanted = Set.copyOf(ids);
      client.list(
          null,
          null,
          Integer.MAX_VALUE,
          status -> {
            if (wanted.contains(status.job())) {
              known.put(status.job(), status);
            }
          });
    }
    List<BatchReport.Entry> jobs = new ArrayList<>();
    for (String id : ids) {
      Optional<JobStatus> job =
          known.containsKey(id) ? Optional.of(known.get(id)) : client.status(id);
      jobs.add(
          new BatchReport.Entry(
              job.orElseThrow(() -> new HttpRefusal(404, "there is no job '" + id + "'"))));
    }
    request.answer(
        200, "text/csv; charset=utf-8", new BatchReport("", jobs, Map.of()).csv().getBytes(UTF_8));
  }

  private static List<String> ids(Request request) throws IOException {
    byte[] body = request.body().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new HttpRefusal(413, "the ids are more than " + (MAX_BODY_BYTES >> 20) + " MiB");
    }
    List<String> ids =
        new String(body, UTF_8).lines().map(String::strip).filter(id -> !id.isEmpty()).toList();
    if (ids.isEmpty()) {
      throw new HttpRefusal(400, "name the jobs in the body, one id on each line");
    }
    return ids;
  }

  private static void answer(Request request, JobClient client) throws IOException {
    String name = Page.of(request).batch();
    if (name == null) {
      throw new HttpRefusal(400, "name the batch, as in ?batch=NAME");
    }
    Batch batch = new Batch(name);
    List<BatchReport.Entry> jobs =
        client.jobsOf(batch).stream().map(BatchReport.Entry::new).toList();
    if (jobs.isEmpty()) {
      throw new HttpRefusal(404, "there is no such batch");
    }
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(archive)) {
      for (Map.Entry<String, String> file :
          new BatchReport(BatchReport.titleOf(batch), jobs, Map.of()).files().entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue().getBytes(UTF_8));
      }
    }
    request.answer(200, "application/zip", archive.toByteArray());
  }
}
