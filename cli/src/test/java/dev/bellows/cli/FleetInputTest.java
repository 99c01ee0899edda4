package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What the readers and flags of {@code solve} take, the ways into a pipeline take too. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class FleetInputTest {
  private static final String LOOPED = "p edge 3 3\nn 1 4\nn 2 6\nn 3 5\ne 1 2\ne 2 3\ne 3 3\n";
  @RegisterExtension final Resources resources = new Resources();
  @TempDir Path folder;
  private Client client;

  @BeforeEach
  void start() throws IOException {
    Bus bus = resources.connect(1);
    client = Client.of(bus.connection());
    resources.own(ReducerWorker.start(bus));
    resources.own(SolverBridge.start(bus, ExternalSolvers.none()));
  }

  private int weight(JsonNode job) throws IOException {
    return client.json("result", job.get("job").asText(), "--wait").get("weight").asInt();
  }

  @Test
  void eachGraphOfAFileBecomesAJob() throws Exception {
    Path inbox = Files.createDirectory(folder.resolve("inbox"));
    Path archive = inbox.resolve("set.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (String name : List.of("a.graph", "b.graph", "README")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(Client.PATH.getBytes(StandardCharsets.UTF_8));
      }
    }
    Running ingest =
        resources
            .own(new Running(client, "ingest", "--watch", inbox, "--watch-quiet", 0.1))
            .await("/ready", 200);
    for (JsonNode job :
        Fixtures.eventually(() -> client.run("status").jsonLines(), jobs -> jobs.size() == 2)) {
      assertThat(weight(job)).isEqualTo(9);
    }

    List<JsonNode> submitted = client.run("submit", archive).succeeded().jsonLines();
    assertThat(submitted).hasSize(2);
    assertThat(weight(submitted.get(1))).isEqualTo(9);

    ObjectMapper json = new ObjectMapper();
    JsonNode uploaded = json.readTree(ingest.post("/api/jobs", "DQc\nA_\n").body()).get("jobs");
    assertThat(List.of(weight(uploaded.get(0)), weight(uploaded.get(1)))).containsExactly(3, 1);
    assertThat(
            weight(
                json.readTree(
                    ingest
                        .post(
                            "/api/jobs?weight-attribute=profit", "graph [ node [ id 1 profit 4 ] ]")
                        .body())))
        .isEqualTo(4);
  }

  @Test
  void noSetThatMissesALoopIsFetchedAsACover() throws Exception {
    Path graph = Files.writeString(folder.resolve("g"), LOOPED);
    Path cover = folder.resolve("cover");
    Running ingest = resources.own(new Running(client, "ingest")).await("/ready", 200);
    assertThat(weight(client.json("submit", graph, "--job-id", "dropped"))).isEqualTo(9);
    client.run("result", "dropped", "--vertex-cover", "--output", cover).assertRefused("self-loop");
    assertThat(ingest.get("/api/jobs/dropped/solution?vertex-cover").body()).contains("self-loop");

    assertThat(weight(client.json("submit", graph, "--job-id", "kept", "--vertex-cover")))
        .isEqualTo(6);
    assertThat(
            client
                .json("result", "kept", "--vertex-cover", "--output", cover)
                .get("cover_weight")
                .asInt())
        .isEqualTo(9);
    assertThat(ingest.get("/api/jobs/kept/solution?vertex-cover").body())
        .isEqualTo("1\n0\n1\n")
        .isEqualTo(Files.readString(cover));
  }

  @Test
  void aJobWithNoTimeEndsNoLighterThanItsInitialSolution() throws IOException {
    Path graph = Client.hardGraph(folder);
    Path start = folder.resolve("start");
    int hasty = weight(client.json("submit", graph, "--time-limit", 0.001, "--reduce-time", 0));
    int good = 0;
    // A busy machine takes longer to improve on the first set.
    for (int seconds = 1; good <= hasty; seconds *= 2) {
      assertThat(seconds).isLessThan(60);
      good =
          Outcome.of("solve", graph, "--time-limit", seconds, "--json", "--output", start)
              .json()
              .get("weight")
              .asInt();
    }

    assertThat(
            weight(
                client.json(
                    "submit",
                    graph,
                    "--time-limit",
                    0.001,
                    "--reduce-time",
                    0,
                    "--initial-solution",
                    start)))
        .isGreaterThanOrEqualTo(good);
    assertThat(
            client
                .json("run", graph, "--time-limit", 0.02, "--initial-solution", start)
                .get("weight")
                .asInt())
        .isGreaterThanOrEqualTo(good);
  }
}
