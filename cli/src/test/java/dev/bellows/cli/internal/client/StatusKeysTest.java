package dev.bellows.cli.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.Story;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Commands, routes and reports say the same of a job. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class StatusKeysTest {
  @RegisterExtension final Resources resources = new Resources();
  @TempDir Path folder;
  private Bus bus;
  private Client client;

  @BeforeEach
  void connect() throws IOException {
    bus = resources.connect(1);
    client = Client.of(bus.connection());
  }

  private static List<CSVRecord> rows(String csv) throws IOException {
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(csv)).getRecords();
  }

  @Test
  void runCountsASnapshotThatComesJustBeforeItsResult() throws Exception {
    Path graph = Client.hardGraph(folder);
    Path out = folder.resolve("out");
    CompletableFuture<Outcome> run =
        CompletableFuture.supplyAsync(
            () -> client.run("run", graph, "--external-only", "--max-cycles", 0, "--out", out),
            task -> new Thread(task).start());
    String job =
        Fixtures.eventually(() -> Fixtures.liveKeys(bus, Topic.KERNELS), ids -> !ids.isEmpty())
            .iterator()
            .next();
    KernelRecord kernel = Fixtures.first(bus, Topic.KERNELS, job);
    ReductionState later = new ReductionState(5, 4L, 0L, 0L, 7, 900L, List.of(), null);
    bus.publish(
        Topic.SNAPSHOTS,
        job,
        KernelRecord.newBuilder(kernel).setKernel("later").setReduction(later).build());
    bus.publish(
        Topic.KERNEL_SOLUTIONS,
        job,
        KernelSolution.newBuilder()
            .setJob(job)
            .setKernel(kernel.getKernel())
            .setMembers(new Blob(0L, ByteBuffer.allocate(0), null))
            .setSolver("outside")
            .setLast(true)
            .build());

    Map<String, String> expected =
        Map.of(
            "kernel_vertices", Integer.toString(kernel.getGraph().getVertices()),
            "stop_reason", "max_cycles",
            "best_kernel_vertices", "5",
            "best_kernel_edges", "4",
            "snapshots", "7");
    for (JsonNode keys : List.of(run.get().succeeded().json(), client.json("status", job))) {
      expected.forEach(
          (key, value) -> assertThat(keys.path(key).asText()).as(key).isEqualTo(value));
    }
    assertThat(rows(Files.readString(out.resolve("results.csv"))).get(0).toMap())
        .containsAllEntriesOf(expected);
    assertThat(out.resolve("results.md"))
        .content()
        .containsSubsequence("## Best kernel vertices", "| mesh | 5 | 5 |");
  }

  @Test
  void watchTellsOfSnapshotsThatTheMonitorHasYetToSee() throws IOException {
    Story story = Story.usual();
    KernelRecord kernel = (KernelRecord) story.kernel(Topic.KERNELS, 1000, 400).value();
    bus.publish(Topic.GRAPHS, "job", (Job) story.job().value());
    bus.publish(Topic.KERNELS, "job", kernel);
    bus.publish(
        Topic.SNAPSHOTS, "job", (KernelRecord) story.kernel(Topic.SNAPSHOTS, 2000, 0).value());
    bus.publish(Topic.SOLUTIONS, "job", (SolutionRecord) story.solution(2001, 100, true).value());
    bus.publish(
        Topic.STATUS,
        "job",
        StatusRecord.newBuilder()
            .setJob("job")
            .setState(StatusState.DONE)
            .setReduction(kernel.getReduction())
            .build());

    JsonNode keys = client.json("watch", "job");

    assertThat(keys.get("kernel_vertices").asInt()).isEqualTo(400);
    assertThat(keys.get("best_kernel_vertices").asInt()).isZero();
  }

  @Test
  void readingAndSettingsReachStatusesAndReportsAsText() throws Exception {
    Path graph = Files.writeString(folder.resolve("=<b>_#.edges"), "a b\nb c\nc c\n");
    String job = client.json("submit", graph, "--batch", "b", "--seed=-3").get("job").asText();
    String plain =
        client
            .json("submit", Files.writeString(folder.resolve("path.graph"), Client.PATH))
            .get("job")
            .asText();
    JsonNode warnings = client.json("status", job).get("warnings");
    String warning = warnings.get(0).asText();
    assertThat(warning).contains("=<b>_#.edges");
    assertThat(client.json("status", plain).has("warnings")).isFalse();
    Outcome shown =
        Outcome.of(Stream.concat(Stream.of("status", job), client.flags().stream()).toArray());
    assertThat(shown.out()).contains("  warning: " + warning);

    String readAs = "edge-list; the ends are columns 1 and 2";
    assertThat(client.json("status", job).get("read_as").asText()).isEqualTo(readAs);
    assertThat(shown.err().lines()).containsExactly("=<b>_#.edges: read as " + readAs);

    Path out = folder.resolve("report");
    client.json("report", "--batch", "b", "--out", out);
    assertThat(out.resolve("results.md")).content().contains("=\\<b\\>\\_#.edges");
    assertThat(out.resolve("results.tex")).content().contains("\\_\\#.edges");
    CSVRecord row = rows(Files.readString(out.resolve("results.csv"))).get(0);
    assertThat(row.get("warnings")).contains(warning);
    assertThat(row.get("read_as")).isEqualTo(readAs);

    Running monitor = resources.own(new Running(client, "monitor"));
    monitor.await("/api/status/" + job, 200);
    JsonNode summary = new ObjectMapper().readTree(monitor.get("/api/status/" + job).body());
    assertThat(summary.get("warnings")).isEqualTo(warnings);
    assertThat(summary.get("read_as").asText()).isEqualTo(readAs);
    assertThat(summary.get("settings").get("seed").asText()).isEqualTo("-3");
    assertThat(summary.get("settings").properties())
        .allSatisfy(key -> assertThat(row.get(key.getKey())).isEqualTo(key.getValue().asText()));

    List<CSVRecord> chosen = rows(monitor.post("/api/report", plain + "\n" + job).body());
    assertThat(chosen).extracting(each -> each.get("job")).containsExactly(plain, job);
    assertThat(chosen.get(1).toMap()).isEqualTo(row.toMap());
    assertThat(rows(monitor.post("/api/report", (job + "\n").repeat(101)).body())).hasSize(101);
    assertThat(monitor.post("/api/report", "gone").body()).contains("there is no job 'gone'");
    assertThat(monitor.post("/api/report", "\n").statusCode()).isEqualTo(400);

    Outcome run = client.run("run", graph).succeeded();
    assertThat(run.json().get("warnings")).isEqualTo(warnings);
    assertThat(run.json().get("read_as").asText()).isEqualTo(readAs);
    assertThat(run.err()).containsOnlyOnce(graph + ": read as " + readAs);
  }
}
