package dev.bellows.cli.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.bench.internal.runner.Program;
import dev.bellows.cli.Outcome;
import dev.bellows.core.internal.io.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

@DisabledOnOs(OS.WINDOWS)
class BenchCommandTest {
  private static final String NAME = "=1+1 <b>|&";

  @TempDir Path graphs;
  @TempDir Path out;

  @BeforeEach
  void writeGraph() throws IOException {
    Outcome.of("generate", "grid", "--vertices=4", "--output", graphs.resolve(NAME + ".graph.gz"))
        .succeeded();
    Files.writeString(graphs.resolve("README.md"), "not a graph");
  }

  private Outcome bench(String... flags) {
    Stream<Object> always = Stream.of("bench", graphs, "--out", out, "--warm-up=50ms");
    return Outcome.of(Stream.concat(always, Stream.of(flags)).toArray());
  }

  private List<String> rows() throws IOException {
    return Files.readAllLines(out.resolve("results.csv"));
  }

  @Test
  void runsEveryCombinationAndKeepsNamesAsText() throws Exception {
    Outcome outcome =
        bench("--preset=default,r5", "--seed=1,2", "--threads=1", "--time-limit=9,10", "--json");
    assertThat(outcome.succeeded().out().lines())
        .hasSize(8)
        .allMatch(l -> l.contains("\"cycles\""));
    assertThat(rows()).hasSize(9);
    assertThat(rows().get(8)).startsWith("'" + NAME + ",bellows,r5,1,10,2,4,4,0,0,");
    assertThat(out.resolve("results.md"))
        .content()
        .contains("| =1+1 \\<b\\>\\|\\& | 0 | 0 | 0 | 0 |", "## r5, 1 thread, 9 s");
    Document plot =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out.resolve(NAME + ".svg").toFile());
    assertThat(plot.getDocumentElement().getTextContent()).contains(NAME, "r5, 1 thread, 10 s");

    bench().assertRefused("--overwrite");
    assertThat(rows()).hasSize(9);
    bench("--overwrite").succeeded();
    assertThat(rows()).hasSize(2);
  }

  @Test
  void thePeerGetsPlainMetisAndRunsOnceForAllPresets() throws IOException {
    bench(
            "--preset=default,r5",
            "--seed=7",
            "--time-limit=5",
            "--peer=sh -c 'head -n 1 \"$0\" | grep -q \"4 4 10\" && cp \"$0\" \"$1.k\" && echo took $2' {graph} {kernel} {seed}.{time}",
            "--peer-kernel={kernel}.k",
            "--peer-seconds=took (.*)")
        .succeeded();
    assertThat(rows()).hasSize(4);
    assertThat(rows().get(1)).contains(",peer,,,5,7,4,4,4,4,7.5,,,,,,");
    assertThat(rows().get(2)).contains(",empty,0,0," + Release.VERSION + ",");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          false {graph} {kernel}           | --seed=0                  | exit code 1
          true {graph} {kernel}            | --seed=0                  | wrote no kernel
          cp {graph} {kernel}.x            | --peer-omits-empty-kernel | --peer-kernel
          cp {graph} {kernel}              | --peer-seconds=(.+)       | finds no number
          no-such-program {graph} {kernel} | --seed=0                  | no-such-program
          """)
  void aFailingPeerIsReportedAndBellowsStillRuns(String peer, String flag, String cause)
      throws IOException {
    Outcome outcome = bench("--peer", peer, flag);
    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.err()).contains(cause);
    assertThat(out.resolve("results.md")).content().contains("Missing results", cause);
    assertThat(rows()).hasSize(2);
  }

  @Test
  void aMissingKernelIsEmptyOnlyIfDeclared() throws IOException {
    bench("--peer=true {graph} {kernel}", "--peer-omits-empty-kernel").succeeded();
    assertThat(rows().get(1)).contains(",4,4,0,0,");
  }

  @Test
  void badFlagsAreRefusedBeforeAnythingIsWritten() {
    bench("--preset=default,fast").assertRefused("fast");
    bench("--peer=cp {graph} {kernel} {sead}").assertRefused("{seed}");
    bench("--peer=cp '{graph} {kernel}").assertRefused("quote");
    bench("--peer=cp {graph} {kernel} {time}", "--max-cycles=1").assertRefused("--time-limit");
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void quotesGroupWordsAndNothingIsExpanded() {
    assertThat(PeerFlags.words(" a  'b c' --d=\"e 'f\"g '' $H;*"))
        .containsExactly("a", "b c", "--d=e 'fg", "", "$H;*");
  }

  @Test
  void aProgramThatFloodsAndHangsIsStopped() {
    assertThatThrownBy(
            () -> Program.run(List.of("yes"), Optional.of(Duration.ofMillis(200)), () -> false))
        .hasMessageContaining("stopped");
    assertThat(ProcessHandle.current().children())
        .noneMatch(child -> child.info().command().orElse("").endsWith("/yes"));
  }
}
