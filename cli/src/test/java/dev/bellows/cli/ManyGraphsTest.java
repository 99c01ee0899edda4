package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solve} and {@code reduce} on several files and on folders. */
class ManyGraphsTest {
  @TempDir Path folder;

  private Path in(String name) {
    return folder.resolve(name);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(in(name).getParent());
    return Files.writeString(in(name), text);
  }

  /** Writes one edge, whose heavier end is the optimum. */
  private Path edge(String name, int optimum) throws IOException {
    return write(name, "2 1 10\n1 2\n" + optimum + " 1\n");
  }

  private static List<String> column(Outcome outcome, String key) throws IOException {
    return outcome.jsonLines().stream().map(line -> line.path(key).asText()).toList();
  }

  @Test
  void graphsOfOneNameGetSolutionsOfTheirOwn() throws IOException {
    edge("a/g.graph", 5);
    edge("a/h %s.graph", 6);
    write("a/README.txt", "notes");
    Path other = edge("b/g.graph", 7);
    Outcome outcome = Outcome.of("solve", in("a"), other, "--output", in("x/y"), "--json");
    assertThat(column(outcome.succeeded(), "weight")).containsExactly("5", "6", "7");
    assertThat(in("x/y").toFile().list()).containsExactlyInAnyOrder("g.sol", "h %s.sol", "g-2.sol");
    for (JsonNode result : outcome.jsonLines()) {
      Outcome check =
          Outcome.of(
              "verify", result.get("file").asText(), result.get("output").asText(), "--json");
      assertThat(check.succeeded().json().get("weight")).isEqualTo(result.get("weight"));
    }
  }

  @Test
  void eachKernelLiftsThroughItsTrace() throws IOException {
    Outcome outcome =
        Outcome.of(
            "reduce",
            edge("a/g", 5),
            edge("b/g", 7),
            "--kernel",
            in("k"),
            "--trace",
            in("t"),
            "--json");
    assertThat(column(outcome.succeeded(), "kernel"))
        .containsExactly(in("k/g.kernel").toString(), in("k/g-2.kernel").toString());
    assertThat(column(outcome, "offset")).containsExactly("5", "7");
    Path none = write("none", "");
    for (JsonNode result : outcome.jsonLines()) {
      assertThat(Path.of(result.get("kernel").asText())).isNotEmptyFile();
      Outcome lift =
          Outcome.of("lift", result.get("trace").asText(), none, "--output", in("s"), "--json");
      assertThat(lift.succeeded().json().get("weight")).isEqualTo(result.get("offset"));
    }
  }

  @Test
  void badFilesKeepTheirPlaceAndStopNoOther() throws IOException {
    Path bad = write("bad.graph", "2 1 10\n1 9\n");
    Outcome outcome = Outcome.of("solve", bad, in("missing"), edge("good", 5), "--json");
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(column(outcome, "weight")).containsExactly("", "", "5");
    List<String> errors = column(outcome, "error");
    assertThat(errors.get(0)).startsWith(bad.toString());
    assertThat(errors.get(1)).isEqualTo(in("missing") + ": no such file");
    assertThat(outcome.err().lines())
        .containsExactly(
            "bellows: " + errors.get(0),
            "bellows: " + errors.get(1),
            edge("good", 5) + ": read as metis");
  }

  @Test
  void aGraphThatUsesUpTheLimitLeavesTheNextItsOwn() throws IOException {
    Outcome.of("generate", "gnm", "--vertices=2000", "--edges=16000", "--output", in("hard"))
        .succeeded();
    Outcome outcome =
        Outcome.of(
            "reduce",
            in("hard"),
            edge("easy", 5),
            "--kernel",
            in("o"),
            "--trace",
            in("o"),
            "--time-limit=2",
            "--no-early-stop",
            "--json");
    assertThat(column(outcome.succeeded(), "stop_reason")).containsExactly("time_limit", "empty");
  }

  @Test
  void aFolderOfOneGraphCanTakeItsOwnSolutionTwice() throws IOException {
    Path graph = edge("a/out.g", 5);
    for (int time = 0; time < 2; time++) {
      assertThat(Outcome.of("solve", in("a"), "--output", in("a")).succeeded().out())
          .containsOnlyOnce("file     ")
          .contains("file     " + graph, "weight   5", "wrote    " + in("a/out.sol"));
    }
  }

  @Test
  void unusablePathsAreRefusedBeforeAnyWork() throws IOException {
    Path graph = edge("g.graph", 5);
    Outcome.of("solve", graph, graph, "--output", graph).assertRefused("a file has that name");
    Outcome.of("solve", graph, edge("g.sol", 6), "--output", folder)
        .assertRefused("would overwrite");
    Outcome.of("solve", graph, Files.createDirectory(in("empty"))).assertRefused("holds no .graph");
  }
}
