package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other projects' files with known optima, where they lie beside the checkout. */
class SharedFilesTest {
  private static final Path SHARED = Path.of(System.getProperty("bellows.root"), "..", "shared");
  private static final Path FORMATS = SHARED.resolve("formats");
  private static final Path TOOL_FILES = SHARED.resolve("tool-files");
  private static final Path EXPORTS = SHARED.resolve("exports");
  private static final Path FAULTS = SHARED.resolve("faults");

  @TempDir Path folder;

  @Test
  void solveProvesTheOptimumOfARealInstance() throws IOException {
    Path file = SHARED.resolve("instances/osm_maine-AM3.graph.gz");
    assumeTrue(Files.exists(file));

    JsonNode result = Outcome.of("solve", file, "--json").succeeded().json();

    assertThat(result.get("weight").longValue()).isEqualTo(26734);
    assertThat(result.get("optimal").booleanValue()).isTrue();
  }

  @TestFactory
  Stream<DynamicTest> everySampleIsSolvedAndVerifiedOrRefused() throws IOException {
    return eachRow(FORMATS, this::check);
  }

  @TestFactory
  Stream<DynamicTest> everyFileOfAnotherToolGivesItsOptimum() throws IOException {
    return eachRow(TOOL_FILES, this::checkToolFile);
  }

  @TestFactory
  Stream<DynamicTest> everyExportGivesItsOptimumOrSaysWhyNot() throws IOException {
    return eachRow(EXPORTS, this::checkExport);
  }

  @ParameterizedTest
  @CsvSource({
    "cp437-three-graphs.zip, 3",
    "cp866-two-graphs.zip, 2",
    "hard-link-three-graphs.tar, 3"
  })
  void anArchiveLosesNoGraph(String name, int graphs) throws IOException {
    Path archive = FAULTS.resolve(name);
    assumeTrue(Files.exists(archive));

    Outcome solved = Outcome.of("solve", archive, "--output", folder, "--json").succeeded();

    assertThat(solved.jsonLines())
        .hasSize(graphs)
        .extracting(result -> result.get("output").asText())
        .doesNotHaveDuplicates();
  }

  private static Stream<DynamicTest> eachRow(Path files, ThrowingConsumer<List<String>> check)
      throws IOException {
    Path table = files.resolve("expected.tsv");
    assumeTrue(Files.exists(table));
    return Files.readAllLines(table).stream()
        .skip(1)
        .map(line -> List.of(line.split("\t", -1)))
        .map(row -> DynamicTest.dynamicTest(row.get(0), () -> check.accept(row)));
  }

  /** The sixth cell is a pattern for the refusal or warning that may stand in for the result. */
  private void checkExport(List<String> row) throws IOException {
    Outcome solved = run(EXPORTS, "solve", row);
    List<String> found = List.of();
    if (solved.exitCode() == 0) {
      JsonNode result = solved.json();
      found =
          Stream.of("vertices", "edges", "weight").map(key -> result.get(key).asText()).toList();
    } else {
      solved.assertRefused(row.get(0));
    }
    if (row.get(5).isEmpty()) {
      assertThat(found).as(solved.err()).isEqualTo(row.subList(2, 5));
    } else if (!found.equals(row.subList(2, 5))) {
      // Neither the file's name nor the line on how it was read may pass for the cause.
      assertThat(solved.err().replace(row.get(0), ""))
          .containsPattern("(?m)^(warning|bellows): .*(" + row.get(5) + ")");
    }
  }

  /** Doubles at full precision are rounded, and have to be right to 12 digits. */
  private void checkToolFile(List<String> row) throws IOException {
    Path solution = folder.resolve(row.get(0) + ".sol");
    JsonNode result = run(TOOL_FILES, "solve", row, "--output", solution).succeeded().json();
    JsonNode verdict = run(TOOL_FILES, "verify", row, solution).succeeded().json();
    assertThat(result.get("vertices").asText()).isEqualTo(row.get(2));
    assertThat(result.get("edges").asText()).isEqualTo(row.get(3));
    assertThat(result.get("optimal").booleanValue()).isNotEqualTo(result.has("rounded"));
    assertThat(result.get("weight").doubleValue())
        .isCloseTo(Double.parseDouble(row.get(4)), withinPercentage(1e-11));
    assertThat(verdict.get("weight"))
        .isEqualTo(result.get(result.has("cover_weight") ? "cover_weight" : "weight"));
  }

  /** A row starts with the file, its flags, its vertices, its edges and its optimum. */
  private void check(List<String> row) throws IOException {
    Path solution = folder.resolve(row.get(0) + ".sol");
    Outcome solved = run(FORMATS, "solve", row, "--output", solution, "--time-limit=1");
    if (row.get(4).equals("refuse")) {
      solved.assertRefused(row.get(0));
      return;
    }
    String weight = "\"weight\":" + Pattern.quote(row.get(4)) + "[,}]";
    // Some optima take long to prove, but none to find unless the machine is busy.
    if (!Pattern.compile(weight).matcher(solved.succeeded().out()).find()) {
      solved = run(FORMATS, "solve", row, "--output", solution, "--time-limit=20");
    }
    JsonNode result = solved.succeeded().json();
    assertThat(result.get("vertices").asText()).isEqualTo(row.get(2));
    assertThat(result.get("edges").asText()).isEqualTo(row.get(3));
    assertThat(result.get("upper_bound").doubleValue())
        .isGreaterThanOrEqualTo(Double.parseDouble(row.get(4)));
    assertThat(solved.out()).containsPattern(weight);
    assertThat(run(FORMATS, "verify", row, solution).succeeded().out()).containsPattern(weight);
  }

  private static Outcome run(Path files, String command, List<String> row, Object... more) {
    List<Object> arguments = new ArrayList<>(List.of(command, files.resolve(row.get(0)), "--json"));
    for (String word : row.get(1).split(" ", -1)) {
      if (!word.isEmpty()) {
        arguments.add(Files.exists(files.resolve(word)) ? files.resolve(word) : word);
      }
    }
    arguments.addAll(List.of(more));
    return Outcome.of(arguments.toArray());
  }
}
