package dev.bellows.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.core.internal.io.Release;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestCluster.class)
@Timeout(120)
class BatchTest {
  private static final String BATCH = "=my <b>atch_& \\input{x}";

  @RegisterExtension final Resources resources = new Resources();
  @TempDir Path folder;
  private Bus bus;
  private Client client;
  private Path graphs;

  @BeforeEach
  void connect() throws IOException {
    bus = resources.connect(1);
    client = Client.of(bus.connection());
    graphs = Files.createDirectory(folder.resolve("graphs"));
    Files.writeString(graphs.resolve("=a_#1%.graph"), Client.PATH);
    Client.hardGraph(graphs);
  }

  private List<JsonNode> lines(Object... arguments) throws IOException {
    return client.run(arguments).succeeded().jsonLines();
  }

  private List<JsonNode> submit(String seeds) throws IOException {
    return lines(
        "submit",
        graphs,
        "--batch",
        BATCH,
        "--preset",
        "default,r2",
        "--seed",
        seeds,
        "--time-limit",
        "0.2",
        "--threads",
        1);
  }

  private static List<CSVRecord> rows(Path out) throws IOException {
    return CSVFormat.RFC4180
        .builder()
        .setHeader()
        .get()
        .parse(new StringReader(Files.readString(out.resolve("results.csv"))))
        .getRecords();
  }

  @Test
  void aBatchIsCompletedWatchedReportedAndDeletedAndItsGraphsAreSentOnce() throws Exception {
    assertThat(submit("1")).hasSize(4).allMatch(job -> job.get("created").asBoolean());
    Set<String> chunks = Fixtures.liveKeys(bus, Topic.CHUNKS);
    List<JsonNode> jobs = submit("1,2");
    assertThat(jobs)
        .hasSize(8)
        .allMatch(job -> job.get("created").asBoolean() == job.get("seed").asText().equals("2"));
    assertThat(Fixtures.liveKeys(bus, Topic.CHUNKS)).hasSize(1).isEqualTo(chunks);
    client.json("submit", graphs.resolve("=a_#1%.graph"), "--batch", "other");
    Retention.deleteOrphansBefore(bus, Long.MAX_VALUE / 2);

    Path out = folder.resolve("report");
    assertThat(client.json("report", "--batch", BATCH, "--out", out).get("ended").asInt()).isZero();
    assertThat(rows(out)).hasSize(8).allMatch(row -> row.get("state").equals("queued"));
    client.run("delete", "--batch", BATCH).assertRefused("is still queued");

    resources.own(ReducerWorker.start(bus));
    resources.own(SolverBridge.start(bus, ExternalSolvers.none()));
    Running monitor = resources.own(new Running(client, "monitor"));
    assertThat(client.run("watch", "--batch", BATCH).succeeded().err())
        .contains("#] 8 of 8 jobs ended");
    assertThat(lines("status", "--batch", BATCH))
        .hasSize(8)
        .allMatch(job -> job.get("batch").asText().equals(BATCH));
    String query = "?batch=" + URLEncoder.encode(BATCH, UTF_8);
    for (String route : List.of("/api/jobs", "/api/status")) {
      assertThat(
              new ObjectMapper()
                  .readTree(monitor.await("/ready", 200).get(route + query).body())
                  .size())
          .isEqualTo(8);
    }

    Path reference =
        Files.writeString(
            folder.resolve("known.tsv"), "instance\tbest\tproven\n=a_#1%\t8\tyes\nmesh\t1\tno\n");
    Outcome report =
        client.run(
            "report", "--batch", BATCH, "--out", out, "--solutions", "--reference", reference);
    assertThat(report.exitCode()).isEqualTo(1);
    assertThat(report.err()).contains("its weight is 9, but the reference proves 8");
    for (CSVRecord row : rows(out)) {
      boolean mesh = row.get("file").equals("mesh.graph");
      assertThat(row.toMap())
          .containsEntry("batch", "'" + BATCH)
          .containsEntry("state", "done")
          .containsEntry("version", Release.VERSION)
          .containsEntry("threads", "1")
          .containsEntry("time_limit", "0.2")
          .containsEntry("verdict", mesh ? "beating" : "contradicting");
      assertThat(row.get("worker")).startsWith("bridge-");
      assertThat(
              Outcome.of(
                      "verify",
                      graphs.resolve(mesh ? "mesh.graph" : "=a_#1%.graph"),
                      out.resolve(row.get("output")),
                      "--json")
                  .succeeded()
                  .json()
                  .get("weight")
                  .asText())
          .isEqualTo(row.get("weight"));
    }
    assertThat(out.resolve("results.md"))
        .content()
        .contains("| graph | best | default | r2 |", "| mesh, seed 2 |", "my \\<b\\>atch");
    assertThat(out.resolve("results.tex"))
        .content()
        .contains("{=a\\_\\#1\\%, seed 1}", "\\textbackslash{}input\\{x\\}", "\\textbf{beating}")
        .doesNotContain("\\input");
    client.run("report", "--batch", "other", "--out", out).assertRefused("--overwrite");

    client.json("delete", jobs.get(7).get("job").asText());
    assertThat(Fixtures.liveKeys(bus, Topic.CHUNKS)).containsAll(chunks);
    assertThat(lines("delete", "--batch", BATCH)).hasSize(7);
    assertThat(Fixtures.liveKeys(bus, Topic.CHUNKS)).isEmpty();
    client.run("status", "--batch", BATCH).assertRefused("there is no batch");
    assertThat(lines("cancel", "--batch", "other")).hasSize(1);
  }

  @Test
  void anOversizedMatrixIsRefusedWithItsSizeBeforeAnythingIsQueued() throws IOException {
    String many =
        IntStream.rangeClosed(1, 2_000)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(","));
    client
        .run("submit", graphs, "--seed", many, "--time-limit", many)
        .assertRefused("4000000 settings on 2 graphs make 8000000 jobs");
    client.run("submit", graphs, "--preset", "default,absent").assertRefused("absent");
    Outcome.of("run", graphs, "--seed", many, "--preset", "r2,r5,r8").assertRefused("12000 jobs");
    Outcome.of("solve", graphs, "--seed", "1,2").assertRefused("--seed takes one value here");
    assertThat(lines("status")).isEmpty();
  }

  @Test
  void aJobThatIsStillReducingHasABestSetButNoResult() throws Exception {
    Path mesh = graphs.resolve("mesh.graph");
    Path set = folder.resolve("best.sol");
    client.json(
        "submit",
        mesh,
        "--job-id",
        "job",
        "--max-cycles",
        Long.MAX_VALUE,
        "--no-early-stop",
        "--threads",
        1,
        "--snapshot-interval",
        "0.8",
        "--solver",
        "local-search");
    assertThat(client.run("result", "job", "--best-so-far").exitCode()).isEqualTo(1);
    resources.own(ReducerWorker.start(bus));

    JsonNode best = client.json("result", "job", "--best-so-far", "--wait", "--output", set);
    assertThat(best.get("state").asText()).isEqualTo("reducing");
    assertThat(Outcome.of("verify", mesh, set, "--json").json().get("weight"))
        .isEqualTo(best.get("weight"));
    assertThat(client.run("result", "job").err()).contains("has no result", "--best-so-far");
    SolutionRecord first = Fixtures.first(bus, Topic.SOLUTIONS, "job");
    Fixtures.first(bus, Topic.SOLUTIONS, "job", later -> later.getWeight() > first.getWeight());
    assertThat(Fixtures.read(bus, Topic.SOLUTIONS, "job"))
        .allMatch(solution -> solution.getProvisional() && !solution.getComplete());

    resources.own(new JobClient(bus)).order("job", ControlAction.STOP);
    resources.own(SolverBridge.start(bus, ExternalSolvers.none()));
    SolutionRecord last = Fixtures.finalSolution(bus, "job");
    assertThat(last.getProvisional()).isFalse();
    assertThat(last.getKernel()).isEqualTo(Fixtures.first(bus, Topic.KERNELS, "job").getKernel());
    assertThat(client.json("result", "job").get("stop_reason").asText()).isEqualTo("cancelled");
  }

  @Test
  void runTakesListsAndWritesTheSameReport() throws IOException {
    Files.writeString(graphs.resolve("bad.graph"), "no graph\n");
    Path out = folder.resolve("out");
    Outcome run =
        client.run("run", graphs, "--preset", "r2,r5", "--time-limit", "0.2", "--out", out);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.jsonLines())
        .extracting(job -> job.get("preset").asText())
        .containsExactly("r2", "r5", "r2", "r5", "r2", "r5");
    assertThat(rows(out))
        .extracting(row -> row.get("state"))
        .containsExactly("done", "done", "failed", "failed", "done", "done");
    assertThat(out.resolve("results.md"))
        .content()
        .contains("## Kernel vertices", "| mesh |", "r5 on bad: ");
    Outcome.of("verify", graphs.resolve("mesh.graph"), out.resolve("mesh.r5.sol")).succeeded();
    assertThat(out.resolve("profile-kernel.svg")).content().contains(">r5<");
  }

  @Test
  void theTimeLeftFollowsFromTheJobsThatHaveEndedAndThoseThatRunAtOnce() {
    List<StatusRecord> jobs =
        new ArrayList<>(
            List.of(
                status(StatusState.DONE, 30),
                status(StatusState.FAILED, 0),
                status(StatusState.SOLVING, 10),
                status(StatusState.SOLVING, 40)));
    jobs.addAll(Collections.nCopies(11, status(StatusState.QUEUED, 0)));
    // 20 + 10 + 11 times 30 seconds, on two workers.
    assertThat(BatchProgress.of(jobs, 15).line())
        .isEqualTo(
            "[####"
                + "-".repeat(26)
                + "] 2 of 15 jobs ended, 1 without a result, about 3 min left");
  }

  private static StatusRecord status(StatusState state, int seconds) {
    return StatusRecord.newBuilder()
        .setJob("job")
        .setState(state)
        .setElapsedMillis(1_000L * seconds)
        .setSettings(JobSettings.newBuilder().setTimeLimitMillis(60_000).build())
        .build();
  }
}
