package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.cli.internal.Rehearsal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a process of its own can show: signals, memory and standard streams. */
@EnabledOnOs(OS.LINUX)
class ProcessTest {
  private static final List<String> TERMINAL = List.of("-Dbellows.terminal=true");

  @TempDir Path folder;

  @BeforeEach
  void writeGraph() {
    Outcome.of("generate", "gnm", "--vertices=2000", "--edges=16000", "--output", in("g"))
        .succeeded();
  }

  private Path in(String name) {
    return folder.resolve(name);
  }

  private Child start(List<String> jvmOptions, String arguments) throws Exception {
    return Child.bellows(folder, jvmOptions, arguments.split(" ", -1));
  }

  @Test
  void ctrlCLeavesAKernelAndTraceThatLift() throws Exception {
    try (Child child =
        start(TERMINAL, "reduce g --kernel k --trace t --time-limit 1h --no-early-stop --json")) {
      child.awaitText(child.err(), "reducing:");
      child.signal("INT");
      JsonNode result = child.outcome().succeeded().json();
      assertThat(result.get("stop_reason").asText()).isEqualTo("cancelled");
      assertThat(Files.readAllLines(in("k"))).hasSize(result.get("kernel_vertices").asInt() + 1);
      Files.writeString(in("none"), "0\n".repeat(result.get("kernel_vertices").asInt()));
    }
    Outcome.of("lift", in("t"), in("none"), "--output", in("s")).succeeded();
    Outcome.of("verify", in("g"), in("s")).succeeded();
  }

  @ParameterizedTest
  @CsvSource({"INT, --max-cycles=0, solving:", "TERM, --no-early-stop, reducing:"})
  void aSignalLeavesTheBestSolution(String signal, String flag, String phase) throws Exception {
    try (Child child = start(TERMINAL, "solve g --output s --time-limit 1h --json " + flag)) {
      child.awaitText(child.err(), phase);
      child.signal(signal);
      assertThat(child.outcome().succeeded().json().get("weight"))
          .isEqualTo(
              Outcome.of("verify", in("g"), in("s"), "--json").succeeded().json().get("weight"));
    }
  }

  @Test
  void ctrlCKeepsTheCurrentGraphAndStartsNoOther() throws Exception {
    try (Child child = start(TERMINAL, "solve g g --output s --time-limit 1h --json")) {
      child.awaitText(child.err(), "ing:");
      child.signal("INT");
      Outcome outcome = child.outcome();
      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.err()).contains("interrupted after 1 of 2 graphs");
      assertThat(outcome.jsonLines()).map(line -> line.has("error")).containsExactly(false, true);
    }
    assertThat(in("s").toFile().list()).containsExactly("g.sol");
    Outcome.of("verify", in("g"), in("s/g.sol")).succeeded();
  }

  @Test
  void theRehearsalLoadsGzipAndTheSearchesButNoCpSat() throws Exception {
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xlog:class+load:file=classes",
            "-cp",
            System.getProperty("java.class.path"),
            Rehearsal.class.getName());
    try (Child child = Child.start(java, folder)) {
      child.outcome().succeeded();
    }
    assertThat(in("classes"))
        .content()
        .contains("GzipCompressorInputStream", "dev.bellows.solvers.internal.exact.")
        .doesNotContain("com.google.ortools.Loader");
  }

  @Test
  void anInterruptedBenchmarkKeepsItsFinishedRuns() throws Exception {
    try (Child child =
        start(List.of(), "bench g --out b --warm-up 0 --time-limit 0.1,1h --no-early-stop")) {
      child.awaitText(child.out(), "vertices");
      child.signal("INT");
      assertThat(child.outcome().exitCode()).isEqualTo(1);
    }
    assertThat(Files.readAllLines(in("b/results.csv"))).hasSize(2);
    assertThat(in("b/results.md")).content().contains("| g | 2,000 |", "interrupted");
  }

  @Test
  void thePipeGreetsAndTellsAStrangerWhomItIsFor() throws Exception {
    try (Child child = start(List.of(), "pipe")) {
      child.process().getOutputStream().close();
      Outcome outcome = child.outcome();
      assertThat(outcome.exitCode()).isEqualTo(2);
      assertThat(outcome.out()).startsWith("bellows-pipe ").hasLineCount(1);
      assertThat(outcome.err()).contains("for the Python package");
    }
  }

  @Test
  void runningOutOfMemoryGetsAdvice() throws Exception {
    try (Child child = start(List.of("-Xmx32m"), "generate delaunay --vertices 9000000")) {
      Outcome outcome = child.outcome();
      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.err()).contains("out of memory", "JAVA_OPTS=-Xmx").hasLineCount(1);
    }
  }

  @Test
  void writesToStandardOutputAndLoadsNoKafka() throws Exception {
    Files.writeString(in("g"), "2 1 10\n1 2\n2 1\n");
    try (Child child =
        start(List.of("-Xlog:class+load:file=classes"), "solve g --output /dev/stdout --json")) {
      assertThat(child.outcome().succeeded().out()).startsWith("0\n1\n{\"file\":\"g\",");
    }
    assertThat(in("classes"))
        .content()
        .contains("SolveCommand")
        .doesNotContain("org.apache.kafka.", "com.google.ortools.");
  }

  @Test
  void localSearchCarriesOnWhereCpSatCannotLoad() throws Exception {
    // With nowhere to unpack it, the native library cannot be loaded.
    try (Child child =
        start(
            List.of("-Djava.io.tmpdir=missing", "-Dbellows.terminal=true"),
            "solve g --solver cp-sat --reduce-time 0 --time-limit 1h --output s --json")) {
      // On a busy machine, a short time limit may run out before the solver starts.
      child.awaitText(child.err(), "will not load");
      child.awaitText(child.err(), "solving:");
      child.signal("INT");
      Outcome outcome = child.outcome();
      assertThat(outcome.exitCode()).isZero();
      assertThat(outcome.err()).containsOnlyOnce("will not load; carrying on with local search");
      assertThat(outcome.json().get("kernel_vertices").asInt()).isEqualTo(2000);
    }
    Outcome.of("verify", in("g"), in("s")).succeeded();
  }
}
