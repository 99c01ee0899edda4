package dev.bellows.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.bellows.cli.Child;
import dev.bellows.cli.Outcome;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.testing.FakeSolvers;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.solvers.Solvers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestCluster.class)
@Timeout(240)
class RunCommandTest {
  @TempDir Path folder;

  @Test
  void inputsOfOneNameKeepTheirOwnSolutionsAndABadFileFailsAlone() throws IOException {
    Path ends = write("a/g.graph", "3 2 10\n4 2\n6 1 3\n5 2\n");
    Path bad = write("bad.graph", "3 2 10\n4 2\n");
    Path middle = write("b/g.graph", "3 2 10\n4 2\n16 1 3\n5 2\n");
    Path out = folder.resolve("new/out");

    Outcome outcome = run(ends, bad, middle, "--out", out, "--json", "--stats");

    List<JsonNode> lines = lines(outcome);
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(lines).extracting(line -> line.path("weight").asLong()).containsExactly(9L, 0L, 16L);
    assertThat(lines.get(0).fieldNames())
        .toIterable()
        .containsAll(
            Outcome.of("solve", ends, "--json", "--stats").json().properties().stream()
                .map(Map.Entry::getKey)
                .toList())
        .contains("job", "snapshots");
    assertThat(lines.get(0).get("proved_by").asText()).isEqualTo("reducer");
    assertThat(lines.get(0).get("engines").isArray()).isTrue();
    assertThat(lines.get(1).get("error").asText()).contains("bad.graph");
    assertThat(out.resolve("g.sol")).hasContent("1\n0\n1\n");
    assertThat(out.resolve("g-2.sol")).hasContent("0\n1\n0\n");
  }

  @Test
  void resultsAndProgressAreInTheTermsOfTheInput() throws IOException {
    Path graph = write("g.csv", "source,target\na,b\nb,c\n");
    Path weights = write("w", "a,1000.25\nb,0.5\nc,1\n");

    Outcome outcome =
        run(graph, "--weights", weights, "--vertex-cover", "--out", folder).succeeded();

    assertThat(outcome.out()).containsSubsequence("1,001.25", "optimal", "cover weighs 0.5");
    assertThat(outcome.err()).contains("weight 1,001.25, bound 1,001.25, gap 0%");
    assertThat(folder.resolve("g.sol")).hasContent("b\n");
  }

  @Test
  void aKernelOnlyRunWritesWhatLiftNeeds() throws IOException {
    Path graph = folder.resolve("mesh.graph");
    GraphFiles.writeMetis(Fixtures.mesh(30), graph);
    Path weights = write("w", "0.5\n".repeat(900));

    JsonNode result =
        run(
                graph,
                "--kernel-only",
                "--max-cycles=0",
                "--weights",
                weights,
                "--out",
                folder,
                "--json")
            .succeeded()
            .json();

    assertThat(result.has("weight")).isFalse();
    int vertices =
        GraphFiles.read(Path.of(result.get("kernel").asText()), warning -> {})
            .graph()
            .vertexCount();
    assertThat(vertices).isPositive().isEqualTo(result.get("kernel_vertices").asInt());
    Path none = write("none.sol", "0\n".repeat(vertices));
    Path lifted = folder.resolve("lifted.sol");
    JsonNode lift =
        Outcome.of("lift", result.get("trace").asText(), none, "--output", lifted, "--json")
            .succeeded()
            .json();
    assertThat(
            Outcome.of("verify", graph, lifted, "--weights", weights, "--json")
                .succeeded()
                .json()
                .get("weight"))
        .isEqualTo(lift.get("weight"));
  }

  @Test
  void runAndSolveUseAConfiguredProgramAndSayWhenItFails() throws IOException {
    Path graph = folder.resolve("mesh.graph");
    GraphFiles.writeMetis(Fixtures.mesh(30), graph);
    List<Object> flags =
        List.of(
            graph,
            "--solver-config",
            FakeSolvers.config(folder),
            "--max-cycles=0",
            "--time-limit=2",
            "--json");
    for (Function<Object[], Outcome> command :
        List.<Function<Object[], Outcome>>of(
            RunCommandTest::run, rest -> Outcome.of(join(List.of("solve"), rest)))) {
      JsonNode good = command.apply(join(flags, "--solver=first")).succeeded().json();
      assertThat(good.get("solver").asText()).isEqualTo("first");
      assertThat(good.has("solver_failure")).isFalse();

      Outcome rescued = command.apply(join(flags, "--solver=crash")).succeeded();
      assertThat(rescued.json().get("solver").asText()).isEqualTo(Solvers.byDefault().name());
      assertThat(rescued.json().get("solver_failure").asText()).contains("exit code 3");
      assertThat(rescued.err()).containsOnlyOnce("solver crash failed");

      Outcome failed = command.apply(join(flags, "--solver=crash", "--no-fallback"));
      assertThat(failed.exitCode()).isEqualTo(1);
      assertThat(failed.err()).contains("solver crash failed").doesNotContain("falling back");

      command.apply(join(flags, "--solver=nobody")).assertRefused("nobody", "crash");
    }
  }

  @Test
  void noTimeForReducingHandsOverTheGraphAsItIs() throws IOException {
    Path path = write("g.graph", "3 2 10\n4 2\n6 1 3\n5 2\n");

    JsonNode result = run(path, "--reduce-time=0", "--time-limit=5", "--json").succeeded().json();

    assertThat(result.get("kernel_vertices").asInt()).isEqualTo(3);
    assertThat(result.get("weight").asInt()).isEqualTo(9);
  }

  @Test
  void anExternalOnlyRunThatNobodyAnswersFails() throws IOException {
    Path graph = folder.resolve("mesh.graph");
    GraphFiles.writeMetis(Fixtures.mesh(30), graph);

    Outcome outcome = run(graph, "--external-only", "--time-limit=0.5", "--json");

    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.json().get("error").asText()).contains("no outside solver");
  }

  @Test
  void findsTheKnownOptimaOfRealGraphs() throws IOException {
    Path instances = Path.of(System.getProperty("bellows.root"), "../shared/instances");
    assumeTrue(Files.isDirectory(instances));

    Outcome outcome =
        run(
                instances.resolve("osm_maine-AM3.graph.gz"),
                instances.resolve("osm_district-of-columbia-AM1.graph.gz"),
                instances.resolve("ssmc_nh2010.graph.gz"))
            .succeeded();

    assertThat(outcome.out())
        .containsSubsequence("26,734", "optimal", "196,475", "optimal", "588,996", "optimal");
  }

  @Test
  void ctrlCLeavesTheBestSetSoFarAndNothingOfTheEmbeddedBroker() throws Exception {
    Path graph = folder.resolve("mesh.graph");
    GraphFiles.writeMetis(Fixtures.mesh(100), graph);
    Path scratch = Files.createDirectory(folder.resolve("scratch"));

    Outcome outcome;
    try (Child child =
        Child.bellows(
            folder,
            List.of("-Djava.io.tmpdir=" + scratch),
            "run",
            "mesh.graph",
            "mesh.graph",
            "--time-limit=1h",
            "--no-early-stop",
            "--snapshot-interval=0.1",
            "--out=.",
            "--json")) {
      child.awaitText(child.err(), "snapshot 2");
      assertThat(scratch).isNotEmptyDirectory();
      child.signal("INT");
      outcome = child.outcome();
    }

    assertThat(outcome.exitCode()).as(outcome.err()).isEqualTo(1);
    List<JsonNode> lines = lines(outcome);
    assertThat(lines)
        .extracting(line -> line.path("error").asText())
        .containsExactlyInAnyOrder("", "interrupted before it started");
    JsonNode solved = lines.stream().filter(line -> line.has("weight")).findAny().orElseThrow();
    assertThat(
            Outcome.of("verify", graph, folder.resolve(solved.get("output").asText()), "--json")
                .succeeded()
                .json()
                .get("weight"))
        .isEqualTo(solved.get("weight"));
    assertThat(outcome.err().lines())
        .allMatch(
            line -> line.matches("(mesh|starting|interrupted|bellows: mesh).*|.*: read as metis"));
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void aRegistryThatFailsIsNamed() throws IOException {
    HttpServer broken =
        HttpServer.create(new InetSocketAddress(InetAddress.getAllByName("127.0.0.1")[0], 0), 0);
    broken.start();
    try {
      String url = "http://127.0.0.1:" + broken.getAddress().getPort();
      Outcome outcome =
          Outcome.of(
              "run",
              write("g.graph", "1 0\n\n"),
              "--json",
              "--bootstrap-servers",
              TestCluster.bootstrapServers(),
              "--registry-url",
              url);

      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.json().get("error").asText()).contains("schema registry at " + url);
    } finally {
      broken.stop(0);
    }
  }

  @Test
  void badUsageIsRefusedBeforeABrokerStarts() throws IOException {
    Path graph = write("g.sol", "1 0\n\n");

    Outcome.of("run", graph, "--preset", "nonesuch").assertRefused("nonesuch");
    Outcome.of("run", graph, "--bootstrap-servers", TestCluster.bootstrapServers())
        .assertRefused("--registry-url");
    Outcome.of(
            "run",
            graph,
            "--bootstrap-servers",
            TestCluster.bootstrapServers(),
            "--registry-url",
            "nonsense")
        .assertRefused("http://");
    Outcome.of("run", graph, "--kernel-only", "--external-only").assertRefused("only one");
    Outcome.of("run", graph, "--solver-config", folder.resolve("none"))
        .assertRefused("no such file");
    Outcome.of("run", graph, "--out", graph).assertRefused("--out");
    Outcome.of("run", graph, "--out", folder).assertRefused("overwrite");
    Outcome missing = Outcome.of("run", folder.resolve("missing.graph"));
    missing.assertRefused("missing.graph");
    assertThat(missing.err()).doesNotContain("broker");
  }

  private Path write(String name, String content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, content);
  }

  private static Outcome run(Object... arguments) {
    List<Object> start =
        List.of(
            "run",
            "--bootstrap-servers",
            TestCluster.bootstrapServers(),
            "--registry-url",
            TestCluster.registryUrl());
    return Outcome.of(join(start, arguments));
  }

  private static Object[] join(List<Object> start, Object... rest) {
    return Stream.concat(start.stream(), Stream.of(rest)).toArray();
  }

  private static List<JsonNode> lines(Outcome outcome) throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(outcome.out())
        .readAll();
  }
}
