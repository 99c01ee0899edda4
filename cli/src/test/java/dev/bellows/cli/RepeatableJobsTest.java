package dev.bellows.cli;

import static dev.bellows.cli.WorkFlagsTest.timeless;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Jobs with a work limit, on one reducer and one bridge. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class RepeatableJobsTest {
  private static Bus bus;
  private static Client client;
  private static Worker reducer;
  private static Worker bridge;

  @TempDir private Path folder;

  @BeforeAll
  static void start() throws IOException {
    bus = Bus.connect(TestCluster.isolated(1, Map.of()));
    client = Client.of(bus.connection());
    reducer = ReducerWorker.start(bus);
    bridge = SolverBridge.start(bus, ExternalSolvers.none());
  }

  @AfterAll
  static void stop() throws Exception {
    bridge.close();
    reducer.close();
    bus.close();
  }

  /** Returns what is to repeat of a job's result, and leaves its set in a file of its name. */
  private JsonNode result(Path graph, String job, String interval) throws IOException {
    client.json(
        "submit",
        graph,
        "--job-id",
        job,
        "--work-limit=0.3",
        "--threads=2",
        "--snapshot-interval",
        interval);
    JsonNode result =
        client.json("result", job, "--wait", "--stats", "--output", folder.resolve(job));
    return ((ObjectNode) timeless(result)).without(List.of("job", "output", "snapshots"));
  }

  @Test
  void equalJobsGiveOneResultHoweverOftenTheyPublishOnTheWay() throws IOException {
    Path graph = WorkFlagsTest.openGraph(folder);

    JsonNode often = result(graph, "often", "10ms");
    JsonNode never = result(graph, "never", "1h");

    assertThat(often).isEqualTo(never);
    assertThat(folder.resolve("often")).hasSameBinaryContentAs(folder.resolve("never"));
    assertThat(often.get("optimal").asBoolean()).as("the limit has ended it").isFalse();
    assertThat(often.get("work").asDouble()).isBetween(0.3, 1.0);
    assertThat(Fixtures.read(bus, Topic.SOLUTIONS, "often"))
        .noneMatch(SolutionRecord::getProvisional);
  }

  @Test
  void underACycleLimitAJobGivesWhatSolveGives() throws IOException {
    Path graph = WorkFlagsTest.openGraph(folder);
    String[] flags = {"--work-limit=0.1", "--threads=2", "--max-cycles=20", "--engines=-cp-sat"};

    JsonNode local =
        Outcome.of(
                "solve",
                graph,
                flags[0],
                flags[1],
                flags[2],
                flags[3],
                "--stats",
                "--json",
                "--output",
                folder.resolve("local"))
            .succeeded()
            .json();
    client.json("submit", graph, "--job-id=cycles", flags[0], flags[1], flags[2], flags[3]);
    JsonNode job =
        client.json("result", "cycles", "--wait", "--stats", "--output", folder.resolve("job"));

    for (String key : List.of("weight", "upper_bound", "work", "kernel_vertices", "engines")) {
      assertThat(timeless(job).required(key)).as(key).isEqualTo(timeless(local).get(key));
    }
    assertThat(folder.resolve("job")).hasSameBinaryContentAs(folder.resolve("local"));
  }

  @Test
  void aJobForAKernelAloneHasAllTheWork() throws IOException {
    client.json(
        "submit",
        WorkFlagsTest.openGraph(folder),
        "--job-id=kernel",
        "--kernel-only",
        "--no-early-stop",
        "--work-limit=0.1");

    JsonNode result = client.json("result", "kernel", "--wait");

    assertThat(result.get("work").asDouble()).isBetween(0.1, 0.2);
    assertThat(result.get("stop_reason").asText()).isEqualTo("time_limit");
  }

  @Test
  void uploadsTakeListsOfWorkLimitsAndReportsTellThemApart() throws Exception {
    String graph = Files.readString(WorkFlagsTest.openGraph(folder));
    Path out = folder.resolve("report");
    try (Running ingest = new Running(client, "ingest").await("/ready", 200)) {
      assertThat(ingest.post("/api/jobs?work-limit=much", graph).body())
          .contains("not an amount of work");
      for (String query :
          List.of("work-limit=0.02,0.04&engines=-cp-sat,-dense", "work-limit=0.02")) {
        String answer = ingest.post("/api/jobs?batch=b&name=random&" + query, graph).body();
        for (String job : new ObjectMapper().readTree(answer).findValuesAsText("job")) {
          assertThat(finalSolution(bus, job).getWork()).isPositive();
          JobSettings settings = first(bus, Topic.GRAPHS, job).getSettings();
          assertThat(JobLimits.time(settings)).isEmpty();
          assertThat(settings.getSolveTimeMillis()).isNull();
        }
      }
    }

    client.json("report", "--batch=b", "--out", out);

    assertThat(out.resolve("results.md"))
        .content()
        .contains(
            "## Work to the proof",
            "| work limit 0.02 |",
            "| work limit 0.02, engines -cp-sat,-dense |",
            "| work limit 0.04, engines -cp-sat,-dense |");
    assertThat(out.resolve("results.csv"))
        .content()
        .containsPattern(",0\\.\\d{6},0\\.04,\"'-cp-sat,-dense\"");
  }

  @Test
  void aRecordWithABadLimitOrEngineFailsItsJobWithTheCause() throws IOException {
    Fixtures.enqueue(bus, 0, "limit", Fixtures.PATH, Fixtures.endless().setWorkLimit(Double.NaN));
    Fixtures.enqueue(
        bus, 0, "engine", Fixtures.PATH, Fixtures.endless().setEngines(List.of("fast")));

    assertThat(client.run("result", "limit", "--wait").json().get("error").asText())
        .contains("work limit");
    assertThat(client.run("result", "engine", "--wait").json().get("error").asText())
        .contains("fast");
  }
}
