package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFilesTest {
  private static final String CLEAN = "3 2 10\n4 2\n5 1 3\n6 2\n";
  private static final Graph PATH =
      Graph.builder().addVertices(4, 5, 6).addEdge(0, 1).addEdge(1, 2).build();

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private Graph read(byte[] bytes) throws IOException {
    return GraphFiles.read(new ByteArrayInputStream(bytes), "g", warnings::add).graph();
  }

  private Graph read(String text) throws IOException {
    return read(text.replace('/', '\n').getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "3 2 010/4 2/5 3 1/6 2",
        "% title//3 2 10 1/4 2 % note/%/5 1 3//6 2///% end",
        "3 2 11/4 2 7/5 1 7 3 0.5/6 2 0.5/",
        "3 2 110/9 4 2/9 5 1 3/9 6 2/",
        "3 4 10/4 2/5 1 3/6 2/",
        "\ufeff3\t2\t10\r\n +4 2 \r\n5  1 3\r\n6 2\r\n",
        "3 2 10\r4 2\r5 1 3\r6 2\r"
      })
  void readsEverySpellingOfTheSameGraph(String text) throws IOException {
    assertThat(read(text)).isEqualTo(PATH);
    assertThat(warnings).isEmpty();
  }

  @Test
  void readsUtf16() throws IOException {
    assertThat(read(("\ufeff" + CLEAN).getBytes(UTF_16LE))).isEqualTo(PATH);
    assertThat(read(("\ufeff" + CLEAN).getBytes(UTF_16BE))).isEqualTo(PATH);
  }

  @Test
  void blankLinesAreIsolatedVerticesWhereThereAreNoWeights() throws IOException {
    Graph expected = Graph.builder().addVertices(1, 1, 1, 1).addEdge(1, 2).build();
    assertThat(read("4 1//3/% note/2//")).isEqualTo(expected);
    assertThat(read("4 1 1//3 8/2 8//")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          3 3 10/4 1 2/5 1 3/6 2/       | g: dropped 1 self-loop
          3 3 10/4 2 2/5 1 3 1/6 2/     | g: dropped 2 repeated neighbours
          3 2 10/4 2/5 3/6 2/           | g: added the other direction of 1 one-sided edge
          3 2 10 2/4 0 2/5 0 1 3/6 0 2/ | g: each vertex has 2 weights (ncon); using the first
          """)
  void mendsWithOneWarning(String text, String warning) throws IOException {
    assertThat(read(text)).isEqualTo(PATH);
    assertThat(warnings).containsExactly(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          % nothing                     | 1 | the file is empty
          p edge 3 2                    | 1 | not a METIS header
          3/                            | 1 | edge count is missing
          -3 2/                         | 1 | negative count
          3 2 12/                       | 1 | fmt 12
          3 2 0 2/                      | 1 | no vertex weights
          3000000000 1/                 | 1 | the limits are
          2000000000 1000000000 10/1 2/ | 3 | ends after 1 of the 2000000000 vertex lines
          2 1/2/1/1/                    | 4 | more vertex lines
          2 1/2/9/                      | 3 | neighbour 9 is out of range
          2 1/0/1/                      | 2 | neighbour 0 is out of range
          2 1/2x/1/                     | 2 | '2x' is not a whole number
          2 1 1/2/1 1/                  | 2 | edge weight
          2 7/2/1/                      | 1 | promises 7 edges, but the file has 1
          1 0 10/0.5x/                  | 2 | '0.5x' is not a number
          2 1 10/40 2/5                 | 3 | truncated
          """)
  void refusesWithLineAndCause(String text, int line, String cause) {
    ReadOptions metis = ReadOptions.defaults().withFormat(GraphFormat.METIS);
    byte[] bytes = text.replace('/', '\n').getBytes(UTF_8);
    assertThatThrownBy(
            () -> GraphFiles.read(new ByteArrayInputStream(bytes), "g", metis, warnings::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("g: line " + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void messagesHoldNoControlCharacters() {
    assertThatThrownBy(() -> read("2 1/\033[2J/1/")).hasMessageContaining("'?[2J'");
  }

  @Test
  void writesTheCanonicalForm() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    GraphFiles.writeMetis(PATH, out);
    GraphFiles.writeMetis(Graph.builder().build(), out);
    assertThat(out.toString(UTF_8)).isEqualTo(CLEAN + "0 0 10\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"g.graph", "g.graph.gz"})
  void aGraphLargerThanTheBuffersSurvivesARoundTrip(String name) throws IOException {
    Random random = new Random(1);
    int n = 20_000;
    Graph.Builder builder =
        Graph.builder().addVertices(random.longs(n, -1L << 40, 1L << 48).toArray());
    for (int v = 1; v < n; v++) {
      builder.addEdge(v, random.nextInt(v)).addEdge(v, 0);
    }
    Graph graph = builder.build();
    GraphFiles.writeMetis(graph, folder.resolve(name));
    assertThat(GraphFiles.read(folder.resolve(name), warnings::add).graph()).isEqualTo(graph);
  }

  @Test
  void everyTruncationOfAGzipFileIsRefused() throws IOException {
    Path file = folder.resolve("g.gz");
    GraphFiles.writeMetis(PATH, file);
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length < whole.length; length++) {
      byte[] part = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(part)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void aMissingFileIsBadInput() {
    assertThatThrownBy(() -> GraphFiles.read(folder.resolve("none"), warnings::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("none: no such file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from,to~1,2~2,NaN~2,3~  | such as 'NaN', are not whole numbers
          from,to~1,2.0~2,3.0~    | such as '2.0', are not whole numbers
          from,to~1,2~#N/A,3~2,3~ | skipped 1 comment line
          """)
  void warnsOfWhatASpreadsheetLeavesAmongNumericIds(String text, String warning)
      throws IOException {
    List<String> given = new ArrayList<>();
    GraphFiles.read(
        new ByteArrayInputStream(text.replace('~', '\n').getBytes(UTF_8)), "f", given::add);
    assertThat(given).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "Ann Lee, Ann\u00a0Lee, 1",
    "Zoe\u0308, Zo\u00eb, 1",
    "Zoe\u0308 A, Zo\u00eb\u00a0A, 1",
    "Zoe\u0308, Zoe, 0"
  })
  void idsThatLookAlikeStayApartWithAWarning(String one, String other, int expected)
      throws IOException {
    String text = "from,to\n" + one + ",Bob\nBob," + other + "\n";
    GraphFile file =
        GraphFiles.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "f", warnings::add);
    assertThat(file.graph().vertexCount()).isEqualTo(3);
    assertThat(warnings).hasSize(expected).allMatch(warning -> warning.contains("Unicode"));
  }
}
