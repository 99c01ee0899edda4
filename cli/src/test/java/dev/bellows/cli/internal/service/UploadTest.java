package dev.bellows.cli.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.Job;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Uploads of several files, with lists of settings and with reading options. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class UploadTest {
  private static final String EDGES = "source,target\na,b\nb,c\nc,d\nd,e\n";
  private static final String WEIGHTS = "a 1\nb 20\nc 1\nd 10.5\ne 1\n";
  private static final String GRAPH = part("graph", "g.csv", EDGES);
  private static final String END = "--cut--\r\n";

  private static Bus bus;
  private static Client client;
  private static Worker reducer;
  private static Worker bridge;
  private static Running ingest;

  @BeforeAll
  static void start() throws IOException {
    bus = Bus.connect(TestCluster.isolated(1, Map.of()));
    client = Client.of(bus.connection());
    reducer = ReducerWorker.start(bus);
    bridge = SolverBridge.start(bus, ExternalSolvers.none());
    ingest = new Running(client, "ingest", "--max-mb=1", "--max-vertices=100").await("/ready", 200);
  }

  @AfterAll
  static void stop() throws Exception {
    ingest.close();
    bridge.close();
    reducer.close();
    bus.close();
  }

  private static String part(String field, String file, String content) {
    return "--cut\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n\r\n%s\r\n"
        .formatted(field, file, content);
  }

  private static HttpResponse<String> post(String query, String form) throws Exception {
    return ingest.post(
        "/api/jobs?" + query, form, "Content-Type", "multipart/form-data; boundary=cut");
  }

  private static JsonNode upload(String query, String... parts) throws Exception {
    HttpResponse<String> answer = post(query, String.join("", parts) + END);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
    return new ObjectMapper().readTree(answer.body());
  }

  private static String refusal(String query, String... parts) throws Exception {
    HttpResponse<String> answer = post(query, String.join("", parts) + END);
    return answer.statusCode() + " " + answer.body();
  }

  private static String weight(JsonNode job) throws IOException {
    return client.json("result", job.get("job").asText(), "--wait").get("weight").asText();
  }

  private static Job record(JsonNode job) throws IOException {
    return Fixtures.read(bus, Topic.GRAPHS, job.get("job").asText()).get(0);
  }

  @Test
  void weightsComeBeforeOrAfterTheirGraphOrAmongTheFilesThatWerePicked() throws Exception {
    String weights = part("weights", "any", WEIGHTS);
    assertThat(weight(upload("", weights, GRAPH, part("initial-solution", "", ""))))
        .isEqualTo("30.5");
    assertThat(weight(upload("", GRAPH, weights))).isEqualTo("30.5");

    JsonNode jobs =
        upload(
                "",
                part("graph", "g.weights", WEIGHTS),
                part("graph", "README.md", "Two graphs"),
                GRAPH,
                part("graph", "p\u00e4th; 1", Client.PATH))
            .get("jobs");
    assertThat(jobs).extracting(UploadTest::weight).containsExactly("30.5", "9");
    assertThat(record(jobs.get(0)).getWarnings())
        .containsExactly("g.csv: took the weights from g.weights");
    assertThat(record(jobs.get(1)).getWarnings()).isEmpty();
    assertThat(jobs.get(0).get("read_as").asText()).startsWith("csv; the ends are columns 1");
    assertThat(jobs.get(1).get("read_as").asText()).isEqualTo("metis");
    assertThat(record(jobs.get(1)).getReadAs()).isEqualTo("metis");
    assertThat(record(jobs.get(1)).getName()).isEqualTo("p\u00e4th; 1");
  }

  @Test
  void theAnswerSaysHowTheFileWasReadAndWhichParametersDidNothing() throws Exception {
    JsonNode answer =
        upload("weight-seed=3&initial-solution-format=ids", part("graph", "path", Client.PATH));

    assertThat(answer.get("read_as").asText()).isEqualTo("metis");
    assertThat(answer.get("warnings").toString())
        .contains("--weight-seed does nothing", "--initial-solution-format does nothing");
  }

  @Test
  void theCommandsReadAPairAsAnUploadDoes(@TempDir Path folder) throws Exception {
    Path pair = Files.createDirectory(folder.resolve("pair"));
    Path archive = folder.resolve("pair.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (Map.Entry<String, String> file :
          Map.of("edges.csv", EDGES, "weights.txt", WEIGHTS).entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
        Files.writeString(pair.resolve(file.getKey()), file.getValue());
      }
    }
    assertThat(Outcome.of("solve", archive, "--json").json().get("weight").asText())
        .isEqualTo("30.5");
    for (JsonNode job :
        List.of(
            client.json("run", archive),
            client.json("submit", archive),
            client.json("submit", pair))) {
      assertThat(weight(job)).isEqualTo("30.5");
      assertThat(record(job).getWarnings()).singleElement().asString().contains("took the weights");
      assertThat(job.get("read_as").asText()).startsWith("csv").isEqualTo(record(job).getReadAs());
    }
  }

  @Test
  void aStartSolutionIsCheckedAndStoredAsAnIndependentSet() throws Exception {
    for (JsonNode job :
        List.of(
            upload("initial-solution-format=ids", part("initial-solution", "s", "a\nd\n"), GRAPH),
            upload("vertex-cover", GRAPH, part("initial-solution", "s", "b\nc\ne\n")))) {
      Job record = record(job);
      assertThat(
              BitSet.valueOf(new Payloads(bus, record.getJob()).read(record.getInitialSolution())))
          .hasToString("{0, 3}");
    }
    String start = part("initial-solution", "my.sol", "a\nb\n");
    assertThat(refusal("", GRAPH, start)).startsWith("400").contains("my.sol", "are adjacent");
    assertThat(refusal("kernel-only", GRAPH, start)).contains("does not go with");
  }

  @Test
  void listsMakeTheJobsThatSubmitWouldMake(@TempDir Path folder) throws Exception {
    JsonNode jobs = upload("batch=b&preset=default,r5&seed=1,2", GRAPH).get("jobs");
    assertThat(jobs)
        .extracting(job -> job.get("preset").asText() + " " + job.get("seed").asText())
        .containsExactly("default 1", "default 2", "r5 1", "r5 2");
    Path file = Files.writeString(folder.resolve("g.csv"), EDGES);
    assertThat(
            client
                .run("submit", file, "--batch=b", "--preset=default,r5", "--seed=1,2")
                .jsonLines())
        .hasSize(4)
        .noneMatch(job -> job.get("created").asBoolean());
    assertThat(refusal("seed=1,2", GRAPH)).startsWith("400").contains("batch=NAME");
  }

  @Test
  void theOptionsThatRefusalsAskForAreQueryParameters() throws Exception {
    String doubtful = part("graph", "g", "left,right\na,b\nb,c\n");
    assertThat(refusal("", doubtful)).contains("--header");
    Map<String, String> weights =
        Map.of("header", "2", "header=true", "2", "no-header", "3", "header=false", "3");
    for (Map.Entry<String, String> query : weights.entrySet()) {
      assertThat(weight(upload(query.getKey(), doubtful)))
          .as(query.getKey())
          .isEqualTo(query.getValue());
    }
    assertThat(weight(upload("columns=q,r", part("graph", "g", "p,q,r\n7,a,b\n8,b,c\n"))))
        .isEqualTo("2");
    String nodes = part("graph", "nodes.csv", "id cost\n" + WEIGHTS);
    assertThat(refusal("", GRAPH, nodes)).contains("--weight-attribute");
    assertThat(weight(upload("weight-attribute=cost", GRAPH, nodes))).isEqualTo("30.5");
    assertThat(weight(upload("clique", part("graph", "g", Client.PATH)))).isEqualTo("11");
    assertThat(refusal("clique&vertex-cover", GRAPH)).contains("does not go with");
  }

  @Test
  void aBadFormIsRefusedWithItsCause() throws Exception {
    String weights = part("weights", "mine.txt", "a 1\n");
    assertThat(refusal("", GRAPH, weights))
        .startsWith("400")
        .contains("mine.txt: has weights for 1");
    assertThat(refusal("", weights)).startsWith("400").contains("no graph");
    assertThat(refusal("", GRAPH, GRAPH, weights)).startsWith("400").contains("for one graph");
    assertThat(refusal("", GRAPH, weights, weights)).startsWith("400").contains("more than one");
    assertThat(refusal("", GRAPH, part("seed", "", "1"))).startsWith("400").contains("'seed'");
    assertThat(refusal("", part("graph", "big", "p edge 101 0\n")))
        .startsWith("413")
        .contains("big: ");
    for (String cut : List.of("", GRAPH, GRAPH + "--cut", GRAPH + "--cut\r\nContent-")) {
      HttpResponse<String> answer = post("", cut);
      assertThat(answer.statusCode() + answer.body()).startsWith("400").contains("truncated");
    }
  }
}
