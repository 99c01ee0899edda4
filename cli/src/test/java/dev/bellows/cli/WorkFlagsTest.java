package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bellows.messaging.testing.FakeSolvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --work-limit} and {@code --engines}, without Kafka. */
@Timeout(120)
class WorkFlagsTest {
  @TempDir private Path folder;
  private Path graph;

  @BeforeEach
  void writeGraph() throws IOException {
    graph = openGraph(folder);
  }

  /**
   * Writes a random graph that cycles shrink a little, and that no engine comes near to proving.
   */
  static Path openGraph(Path folder) {
    Path file = folder.resolve("random.graph");
    Outcome.of("generate", "gnm", "--vertices=600", "--edges=2400", "--output", file).succeeded();
    return file;
  }

  /** Returns a result without the keys that the clock decides. */
  static JsonNode timeless(JsonNode result) {
    ObjectNode rest = result.deepCopy();
    Stream.of("rules", "engines")
        .forEach(list -> rest.path(list).forEach(row -> ((ObjectNode) row).remove("seconds")));
    return rest.without(List.of("seconds", "total_seconds"));
  }

  private String[] solve(String limit, String set) {
    return new String[] {
      "solve",
      graph.toString(),
      "--work-limit=" + limit,
      "--threads=2",
      "--stats",
      "--json",
      "--output=" + folder.resolve(set)
    };
  }

  private void assertRepeats(Outcome one, Outcome other) throws IOException {
    assertThat(timeless(other.succeeded().json())).isEqualTo(timeless(one.succeeded().json()));
    assertThat(folder.resolve("other")).hasSameBinaryContentAs(folder.resolve("one"));
    assertThat(one.json().get("optimal").asBoolean()).as("the limit has ended it").isFalse();
    assertThat(one.json().get("engines").findValues("work")).anyMatch(work -> work.asDouble() > 0);
  }

  @Test
  void twoThreadsGiveTheSameResultBesideABusyLoop() throws Exception {
    Outcome quiet = Outcome.of((Object[]) solve("0.1", "one"));
    AtomicBoolean done = new AtomicBoolean();
    Runnable spin =
        () -> {
          while (!done.get()) {
            Thread.onSpinWait();
          }
        };
    new Thread(spin).start();
    try {
      assertRepeats(quiet, Outcome.of((Object[]) solve("0.1", "other")));
    } finally {
      done.set(true);
    }
    assertThat(quiet.json().get("work").asDouble()).isBetween(0.1, 1.0);
  }

  @Test
  void anInterpreterOnOneCoreGivesTheSameResult() throws Exception {

    List<String> slow = List.of("-Xint", "-XX:ActiveProcessorCount=1");

    try (Child interpreted = Child.bellows(folder, slow, solve("0.01", "other"))) {
      assertRepeats(Outcome.of((Object[]) solve("0.01", "one")), interpreted.outcome());
    }
  }

  @Test
  void theLimitThatComesFirstEndsTheRunAndWorkIsCountedUnderEither() throws IOException {
    JsonNode timed =
        Outcome.of("solve", graph, "--time-limit=0.3", "--work-limit=100000", "--json")
            .succeeded()
            .json();
    Outcome counted = Outcome.of("solve", graph, "--time-limit=1h", "--work-limit=.05").succeeded();

    assertThat(timed.get("work").asDouble()).isLessThan(100_000);
    assertThat(timed.get("optimal").asBoolean()).isFalse();
    assertThat(counted.out()).containsPattern("(?m)^work +0\\.\\d{6} of 0\\.05$");
  }

  @Test
  void enginesAreChosenOrLeftOut() throws IOException {
    List<Object> usual =
        List.of("solve", graph, "--work-limit=0.05", "--max-cycles=0", "--stats", "--json");

    assertThat(engines(usual, "--engines", "local-search")).containsExactly("local-search");
    assertThat(engines(usual, "--engines", "-local-search,-cp-sat"))
        .isNotEmpty()
        .doesNotContain("local-search", "cp-sat");
  }

  private static List<String> engines(List<Object> usual, Object... more) throws IOException {
    Outcome outcome = Outcome.of(Stream.concat(usual.stream(), Stream.of(more)).toArray());
    return outcome.succeeded().json().get("engines").findValuesAsText("engine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solve --work-limit=-1                      | is not an amount of work
          solve --work-limit=NaN                     | is not an amount of work
          solve --work-limit=5s                      | is not an amount of work
          solve --work-limit=1,2                     | --work-limit takes one value here
          solve --engines=fast                       | local-search
          solve --engines=dense,                     | local-search
          run --engines=-fast                        | local-search
          run --engines=dense --kernel-only          | --engines is for the built-in solvers
          submit --engines=dense --solver=auto,chils | --engines is for the built-in solvers
          bench --work-limit=1                       | need --solve
          """)
  void badValuesAreRefusedWithTheirCause(String command, String cause) {
    Outcome.of(Stream.concat(Stream.of(command.split(" ")), Stream.of(graph)).toArray())
        .assertRefused(cause);
  }

  @Test
  void anExternalProgramTakesNoEnginesAndIsTimedByTheWorkThatIsLeft() throws IOException {
    String config = "--solver-config=" + FakeSolvers.config(folder);
    Outcome.of("solve", graph, config, "--solver=first", "--engines=dense")
        .assertRefused("built-in solvers");

    Files.writeString(
        folder.resolve("fake.sh"), "echo \"$4\" >\"$(dirname \"$0\")/seconds\"; echo 1 >\"$3\"");
    Path file = folder.resolve("solvers.properties");
    Files.writeString(file, Files.readString(file).replace("{solution}", "{solution} {seconds}"));
    Outcome.of("solve", graph, config, "--solver=first", "--work-limit=1000", "--reduce-time=0")
        .succeeded();

    assertThat(Double.parseDouble(Files.readString(folder.resolve("seconds"))))
        .isBetween(500.0, 1000.0);
  }

  @Test
  void aBenchmarkHasAContenderForEachWorkLimitAndNoLateProof() throws IOException {
    Path path = Files.writeString(folder.resolve("path.graph"), Client.PATH);
    Path out = folder.resolve("out");

    // No JVM starts within the milliseconds that a peer gets here.
    List<JsonNode> rows =
        Outcome.of(
                "bench",
                "--solve",
                path,
                "--out",
                out,
                "--threads=1",
                "--json",
                "--work-limit=0.01,0.02",
                "--engines=-cp-sat",
                "--peer=sh -c 'echo {time} >" + folder.resolve("seconds") + "; echo 9' {graph}",
                "--peer-weight=(\\d+)")
            .succeeded()
            .jsonLines();

    assertThat(rows.subList(0, 2))
        .allMatch(row -> row.get("status").asText().equals("proved") && row.has("work"))
        .map(row -> row.get("contender").asText())
        .containsExactly(
            "Bellows auto, engines -cp-sat, work limit 0.01, 1 thread",
            "Bellows auto, engines -cp-sat, work limit 0.02, 1 thread");
    assertThat(folder.resolve("seconds")).hasContent("0.02");
    assertThat(out.resolve("results.md"))
        .content()
        .contains(
            "## Work to the proof", "no time limit for Bellows, and 0.02 s for each run of a peer");
    assertThat(out.resolve("profile-work.svg"))
        .content()
        .contains("work limit 0.02")
        .doesNotContain(">peer<");
  }
}
