package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other projects' METIS files with known optima, where they lie beside the checkout. */
class SharedFilesTest {
  @ParameterizedTest
  @CsvSource({
    "formats/tiny_02.graph, 3",
    "formats/tiny_04.graph, 6",
    "formats/karate.graph, 20",
    "formats/example_weighted.graph, 11396",
    "formats/ployts_example.txt, 44",
    "instances/osm_maine-AM3.graph.gz, 26734"
  })
  void solveProvesTheKnownOptimum(String name, long optimum) throws IOException {
    Path file = Path.of(System.getProperty("bellows.root"), "..", "shared", name);
    assumeTrue(Files.exists(file));
    JsonNode result = Outcome.of("solve", file, "--json").succeeded().json();
    assertThat(result.get("weight").longValue()).isEqualTo(optimum);
    assertThat(result.get("optimal").booleanValue()).isTrue();
  }
}
