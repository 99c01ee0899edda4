package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.FakeSolvers;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs answer the questions of {@code solve}. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class FleetQuestionsTest {
  private static final int VERTICES = 12;
  private static final List<String> ANSWER =
      List.of(
          "weight",
          "upper_bound",
          "optimal",
          "outcome",
          "weights",
          "proved_ranks",
          "cover_weight",
          "rounded");

  /** Limits that no test waits out, so that only the question can end the job. */
  private static final List<Object> ENDLESS = List.of("--time-limit=1h", "--threads=1");

  private static final Resources RESOURCES = new Resources();
  @TempDir static Path folder;
  private static Bus bus;
  private static Client client;
  private static Running monitor;

  @BeforeAll
  static void start() throws IOException {
    bus = RESOURCES.connect(1);
    client = Client.of(bus.connection());
    monitor = RESOURCES.own(new Running(client, "monitor"));
    RESOURCES.own(ReducerWorker.start(bus));
    RESOURCES.own(SolverBridge.start(bus, ExternalSolvers.load(FakeSolvers.config(folder))));
    monitor.await("/ready", 200);
  }

  @AfterAll
  static void stop() throws Exception {
    RESOURCES.afterEach(null);
  }

  private static Path file(Stream<?> lines) throws IOException {
    return Files.write(Files.createTempFile(folder, "f", ""), lines.map(String::valueOf).toList());
  }

  private static Object[] line(Object command, List<?> flags, Object... more) {
    return Stream.of(List.of(command), flags, List.of(more)).flatMap(List::stream).toArray();
  }

  private static String submit(List<?> flags, Object... more) throws IOException {
    return client.json(line("submit", flags, more)).get("job").asText();
  }

  private static JsonNode result(String job, Object... more) throws IOException {
    return client.json(line("result", List.of(job, "--wait"), more));
  }

  private static void assertSameAnswer(JsonNode actual, JsonNode expected) {
    ANSWER.forEach(key -> assertThat(actual.get(key)).as(key).isEqualTo(expected.get(key)));
  }

  private static Path hard() throws IOException {
    Path graph = folder.resolve("hard.graph");
    GraphFiles.writeMetis(Fixtures.dense(600), graph);
    return graph;
  }

  /** A random graph, in which vertex 0 is included whatever it weighs, and vertex 5 excluded. */
  private record Small(List<Integer> edges, List<BigDecimal> weights) {
    static Small of(int seed) {
      Random random = new Random(seed);
      List<Integer> edges = new ArrayList<>();
      List<BigDecimal> weights = new ArrayList<>();
      for (int v = 0; v < VERTICES; v++) {
        for (int u = 0; u < v; u++) {
          if (u == v - 1 || random.nextInt(6) == 0) {
            edges.add(1 << u | 1 << v);
          }
        }
        weights.add(BigDecimal.valueOf(random.nextInt(900) - 100, 2));
      }
      weights.set(0, new BigDecimal(List.of("-1.25", "0", "2.5", "1e-40").get(seed % 4)));
      if (seed % 3 == 0) {
        weights.set(VERTICES - 1, new BigDecimal("-1.6e-34"));
      }
      return new Small(edges, weights);
    }

    List<Object> flags() throws IOException {
      return List.of(
          file(edges.stream().map(edge -> String.join(" ", names(edge)))),
          "--format=edge-list",
          "--weights",
          file(IntStream.range(0, VERTICES).mapToObj(v -> "v" + v + " " + weights.get(v))),
          "--include",
          file(Stream.of("v0")),
          "--exclude",
          file(Stream.of("v5")));
    }

    private static IntStream members(int set) {
      return IntStream.range(0, VERTICES).filter(v -> (set >> v & 1) != 0);
    }

    static List<String> names(int set) {
      return members(set).mapToObj(v -> "v" + v).toList();
    }

    BigDecimal weight(int set) {
      return members(set).mapToObj(weights::get).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private boolean allows(int set) {
      return (set & 1) != 0
          && members(set).allMatch(v -> v == 0 || (v != 5 && weights.get(v).signum() > 0))
          && edges.stream().noneMatch(edge -> (set & edge) == edge);
    }

    List<Integer> maximalSets() {
      return IntStream.range(0, 1 << VERTICES)
          .filter(set -> allows(set) && members(~set).noneMatch(v -> allows(set | 1 << v)))
          .boxed()
          .sorted(Comparator.comparing(this::weight).reversed())
          .toList();
    }
  }

  @Test
  void ranksAreThoseOfBruteForceAndOfSolve() throws IOException {
    for (int seed = 0; seed < 4; seed++) {
      Small graph = Small.of(seed);
      List<Object> flags = new ArrayList<>(graph.flags());
      flags.addAll(List.of("--top=4", seed % 2 == 0 ? "--reduce-time=0" : "--seed=1"));
      Path best = folder.resolve(seed + ".sol");

      JsonNode result = result(submit(flags), "--output", best);

      List<Integer> expected = graph.maximalSets();
      assertThat(result.get("rank_files")).hasSize(Math.min(4, expected.size()));
      assertThat(result.get("outcome").asText()).isEqualTo("optimal");
      for (int rank = 0; rank < result.get("rank_files").size(); rank++) {
        int set =
            Files.readAllLines(Path.of(result.get("rank_files").get(rank).asText())).stream()
                .mapToInt(id -> 1 << Integer.parseInt(id.substring(1)))
                .sum();
        assertThat(expected).contains(set);
        assertThat(graph.weight(set)).isEqualByComparingTo(graph.weight(expected.get(rank)));
      }
      assertSameAnswer(
          result(result.get("job").asText(), "--vertex-cover"),
          Outcome.of(line("solve", flags, "--vertex-cover", "--json")).json());
    }
  }

  @Test
  void aCutoffAtTheOptimumLeavesNothing() throws IOException {
    Small graph = Small.of(4);
    BigDecimal optimum = graph.weight(graph.maximalSets().get(0));

    JsonNode at = result(submit(graph.flags(), "--cutoff", optimum, "--top=2"));
    JsonNode below =
        result(submit(graph.flags(), "--cutoff", optimum.subtract(new BigDecimal("0.001"))));

    assertThat(at.get("outcome").asText()).isEqualTo("none_above_cutoff");
    assertThat(at.get("weights")).isEmpty();
    assertThat(below.get("outcome").asText()).isEqualTo("optimal");
    assertThat(below.get("weight").decimalValue()).isEqualByComparingTo(optimum);
  }

  @Test
  void onlyWeightsThatCanMatterAreRounded() throws IOException {
    for (String last : List.of("-1.6e-34", "1.6e-34")) {
      List<Object> flags =
          List.of(
              file(Stream.of("a b", "b c", "c d")),
              "--format=edge-list",
              "--weights",
              file(Stream.of("a 0.5", "b 0.7", "c 0.1234567890123456", "d " + last)),
              "--vertex-cover");

      JsonNode result = result(submit(flags), "--vertex-cover");

      assertThat(result.get("outcome").asText())
          .isEqualTo(last.startsWith("-") ? "optimal" : "optimal_up_to_rounding");
      assertSameAnswer(result, Outcome.of(line("solve", flags, "--json")).json());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--target=1, --reduce-time=1h, target_reached",
    "--gap=99, --reduce-time=1h, gap_reached",
    "--cutoff=1e9, --reduce-time=1h, none_above_cutoff",
    "--gap=99, --spread=2, gap_reached",
    "--target=1, --solver=hang, target_reached",
    "--cutoff=5e4, --solver=hang, none_above_cutoff",
    "--target=1e9, --work-limit=0.01, work_limit"
  })
  void aJobEndsOnceItsQuestionIsAnswered(String question, String setting, String outcome)
      throws IOException {
    String job =
        submit(
            ENDLESS,
            hard(),
            question,
            setting,
            setting.startsWith("--reduce-time") ? "--no-early-stop" : "--seed=0");

    assertThat(result(job).get("outcome").asText()).isEqualTo(outcome);
  }

  @Test
  void aJobThatEndsEarlyGivesTheRanksThatItHasSeen() throws IOException {
    JsonNode result = result(submit(List.of(hard(), "--top=3", "--time-limit=0.3")));

    assertThat(result.get("outcome").asText()).isEqualTo("time_limit");
    assertThat(result.get("proved_ranks").asInt()).isZero();
    assertThat(result.get("weights").get(0)).isEqualTo(result.get("weight"));
  }

  @Test
  void anOutsideAnswerGetsTheIncludedVerticesAndEndsTheJob() throws IOException {
    Small graph = Small.of(4);
    String job =
        submit(
            graph.flags(),
            "--external-only",
            "--reduce-time=0",
            "--time-limit=1h",
            "--target=-1.25");
    bus.publish(
        Topic.KERNEL_SOLUTIONS,
        job,
        KernelSolution.newBuilder()
            .setJob(job)
            .setKernel(Fixtures.first(bus, Topic.KERNELS, job).getKernel())
            .setMembers(new Blob(0L, ByteBuffer.allocate(0), null))
            .setSolver("outside")
            .build());
    Path set = folder.resolve("outside.sol");

    assertThat(result(job, "--output", set).get("outcome").asText())
        .isIn("target_reached", "optimal");
    assertThat(Files.readAllLines(set)).contains("v0").doesNotContain("v1", "v5");
    client.run("result", job, "--trace", folder.resolve("trace")).assertRefused("cannot hold");
  }

  @Test
  void runWritesEachRank() throws IOException {
    List<Object> flags = Small.of(0).flags();
    Path out = folder.resolve("out");

    JsonNode result = client.json(line("run", flags, "--top=2", "--vertex-cover", "--out", out));

    assertSameAnswer(
        result, Outcome.of(line("solve", flags, "--top=2", "--vertex-cover", "--json")).json());
    assertThat(result.get("rank_files")).hasSize(2);
    assertThat(Files.readAllLines(Path.of(result.get("rank_files").get(1).asText())))
        .contains("v5")
        .doesNotContain("v0");
  }

  @Test
  void eachQuestionIsAJobOfItsBatchAndNoReferenceRefutesIt() throws IOException {
    Path graph = Files.writeString(folder.resolve("path.graph"), Client.PATH);
    List<Object> flags = List.of(graph, "--batch=asked");
    List<String> jobs =
        List.of(
            submit(flags),
            submit(flags, "--target=2"),
            submit(flags, "--include", file(Stream.of(2))),
            submit(flags, "--exclude", file(Stream.of(1))));
    for (String job : jobs) {
      result(job);
    }
    Path reference =
        Files.writeString(
            folder.resolve("reference.tsv"), "instance\tbest\tproven\npath\t9\tyes\n");

    assertThat(jobs).doesNotHaveDuplicates().contains(submit(flags, "--target=2.0"));
    client.json("report", "--batch=asked", "--reference", reference, "--out", folder.resolve("r"));
  }

  private static HttpResponse<String> upload(String query, String include) throws Exception {
    String part =
        "--cut\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n\r\n%s\r\n";
    return monitor.post(
        "/api/jobs?" + query,
        part.formatted("graph", "g.edges", "a b\nb c\nc d\n")
            + part.formatted("weights", "w", "a -0.5\nb 9\nc 2\nd 3\n")
            + part.formatted("include", "in", include)
            + "--cut--\r\n",
        "Content-Type",
        "multipart/form-data; boundary=cut");
  }

  @Test
  void anUploadAsksAndFetchesRanks() throws Exception {
    assertThat(upload("job-id=up&top=3", "a\n").statusCode()).isEqualTo(201);

    JsonNode result = result("up");

    assertThat(result.get("weights")).hasToString("[2.5,1.5]");
    List<JsonNode> watched = client.run("watch", "up").succeeded().jsonLines();
    assertSameAnswer(watched.get(watched.size() - 1), result);
    assertThat(monitor.get("/api/jobs/up/solution?rank=2").body()).isEqualTo("a\nc\n");
    assertThat(monitor.get("/api/jobs/up/solution?rank=3").statusCode()).isEqualTo(404);
    assertThat(monitor.get("/api/jobs/up/solution?rank=0").statusCode()).isEqualTo(400);
  }

  @Test
  void whatCannotWorkIsRefused() throws Exception {
    HttpResponse<String> neighbours = upload("", "b\nc\n");
    assertThat(neighbours.statusCode()).isEqualTo(400);
    assertThat(neighbours.body()).contains("vertices b and c are both included");
    assertThat(upload("top=2&external-only", "a").body()).contains("for the built-in solvers");
    assertThat(upload("include=a", "a").body()).contains("as the part 'include'");

    Path graph = file(Client.PATH.lines());
    Outcome refused = client.run("submit", graph, "--include", file(Stream.of(1, 2)));
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("vertices 1 and 2 are both included");
    client.run("submit", graph, "--top=2", "--solver=other").assertRefused("built-in solvers");
    client.run("submit", graph, "--gap=1", "--kernel-only").assertRefused("--kernel-only");
    client.run("run", graph, "--include", graph, "--kernel-only").assertRefused("--kernel-only");
  }
}
