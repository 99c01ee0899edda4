package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags of a question on {@code solve} are in the input's ids and units. */
class SolveQuestionsTest {
  @TempDir Path folder;

  /** The path a - b - c - d, whose maximal sets weigh 5.75 (b d), 4.75 (a d) and 3.5 (a c). */
  private Outcome solve(Object... flags) throws IOException {
    Path graph = Files.writeString(folder.resolve("path.edges"), "a b\nb c\nc d\n");
    Path weights = Files.writeString(folder.resolve("weights"), "a 1.5\nb 2.5\nc 2\nd 3.25\n");
    return Outcome.of(
        Stream.concat(Stream.of("solve", graph, "--weights", weights, "--json"), Stream.of(flags))
            .toArray());
  }

  private Path ids(String... ids) throws IOException {
    return Files.write(Files.createTempFile(folder, "ids", ""), List.of(ids));
  }

  @Test
  void eachRankGetsAFile() throws IOException {
    JsonNode result = solve("--top=5", "--output", folder.resolve("best.sol")).succeeded().json();

    assertThat(result.get("weights")).hasToString("[5.75,4.75,3.5]");
    assertThat(result.get("proved_ranks").asInt()).isEqualTo(3);
    assertThat(result.get("rank_files")).hasSize(3);
    assertThat(folder.resolve("best.sol")).hasContent("b\nd");
    assertThat(folder.resolve("best.2.sol")).hasContent("a\nd");
    assertThat(folder.resolve("best.3.sol")).hasContent("a\nc");
  }

  @Test
  void thresholdsAreDecimals() throws IOException {
    assertThat(solve("--cutoff=5.75").json().get("outcome").asText())
        .isEqualTo("none_above_cutoff");
    assertThat(solve("--cutoff=5.749").json().get("outcome").asText()).isEqualTo("optimal");
    assertThat(solve("--cutoff=3.5", "--top=5").json().get("weights")).hasToString("[5.75,4.75]");
    assertThat(solve("--target=5.7").json().get("weight").asText()).isEqualTo("5.75");
  }

  @Test
  void aCoverHoldsTheExcludedVerticesAtTheirWeights() throws IOException {
    Path cover = folder.resolve("cover");
    Outcome outcome = solve("--exclude", ids("d"), "--vertex-cover", "--output", cover);

    assertThat(outcome.err()).contains("not about the cover");
    assertThat(outcome.json().get("cover_weight").asText()).isEqualTo("5.75");
    assertThat(cover).hasContent("b\nd");
  }

  @Test
  void cliquesAreRankedAroundAnIncludedVertex() throws IOException {
    JsonNode result = solve("--clique", "--include", ids("b"), "--top=3").succeeded().json();

    assertThat(result.get("weights")).hasToString("[4.5,4]");
    solve("--clique", "--include", ids("a", "c")).assertRefused("a and c", "no edge");
  }

  @Test
  void whatNoSetCanMeetIsRefused() throws IOException {
    solve("--include", ids("b", "c")).assertRefused("b and c", "an edge");
    solve("--include", ids("b"), "--exclude", ids("b")).assertRefused("b", "also excluded");
    solve("--exclude", ids("nobody")).assertRefused("nobody");
    solve("--include", folder.resolve("missing")).assertRefused("missing");
    solve("--top=0").assertRefused("top must be");
    solve("--top=2", "--target=1").assertRefused("top does not go with");
    solve("--gap=-1").assertRefused("gap must not be negative");
  }
}
