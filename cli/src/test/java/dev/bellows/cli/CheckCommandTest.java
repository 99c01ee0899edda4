package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bellows.core.Graph;
import dev.bellows.core.Question;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code solve} and {@code reduce} certify, {@code check} accepts in the input's terms. */
class CheckCommandTest {
  @TempDir Path folder;
  private Path certificate;

  @BeforeEach
  void nameFiles() {
    certificate = folder.resolve("proof.cert");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Outcome run(List<Object> command, Object... flags) {
    return Outcome.of(
        Stream.of(command, List.of(flags), List.of("--json")).flatMap(List::stream).toArray());
  }

  private JsonNode solveAndCheck(Path graph, Object... flags) throws IOException {
    JsonNode solved =
        run(List.of("solve", graph, "--certificate", certificate), flags).succeeded().json();
    JsonNode checked = run(List.of("check", graph, certificate), flags).succeeded().json();
    for (String key : List.of("weight", "upper_bound", "optimal", "cover_weight")) {
      assertThat(checked.get(key)).as(key).isEqualTo(solved.get(key));
    }
    assertThat(solved.get("certificate_bytes").asLong()).isEqualTo(Files.size(certificate));
    return checked;
  }

  private static void assertRefused(Outcome outcome, String words) throws IOException {
    assertThat(outcome.exitCode()).isEqualTo(1);
    assertThat(outcome.json().get("valid").asBoolean(true)).isFalse();
    assertThat(outcome.json().get("error").asText()).contains("step", words);
  }

  private Path generate(String kind, int seed, Object... flags) {
    Path file = folder.resolve(kind + seed + (kind.equals("auction") ? ".csv" : ".graph"));
    Outcome.of(
            Stream.concat(
                    Stream.of("generate", kind, "--seed", seed, "--output", file), Stream.of(flags))
                .toArray())
        .succeeded();
    return file;
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1.5", "-1.6123456789012345e-14", "1.6123456789012345e-14"})
  void conditionsCoversAndCliquesAreCertifiedInDecimalsAndNames(String odd) throws IOException {
    Path graph = write("g.edges", "a b\nb c\nc d\nd a\nd e\na c\n");
    String weights = "--weights=" + write("w", "a 1.5\nb 2.25\nc 2\nd 3\ne " + odd + "\n");
    Path e = write("e", "e\n");

    assertThat(solveAndCheck(graph, weights, "--vertex-cover").has("cover_lower_bound")).isTrue();
    assertThat(solveAndCheck(graph, weights, "--clique").get("weight").asText()).isEqualTo("6.5");
    assertThat(
            solveAndCheck(graph, weights, "--include", e, "--exclude", write("b", "b\n"))
                .get("optimal")
                .asBoolean())
        .isTrue();

    assertThat(run(List.of("check", graph, certificate), weights).json().get("included"))
        .hasToString("[\"e\"]");
    assertThat(Outcome.of("check", graph, certificate, weights).out())
        .contains("only with 1 vertices included");
    assertRefused(
        run(List.of("check", graph, certificate), weights, "--include", e), "other vertices");
    assertRefused(
        run(List.of("check", graph, certificate), weights, "--clique"), "another problem");
  }

  @Test
  void aSetIsNotOptimalForAWeightThatRoundingHasSetAside() throws IOException {
    Path graph = write("two.graph", "2 0 10\n0.30000000000000004\n-1000.5\n");
    GraphFile file = GraphFiles.read(graph, ReadOptions.defaults(), warning -> {});
    Graph rounded = Restriction.of(file, Question.independentSet()).graph();
    try (OutputStream out = Files.newOutputStream(certificate)) {
      BitSet both = BitSet.valueOf(new long[] {0b11});
      CertificateWriter writer =
          new CertificateWriter(
              out, rounded, Question.independentSet(), both, Long.MAX_VALUE, 1, () -> false);
      writer.write(new Steps().number(Steps.END));
      writer.finish(rounded.totalWeight());
    }

    JsonNode checked = run(List.of("check", graph, certificate)).succeeded().json();

    assertThat(checked.get("weight").asDouble()).isNegative();
    assertThat(checked.get("optimal").asBoolean(true)).isFalse();
  }

  @Test
  void rowsAreCertifiedAlsoWhereTheyAreNeverExpanded() throws IOException {
    assertThat(
            solveAndCheck(generate("auction", 1, "--bids=150", "--items=60"))
                .get("optimal")
                .asBoolean())
        .isTrue();

    Path large = generate("auction", 2, "--bids=30000", "--items=200");
    Path first = write("first", Files.readAllLines(large).get(1).split(",", -1)[0] + "\n");
    JsonNode solved =
        run(List.of(
                "solve",
                large,
                "--certificate",
                certificate,
                "--work-limit=0.3",
                "--exclude",
                first))
            .succeeded()
            .json();
    assertThat(solved.get("form").asText()).isEqualTo("rows");
    assertThat(run(List.of("check", large, certificate)).succeeded().json().get("upper_bound"))
        .isEqualTo(solved.get("upper_bound"));
  }

  @Test
  void aReductionIsCheckedAgainstItsKernel() throws IOException {
    Path graph = generate("delaunay", 1, "--vertices=800", "--random-weights=binomial:2000");
    Path kernel = folder.resolve("kernel");
    JsonNode reduced =
        run(List.of(
                "reduce",
                graph,
                "--max-cycles=200",
                "--kernel",
                kernel,
                "--trace",
                folder.resolve("trace"),
                "--certificate",
                certificate))
            .succeeded()
            .json();

    JsonNode checked =
        run(List.of("check", graph, certificate, "--kernel", kernel)).succeeded().json();

    assertThat(checked.get("offset")).isEqualTo(reduced.get("offset"));
    assertThat(checked.get("kernel_vertices")).isEqualTo(reduced.get("kernel_vertices"));
    assertRefused(run(List.of("check", graph, certificate, "--kernel", graph)), "another graph");
  }

  @Test
  void aCertificateOfAnotherGraphOrOneThatIsCutOffIsRefused() throws IOException {
    Path graph = generate("delaunay", 1, "--vertices=300");
    solveAndCheck(graph);

    assertRefused(
        run(List.of("check", generate("delaunay", 2, "--vertices=300"), certificate)),
        "other edges");
    assertRefused(run(List.of("check", graph, graph)), "no certificate");
    byte[] whole = Files.readAllBytes(certificate);
    Files.write(certificate, Arrays.copyOf(whole, whole.length / 2));
    assertRefused(run(List.of("check", graph, certificate)), "cut off");
    run(List.of("check", graph, folder.resolve("none"))).assertRefused("none");
  }

  @Test
  void aCapIsSaidAndACertificateNeverReplacesTheInput() throws IOException {
    Path graph = generate("delaunay", 1, "--vertices=2000");
    Outcome capped =
        run(List.of(
                "solve",
                graph,
                "--certificate",
                certificate,
                "--certificate-mb=0.002",
                "--work-limit=0.2"))
            .succeeded();

    assertThat(capped.err()).contains("--certificate-mb");
    assertThat(capped.json().get("certificate_capped").asBoolean()).isTrue();
    assertThat(run(List.of("check", graph, certificate)).succeeded().json().get("upper_bound"))
        .isEqualTo(capped.json().get("upper_bound"));
    run(List.of("solve", graph, "--certificate", graph)).assertRefused("overwrite");
  }
}
