package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The input flags, and results in the ids and units of the input, without Kafka. */
class InputTermsTest {
  private static final String NAMES = "source,target\nZoë,b c\nb c,d\n";
  private static final String WEIGHTS = "Zoë,0.0000004\nb c,0.0000006\nd,0.0000005\n";
  private static final String TOO_WIDE = "3 2 10\n1e30 2\n1 1 3\n0.5 2\n";

  @TempDir Path folder;
  private Path graph;
  private Path weights;
  private Path solution;

  @BeforeEach
  void writeInputs() throws IOException {
    graph = write("g.csv", NAMES);
    weights = write("w.csv", WEIGHTS);
    solution = folder.resolve("g.sol");
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  @Test
  void solveAndVerifyUseTheIdsAndUnitsOfTheInput() throws IOException {
    Outcome solved =
        Outcome.of("solve", graph, "--weights", weights, "--output", solution, "--json");

    assertThat(solved.succeeded().out())
        .contains(
            "\"offset\":0.0000009,",
            "\"weight_unit\":0.0000001,",
            "\"weight\":0.0000009,",
            "\"upper_bound\":0.0000009,",
            "\"optimal\":true");
    assertThat(Files.readString(solution)).isEqualTo("Zoë\nd\n");
    assertThat(Outcome.of("verify", graph, solution, "--weights", weights).succeeded().out())
        .contains("weight 0.0000009,");
    assertThat(Outcome.of("verify", graph, write("bad.sol", "d\nb c\n")).out())
        .contains("vertices b c and d are adjacent");
  }

  @Test
  void liftNeedsOnlyTheTraceForThem() throws IOException {
    Path kernel = folder.resolve("k.graph");
    Path trace = folder.resolve("k.trace");
    Outcome.of("reduce", graph, "--weights", weights, "--kernel", kernel, "--trace", trace)
        .succeeded();
    Files.delete(graph);
    Files.delete(weights);
    Path empty = write("k.sol", "");

    assertThat(Outcome.of("lift", trace, empty, "--output", solution, "--json").succeeded().out())
        .contains("\"weight\":0.0000009,");
    assertThat(Files.readString(solution)).isEqualTo("Zoë\nd\n");
    assertThat(
            Outcome.of(
                    "lift",
                    trace,
                    empty,
                    "--output",
                    solution,
                    "--vertex-cover",
                    "--solution-format=bits",
                    "--json")
                .out())
        .contains("\"cover_weight\":0.0000006");
    assertThat(solution).hasContent("0\n1\n0\n");
  }

  @Test
  void aCoverIsWrittenAndChecked() throws IOException {
    JsonNode solved =
        Outcome.of("solve", graph, "--vertex-cover", "--output", solution, "--json").json();

    assertThat(solved.get("weight").asInt()).isEqualTo(2);
    assertThat(solved.get("cover_weight").asInt()).isOne();
    assertThat(solution).hasContent("b c\n");
    assertThat(
            Outcome.of("verify", graph, solution, "--vertex-cover", "--json")
                .succeeded()
                .json()
                .get("weight")
                .asInt())
        .isOne();
    Outcome uncovered = Outcome.of("verify", graph, write("bad.sol", "Zoë\n"), "--vertex-cover");
    assertThat(uncovered.exitCode()).isOne();
    assertThat(uncovered.out()).contains("b c and d", "neither");
  }

  @Test
  void aRoundedResultIsNeverOptimal() throws IOException {
    Path wide = write("wide.graph", TOO_WIDE);
    Outcome.of("solve", wide, "--no-round-weights").assertRefused("--round-weights");

    JsonNode result = Outcome.of("solve", wide, "--json").succeeded().json();

    assertThat(result.get("rounded").asBoolean()).isTrue();
    assertThat(result.get("optimal").asBoolean()).isFalse();
    assertThat(result.get("upper_bound").decimalValue())
        .isGreaterThan(result.get("weight").decimalValue())
        .isGreaterThan(new BigDecimal("1e30"));
    assertThat(Outcome.of("solve", wide, "--round-weights").out())
        .contains("rounded")
        .contains("optimal up to the rounding")
        .doesNotContain("(optimal");
  }

  @Test
  void randomWeightsAreTheSameInEveryCommand() throws IOException {
    String law = "--random-weights=uniform:1:1000000";
    Path generated = folder.resolve("generated.graph");
    Path plain = folder.resolve("plain.graph");
    Path converted = folder.resolve("converted.graph");
    Outcome.of("generate", "grid", "--vertices=9", law, "--seed=7", "--output", generated)
        .succeeded();
    Outcome.of("generate", "grid", "--vertices=9", "--random-weights=unit", "--output", plain)
        .succeeded();

    Outcome.of("convert", plain, converted, law, "--seed=7").succeeded();
    JsonNode weight =
        Outcome.of(
                "solve", plain, law, "--seed=1", "--weight-seed=7", "--output", solution, "--json")
            .json()
            .get("weight");

    assertThat(converted).hasSameTextualContentAs(generated);
    assertThat(Outcome.of("verify", generated, solution, "--json").json().get("weight"))
        .isEqualTo(weight);
    assertThat(
            Outcome.of("verify", plain, solution, law, "--seed=7", "--json").json().get("weight"))
        .isEqualTo(weight);
    assertThat(Outcome.of("verify", plain, solution, law, "--json").json().get("weight"))
        .isNotEqualTo(weight);
  }

  @Test
  void convertSaysWhatMetisCannotHold() throws IOException {
    Path metis = folder.resolve("g.graph");
    Path ids = folder.resolve("g.ids");

    assertThat(
            Outcome.of("convert", graph, "--weights", weights, "--output", metis).succeeded().err())
        .contains("--ids", "0.0000001");
    assertThat(metis).hasContent("3 2 10\n4 2\n6 1 3\n5 2\n");
    assertThat(Outcome.of("convert", graph, metis, "--ids", ids, "--complement").succeeded().err())
        .doesNotContain("note", "warning");
    assertThat(metis).hasContent("3 1 10\n1 3\n1\n1 1\n");
    assertThat(Files.readString(ids)).isEqualTo("Zoë\nb c\nd\n");
  }

  @Test
  void everyCommandSaysOnceHowItReadTheFile() throws IOException {
    Path table = write("t.csv", "since,from,to\n1999,a,b\n2001,b,c\n");
    String how = "csv; the ends are columns 2 'from' and 3 'to'; unused: 1 'since'";
    Path out = folder.resolve("out");
    for (List<?> command :
        List.of(
            List.of("solve", table, "--output", solution, "--complement"),
            List.of("verify", table, solution, "--complement"),
            List.of("solve", table, "--clique"),
            List.of("reduce", table, "--kernel", out + ".kernel", "--trace", out + ".trace"),
            List.of("convert", table, out + ".graph", "--ids", out + ".ids"),
            List.of("bench-read", table, "--runs=2"),
            List.of("bench", table, "--warm-up=1ms", "--out", out))) {
      Outcome outcome =
          Outcome.of(Stream.concat(command.stream(), Stream.of("--json")).toArray()).succeeded();

      assertThat(outcome.err().lines().filter(line -> line.contains(table.toString())))
          .as("%s", command)
          .containsExactly(table + ": read as " + how);
      assertThat(outcome.json().get("read_as").asText()).isEqualTo(how);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "solve --weight-seed=3, --weight-seed does nothing without --random-weights",
    "solve --weight-seed=3 --random-weights=unit,",
    "solve --solution-format=ids, --solution-format does nothing without --output",
    "solve --initial-solution-format=ids, --initial-solution-format does nothing without --initial-solution",
    "solve --self-loops=drop --strict, --self-loops does nothing beside --strict",
    "solve --self-loops=drop --strict=false --max-unpacked-mb=1 --seed=3,",
    "convert --seed=3, --seed does nothing without --random-weights",
    "convert --seed=3 --random-weights=unit,",
  })
  void aFlagThatTheOthersLeaveNothingToDoGetsAWarning(String words, @Nullable String warning)
      throws IOException {
    Path edge = write("edge.graph", "2 1\n2\n1\n");
    Stream<Path> files = words.startsWith("convert") ? Stream.of(edge, solution) : Stream.of(edge);

    Outcome outcome = Outcome.of(Stream.concat(Stream.of(words.split(" ")), files).toArray());

    assertThat(outcome.succeeded().err().lines().filter(line -> line.startsWith("warning")))
        .containsExactlyElementsOf(warning == null ? List.of() : List.of("warning: " + warning));
  }

  @Test
  void theReadingFlagsReachTheReader() throws IOException {
    Path names = write("names.csv", "a,b\nb,c\nc,c\n");

    assertThat(Outcome.of("solve", names, "--header", "--json").json().get("vertices").asInt())
        .isEqualTo(2);
    assertThat(Outcome.of("solve", names, "--no-header", "--json").json().get("vertices").asInt())
        .isEqualTo(3);
    Outcome.of("solve", names, "--no-header", "--strict").assertRefused("loop");
    Outcome.of("solve", names, "--format=dimacs").assertRefused("names.csv");
  }

  @Test
  void badFlagsAreRefusedAndTheWeightsFileIsKept() throws IOException {
    Outcome.of("solve", graph, "--format=nope").assertRefused("nope", "graphml");
    Outcome.of("solve", graph, "--weights", weights, "--random-weights=unit")
        .assertRefused("only one");
    Outcome.of("solve", graph, "--weights", folder.resolve("absent")).assertRefused("no such file");
    Outcome.of("convert", graph, solution, "--output", solution).assertRefused("once");
    for (List<?> flags :
        List.of(
            List.of("solve", "--output"),
            List.of("convert", "--ids"),
            List.of("reduce", "--trace", solution, "--kernel"))) {
      Outcome.of(
              Stream.concat(flags.stream(), Stream.of(weights, graph, "--weights", weights))
                  .toArray())
          .assertRefused("would overwrite");
    }
    assertThat(Files.readString(weights)).isEqualTo(WEIGHTS);
  }

  @Test
  void benchTakesEveryFormatFromAFolderButNoNotesOrWeights() throws IOException {
    write("g.csv", "source,target\n1,2\n2,3\n");
    write("h.clq", "p edge 3 1\ne 1 2\n");
    write("README.txt", "Some graphs.\n");
    Path plain = write("w.csv", "1\n2\n3\n");

    Outcome outcome =
        Outcome.of(
            "bench", folder, "--weights", plain, "--warm-up=0", "--out", folder.resolve("out"));

    assertThat(outcome.succeeded().out()).hasLineCount(2).contains("g (", "h (");
  }
}
