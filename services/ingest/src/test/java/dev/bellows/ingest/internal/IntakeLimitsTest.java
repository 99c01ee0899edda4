package dev.bellows.ingest.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.http.internal.Access;
import dev.bellows.http.internal.HttpService;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What uploads and the watched folder do with a file that they cannot take, now or ever. */
@ExtendWith(TestCluster.class)
class IntakeLimitsTest {
  private static final String PATH = "3 2 10\n4 2\n6 1 3\n5 2\n";
  private static final AtomicBoolean heapIsBusy = new AtomicBoolean();
  private static Bus bus;
  private static JobClient client;
  private static HttpService http;

  @BeforeAll
  static void start() throws IOException {
    bus = Bus.connect(TestCluster.isolated(1, Map.of()));
    client = new JobClient(bus);
    http = HttpService.start(new Access("127.0.0.1", 0, null), failure -> false);
    new JobRoutes(client, GraphLimits.DEFAULT, IntakeLimitsTest::intake).addTo(http);
    http.notReady(null);
  }

  @AfterAll
  static void stop() {
    http.close();
    client.close();
    bus.close();
  }

  /** Filling the real heap would bring down the broker, so the reader's last step throws. */
  private static Intake intake(Map<String, List<String>> query) {
    long megabytes = Long.parseLong(query.getOrDefault("max-unpacked-mb", List.of("1")).get(0));
    return new Intake(
        ReadOptions.defaults()
            .withUnpackedLimit(megabytes << 20)
            .withWeights(
                vertices -> {
                  if (heapIsBusy.getAndSet(false)) {
                    throw new OutOfMemoryError("Java heap space");
                  }
                  return new long[vertices];
                }),
        List.of(Fixtures.endless().build()),
        (in, name, graph) -> SolutionFiles.read(in, name, graph, null),
        List.of());
  }

  private static String post(String query, byte[] body) throws Exception {
    HttpResponse<String> answer =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(URI.create(http.url() + "/api/jobs?" + query))
                    .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    return answer.statusCode() + " " + answer.body();
  }

  @Test
  void anUploadCannotRaiseTheLimitOfWhatItUnpacksTo() throws Exception {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write((PATH + "% filler\n".repeat(200_000)).getBytes(UTF_8));
    }
    for (String query : List.of("name=large", "max-unpacked-mb=9")) {
      assertThat(post(query, packed.toByteArray())).startsWith("400").contains("limit of 1 MB");
    }
  }

  @Test
  void anUploadThatMeetsABusyHeapCanBeSentAgain() throws Exception {
    heapIsBusy.set(true);
    assertThat(post("job-id=again", PATH.getBytes(UTF_8))).startsWith("503").contains("heap");
    assertThat(post("job-id=again", PATH.getBytes(UTF_8))).startsWith("201");
  }

  @Test
  void aWatchedFileThatMeetsABusyHeapIsReadAgain(@TempDir Path inbox) throws Exception {
    Files.writeString(inbox.resolve("watched"), PATH);
    heapIsBusy.set(true);
    try (WatchLedger ledger = new WatchLedger(bus)) {
      WatchedFolder folder =
          new WatchedFolder(
              inbox, Duration.ZERO, client, ledger, GraphLimits.DEFAULT, intake(Map.of()));
      Fixtures.eventually(
          () -> {
            folder.scan();
            return Fixtures.jobs(client).stream().map(JobStatus::name).toList();
          },
          names -> names.contains("watched"));
    }
    assertThat(heapIsBusy).isFalse();
  }
}
