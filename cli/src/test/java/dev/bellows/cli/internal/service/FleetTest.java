package dev.bellows.cli.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.core.Kernel;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Ingest, a reducer and a bridge as separate services, and their clients. */
@ExtendWith(TestCluster.class)
class FleetTest {
  @TempDir static Path inbox;
  private static Client client;
  private static Running ingest;
  private static Running reducer;
  private static Running bridge;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    client = Client.of(TestCluster.isolated(1, Map.of()));
    ingest =
        new Running(
                client,
                "ingest",
                "--watch",
                inbox,
                "--watch-quiet",
                "100ms",
                "--max-mb",
                1,
                "--max-vertices",
                1000,
                "--kernel-only")
            .await("/ready", 200);
    reducer = new Running(client, "reducer").await("/ready", 200);
    bridge = new Running(client, "bridge").await("/ready", 200);
  }

  @AfterAll
  static void stop() throws Exception {
    ingest.close();
    reducer.close();
    bridge.close();
  }

  private static JsonNode json(HttpResponse<String> response, int status) throws IOException {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    return new ObjectMapper().readTree(response.body());
  }

  private static JsonNode ended(String job) {
    return Fixtures.eventually(
        () -> json(ingest.get("/api/jobs/" + job), 200),
        status -> status.get("state").asText().matches("done|failed|cancelled"));
  }

  private static List<String> names() throws Exception {
    return json(ingest.get("/api/jobs"), 200).findValuesAsText("file");
  }

  @Test
  void anUploadIsSolvedAndARepeatMakesNoSecondJob() throws Exception {
    String route = "/api/jobs?job-id=up.1&name=%3Cb%3E+x&time-limit=30s&kernel-only=false";
    assertThat(json(ingest.post(route, Client.PATH), 201).get("job").asText()).isEqualTo("up.1");
    assertThat(json(ingest.post(route, "1 0\n\n"), 200).get("created").asBoolean()).isFalse();

    JsonNode status = ended("up.1");
    assertThat(status.get("weight").asLong()).isEqualTo(9);
    assertThat(status.get("file").asText()).isEqualTo("<b> x");
    assertThat(status).isEqualTo(client.json("result", "up.1"));
    assertThat(ingest.get("/api/jobs/up.1/solution?solution-format=ids").body())
        .isEqualTo("1\n3\n");
    assertThat(json(ingest.post("/api/jobs/up.1/cancel", ""), 200).get("state").asText())
        .isEqualTo("done");
  }

  @Test
  void idsAndUnitsComeBackThroughEveryClient() throws Exception {
    Path graph = Files.writeString(folder.resolve("g.csv"), "source,target\nZoë,b c\nb c,d\n");
    Path weights = Files.writeString(folder.resolve("w"), "Zoë,4e-8\nb c,6e-8\nd,5e-8\n");
    Path solution = folder.resolve("g.sol");
    client.json("submit", graph, "--weights", weights, "--job-id", "named");

    assertThat(
            client.run("result", "named", "--wait", "--vertex-cover", "--output", solution).out())
        .contains("\"weight\":0.00000009,", "\"cover_weight\":0.00000006");
    assertThat(solution).hasContent("b c\n");
    String route = "/api/jobs/named";
    assertThat(ingest.get(route).body())
        .contains("\"upper_bound\":0.00000009,", "\"weight_unit\":0.00000001,");
    assertThat(ingest.get(route + "/solution").body()).isEqualTo("Zoë\nd\n");
    assertThat(ingest.get(route + "/solution?vertex-cover&solution-format=bits").body())
        .isEqualTo("0\n1\n0\n");
    json(ingest.get(route + "/solution?vertex-cover=maybe"), 400);
    GraphFile traced = TraceFiles.readContents(ingest.download(route + "/trace", folder)).input();
    assertThat(traced.idOf(0)).isEqualTo("Zoë");
    assertThat(traced.scale().unit()).isEqualByComparingTo("1e-8");
  }

  @Test
  void anUploadTakesTheInputFlagsButNamesNoFile() throws Exception {
    json(
        ingest.post(
            "/api/jobs?job-id=clique&no-header&complement&random-weights=uniform:7:7",
            "a,b\nb,c\na,c\nc,d\n"),
        201);
    assertThat(ended("clique").get("offset").asInt()).isEqualTo(21);

    Path weights = Files.writeString(folder.resolve("w"), "1\n2\n3\n");
    for (String key : List.of("weights=", "weights%3D")) {
      assertThat(json(ingest.post("/api/jobs?" + key + weights, Client.PATH), 400).toString())
          .contains("cannot name a file");
    }
  }

  @Test
  void badRequestsAreRefusedWithTheirCause() throws Exception {
    assertThat(json(ingest.post("/api/jobs", "3 2\n2\n"), 400).toString())
        .contains("file ends after 1");
    assertThat(json(ingest.post("/api/jobs?preset=nope", Client.PATH), 400).toString())
        .contains("nope");
    assertThat(json(ingest.post("/api/jobs?timelimit=3", Client.PATH), 400).toString())
        .contains("timelimit");
    assertThat(json(ingest.post("/api/jobs?job-id=a/b", Client.PATH), 400).toString())
        .contains("job id");
    assertThat(json(ingest.post("/api/jobs", "1001 0\n"), 413).toString()).contains("max-vertices");
    assertThat(ingest.raw("POST /api/jobs HTTP/1.1", "Host: localhost", "Content-Length: 2000000"))
        .contains(" 413");
    assertThat(ingest.get("/api/jobs/none").statusCode()).isEqualTo(404);
    assertThat(ingest.get("/api/jobs/none/cancel").statusCode()).isEqualTo(405);
    client.run("result", "none", "--wait").assertRefused("there is no job 'none'");
    client.run("cancel", "none").assertRefused("there is no job 'none'");
  }

  @Test
  void aPageOfAnotherOriginCannotSubmitOrCancel() throws Exception {
    for (String origin : List.of("https://example.org", "null", "http://127.0.0.1:1")) {
      assertThat(ingest.post("/api/jobs?name=foreign", Client.PATH, "Origin", origin).statusCode())
          .isEqualTo(403);
      assertThat(ingest.post("/api/jobs/any/cancel", "", "Origin", origin).statusCode())
          .isEqualTo(403);
    }
    assertThat(ingest.raw("GET /api/jobs HTTP/1.1", "Host: localhost.example.org"))
        .contains(" 403");
    json(
        ingest.post("/api/jobs?name=own", Client.PATH, "Origin", "http://127.0.0.1:" + ingest.port),
        201);
    assertThat(names()).contains("own").doesNotContain("foreign");
  }

  @Test
  void aTokenGuardsAllButTheProbes() throws Exception {
    try (Running guarded =
        new Running(client, "ingest", "--http-token", "open-sesame").await("/ready", 200)) {
      assertThat(guarded.post("/api/jobs", Client.PATH).statusCode()).isEqualTo(401);
      assertThat(guarded.get("/metrics").statusCode()).isEqualTo(401);
      assertThat(guarded.get("/api/jobs", "Authorization", "Bearer open").statusCode())
          .isEqualTo(401);
      json(guarded.post("/api/jobs", Client.PATH, "Authorization", "Bearer open-sesame"), 201);
    }
  }

  @Test
  void finishKeepsTheBestKernelAndCancelEndsAJob() throws Exception {
    Path mesh = Client.hardGraph(folder);
    client.startEndless(mesh, "cancelled");
    assertThat(client.run("result", "cancelled").err()).contains("still reducing");
    client.json("cancel", "cancelled");
    Outcome none = client.run("result", "cancelled", "--wait");
    assertThat(none.exitCode()).isEqualTo(1);
    assertThat(none.json().get("state").asText()).isEqualTo("cancelled");

    client.startEndless(mesh, "finished");
    json(ingest.post("/api/jobs/finished/finish", ""), 200);
    Path trace = folder.resolve("mesh.trace");
    JsonNode result = client.json("result", "finished", "--wait", "--trace", trace, "--stats");
    assertThat(result.get("rules")).isNotEmpty();
    assertThat(TraceFiles.read(trace).graph().vertexCount())
        .isEqualTo(result.get("kernel_vertices").asInt())
        .isPositive();
  }

  @Test
  void aSnapshotIsDownloadedWithItsOwnTraceEvenWhenThereIsABetterKernel() throws Exception {
    client.startEndless(Client.hardGraph(folder), "downloaded", "--snapshot-interval", "10ms");
    String route = "/api/jobs/downloaded";
    HttpResponse<String> snapshot = ingest.await(route + "/kernel", 200).get(route + "/kernel");
    String id = snapshot.headers().firstValue("Bellows-Kernel").orElseThrow();
    json(ingest.post(route + "/finish", ""), 200);
    JsonNode status = ended("downloaded");

    Kernel early = TraceFiles.read(ingest.download(route + "/trace?kernel=" + id, folder));
    assertThat(early.graph())
        .isEqualTo(
            GraphFiles.read(new ByteArrayInputStream(snapshot.body().getBytes(UTF_8)), id, w -> {})
                .graph());
    assertThat(ingest.get(route + "/kernel").headers().firstValue("Bellows-Kernel"))
        .isPresent()
        .isNotEqualTo(Optional.of(id));
    assertThat(snapshot.headers().firstValue("Bellows-Offset"))
        .contains(Long.toString(early.offset()));
    Kernel best = TraceFiles.read(ingest.download(route + "/trace", folder));
    assertThat(best.graph().vertexCount()).isEqualTo(status.get("best_kernel_vertices").asInt());
    JsonNode written =
        client.json(
            "result",
            "downloaded",
            "--kernel",
            folder.resolve("best"),
            "--trace",
            folder.resolve("best.trace"));
    assertThat(written.get("offset").asLong()).isEqualTo(best.offset());
    json(ingest.get(route + "/trace?kernel=other"), 410);
    json(ingest.get("/api/jobs/none/kernel"), 404);
  }

  @Test
  void eachServiceCountsItsWorkWithoutNamingAJob() throws Exception {
    String removed = "bellows_reducer_vertices_removed_total";
    String solved = "bellows_attempts_seconds_count{outcome=\"done\",topic=\"kernels\"}";
    String submitted = "bellows_published_bytes_count{topic=\"graphs\"}";
    double removedBefore = reducer.metric(removed);
    double solvedBefore = bridge.metric(solved);
    double submittedBefore = ingest.metric(submitted);

    json(ingest.post("/api/jobs?job-id=metered&name=metered&kernel-only=false", Client.PATH), 201);
    ended("metered");
    json(ingest.get("/metered"), 404);

    assertThat(ingest.metric(submitted)).isGreaterThan(submittedBefore);
    assertThat(reducer.get("/metrics").body())
        .contains("bellows_queue_waiting{topic=\"graphs\"}", "kafka_producer_", "kafka_consumer_");
    assertThat(reducer.metric(removed)).isGreaterThanOrEqualTo(removedBefore + 3);
    Fixtures.eventually(() -> bridge.metric(solved), count -> count > solvedBefore);
    assertThat(
            ingest.metric(
                "bellows_http_requests_seconds_count{route=\"/api/jobs/{job}\",status=\"200\"}"))
        .isPositive();
    for (Running service : List.of(ingest, reducer, bridge)) {
      assertThat(service.metric("bellows_ready")).isOne();
      assertThat(service.get("/metrics").body())
          .contains("jvm_memory_used_bytes")
          .doesNotContain("metered");
    }
  }

  @Test
  void listsComeInPagesAndEndedJobsCanBeDeleted() throws Exception {
    for (String job : List.of("page-a", "page-b", "page-c")) {
      json(ingest.post("/api/jobs?job-id=" + job, Client.PATH), 201);
      ended(job);
    }
    HttpResponse<String> page = ingest.get("/api/jobs?limit=1&after=page-a");
    assertThat(json(page, 200).findValuesAsText("job")).containsExactly("page-b");
    assertThat(page.headers().firstValue("Link")).contains("<?limit=1&after=page-b>; rel=\"next\"");
    assertThat(client.json("status", "--limit", 1, "--after", "page-b").get("job").asText())
        .isEqualTo("page-c");
    json(ingest.get("/api/jobs?limit=0"), 400);
    client.run("delete", "page-a", "none").assertRefused("there is no job 'none'");
    assertThat(client.json("delete", "page-a").get("deleted").asBoolean()).isTrue();
    json(ingest.delete("/api/jobs/page-b"), 200);
    json(ingest.delete("/api/jobs/page-b"), 404);
    assertThat(json(ingest.get("/api/jobs"), 200).findValuesAsText("job"))
        .contains("page-c")
        .doesNotContain("page-a", "page-b");
    client.startEndless(Client.hardGraph(folder), "page-d");
    json(ingest.delete("/api/jobs/page-d"), 409);
    client.json("cancel", "page-d");
    client.json("delete", "page-d");
  }

  @Test
  void aFailedJobSaysWhy() throws Exception {
    Path mesh = Client.hardGraph(folder);
    client.json("submit", mesh, "--job-id", "failing", "--solver", "absent", "--max-cycles", 0);
    Outcome result = client.run("result", "failing", "--wait");
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.json().get("error").asText()).contains("unknown solver 'absent'");
  }

  @Test
  void submitTakesFoldersAndStandardInputAndGoesOnAfterABadFile() throws Exception {
    Files.writeString(folder.resolve("a.graph"), "no graph");
    Files.writeString(folder.resolve("b.graph"), Client.PATH);
    Files.writeString(folder.resolve(".hidden"), Client.PATH);
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(Client.PATH.getBytes(UTF_8)));
    try {
      Outcome outcome = client.run("submit", folder, "-");
      assertThat(outcome.exitCode()).isEqualTo(2);
      assertThat(outcome.out()).hasLineCount(3);
      assertThat(outcome.err()).contains("a.graph");
    } finally {
      System.setIn(before);
    }
    assertThat(client.run("status").succeeded().out())
        .contains("b.graph", "stdin")
        .doesNotContain("a.graph", "hidden");
  }

  @Test
  void aWatchedFileIsSubmittedOnceItIsComplete() throws Exception {
    Files.writeString(inbox.resolve("1 slow.graph"), Client.PATH.substring(0, 11));
    Files.writeString(inbox.resolve("2.graph.part"), Client.PATH);
    Files.writeString(inbox.resolve("3.graph"), Client.PATH);
    // Files are read in the order of their names, so the first two have been passed over by then.
    assertThat(Fixtures.eventually(FleetTest::names, names -> names.contains("3.graph")))
        .doesNotContain("1 slow.graph", "2.graph.part");

    Files.writeString(inbox.resolve("3.graph"), Client.PATH);
    Files.writeString(
        inbox.resolve("1 slow.graph"), Client.PATH.substring(11), StandardOpenOption.APPEND);
    Files.move(inbox.resolve("2.graph.part"), inbox.resolve("4.graph"));
    assertThat(Fixtures.eventually(FleetTest::names, names -> names.contains("4.graph")))
        .containsOnlyOnce("1 slow.graph", "3.graph");
  }
}
