package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Covers with self-loops, cliques and initial solutions, on the command line. */
class SetKindsTest {
  private static final String LOOPED = "p edge 3 3\nn 1 4\nn 2 6\nn 3 5\ne 1 2\ne 2 3\ne 3 3\n";
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static int weight(Object... arguments) throws IOException {
    return Outcome.of(arguments).succeeded().json().get("weight").asInt();
  }

  @Test
  void aCoverHoldsEveryVertexWithASelfLoop() throws IOException {
    Path graph = write("g", LOOPED);
    assertThat(weight("solve", graph, "--json")).isEqualTo(9);
    assertThat(weight("solve", graph, "--json", "--self-loops", "exclude")).isEqualTo(6);
    JsonNode cover =
        Outcome.of("solve", graph, "--json", "--vertex-cover", "--output", folder.resolve("c"))
            .succeeded()
            .json();
    assertThat(cover.get("cover_weight").asInt()).isEqualTo(9);
    assertThat(Files.readAllLines(folder.resolve("c"))).containsExactly("1", "0", "1");
    Outcome missed = Outcome.of("verify", graph, write("m", "0\n1\n0\n"), "--vertex-cover");
    assertThat(missed.exitCode()).isOne();
    assertThat(missed.out()).contains("vertex 3 has a self-loop");
  }

  @Test
  void verifyNamesTheRowThatASetBreaks() throws IOException {
    Path bids = write("b", "p,5,lamp\nq,3,desk lamp\n");
    Path both = write("s", "p\nq\n");
    Outcome broken = Outcome.of("verify", bids, both, "--format", "set-packing");
    assertThat(broken.exitCode()).isOne();
    assertThat(broken.out()).contains("vertices p and q are both in row 'lamp'");
    Path model = write("m", "max 5 p + 3 q\nst\nclosed: p <= 0\nbin p q\nend\n");
    JsonNode held = Outcome.of("verify", model, both, "--json").json();
    assertThat(held.get("valid").asBoolean()).isFalse();
    assertThat(held.get("row").asText()).isEqualTo("closed");
    assertThat(weight("solve", model, "--json")).isEqualTo(3);
  }

  @Test
  void liftPassesOffNoSetThatMissesALoop() throws IOException {
    Path graph = write("g", LOOPED);
    Path trace = folder.resolve("t");
    Path cover = folder.resolve("c");
    Path empty = write("e", "");
    Outcome.of("reduce", graph, "--kernel", folder.resolve("k"), "--trace", trace).succeeded();
    Outcome.of("lift", trace, empty, "--vertex-cover", "--output", cover)
        .assertRefused("self-loop");
    assertThat(cover).doesNotExist();

    Outcome.of(
            "reduce",
            graph,
            "--self-loops",
            "exclude",
            "--kernel",
            folder.resolve("k"),
            "--trace",
            trace)
        .succeeded();
    assertThat(
            Outcome.of("lift", trace, empty, "--vertex-cover", "--output", cover, "--json")
                .succeeded()
                .json()
                .get("cover_weight")
                .asInt())
        .isEqualTo(9);
    assertThat(weight("verify", graph, cover, "--vertex-cover", "--json")).isEqualTo(9);
  }

  @Test
  void aCliqueIsFoundAndVerified() throws IOException {
    Path graph = folder.resolve("g");
    Path clique = folder.resolve("c");
    Outcome.of("generate", "preferential", "--vertices", 150, "--output", graph).succeeded();
    int best = weight("solve", graph, "--complement", "--json");
    assertThat(weight("solve", graph, "--clique", "--json", "--output", clique)).isEqualTo(best);
    assertThat(weight("verify", graph, clique, "--clique", "--json")).isEqualTo(best);
    Outcome apart =
        Outcome.of("verify", write("p", Client.PATH), write("s", "1\n0\n1\n"), "--clique");
    assertThat(apart.exitCode()).isOne();
    assertThat(apart.out()).contains("1 and 3 are not adjacent");
  }

  @Test
  void anInitialSolutionIsKeptOrRefusedWithItsEdge() throws IOException {
    Path graph = Client.hardGraph(folder);
    Path start = folder.resolve("start");
    int good = weight("solve", graph, "--time-limit", 1, "--json", "--output", start);
    assertThat(weight("solve", graph, "--time-limit", 0.001, "--json", "--initial-solution", start))
        .isGreaterThanOrEqualTo(good);
    Outcome.of(
            "solve", write("g", "from,to\na,b\nb,c\n"), "--initial-solution", write("s", "b\nc\n"))
        .assertRefused("b and c are adjacent");
  }
}
