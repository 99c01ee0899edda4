package dev.bellows.cli.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.bench.internal.solve.BatchReport;
import dev.bellows.http.internal.HttpRefusal;
import dev.bellows.http.internal.HttpService;
import dev.bellows.http.internal.Page;
import dev.bellows.http.internal.Request;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobClient;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The report of a batch, as a zip archive. */
final class ReportRoute {
  private ReportRoute() {}

  static void addTo(HttpService http, JobClient client) {
    http.route("GET", "/api/report", request -> answer(request, client));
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
