package dev.bellows.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolutionFilesTest {
  private static final GraphFile GRAPH = GraphFile.of(Graph.builder().addVertices(1, 1, 1).build());

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"BITS, 1/0/1/", "IDS, 1/3/"})
  void writesAndRecognisesBothFormats(SolutionFormat format, String text) throws IOException {
    BitSet set = BitSet.valueOf(new long[] {0b101});
    Path file = folder.resolve("s");
    SolutionFiles.write(set, GRAPH, format, file);
    assertThat(Files.readString(file)).isEqualTo(text.replace('/', '\n'));
    assertThat(SolutionFiles.read(file, GRAPH, format)).isEqualTo(set);
    assertThat(SolutionFiles.read(file, GRAPH, null)).isEqualTo(set);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1/0/     |      | has 2 values of 0 or 1, but the graph has 3 vertices
          1/0/0/1/ |      | has 4 values
          1/       |      | give its format as 'ids'
          0/2/1/   |      | line 2: the value 2 is neither 0 nor 1
          2/4/     |      | line 2: vertex 4 is out of range
          2/2/     |      | line 2: vertex 2 is listed twice
          1/yes/   |      | line 2: the value 'yes' is not a whole number
          1/2/3/   | BITS | line 2: the value 2 is neither
          1/0/1/   | IDS  | line 2: vertex 0 is out of range
          """)
  void refusesWhatDoesNotFitTheGraph(String text, SolutionFormat format, String cause)
      throws IOException {
    Path file = Files.writeString(folder.resolve("s"), text.replace('/', '\n'));
    assertThatThrownBy(() -> SolutionFiles.read(file, GRAPH, format))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          #a,New York,0 | New York/#a/   | {0, 1}
          #a,New York,0 | # note//  0 /  | {2}
          #a,New York,0 | 0/1/1/         | {1, 2}
          #a,New York,0 | ''             | {}
          0,7,9         | 9 0/           | {0, 2}
          0,7,9         | 7/8/           | line 2: the graph has no vertex '8'
          a,b,c         | a b/           | line 1: the graph has no vertex 'a b'
          a,b,c         | a/a/           | line 2: vertex 'a' is listed twice
          a,b,c         | 1/0/           | has 2 values of 0 or 1, but the graph has 3 vertices
          0,1           | 0/1/           | could be bits or ids
          """)
  void readsTheIdsOfTheGraphsOwnFile(String ids, String text, String expected) throws IOException {
    List<String> names = List.of(ids.split(",", -1));
    Graph graph = Graph.builder().addVertices(new long[names.size()]).build();
    GraphFile named = GraphFile.of(graph, VertexIds.of(names), WeightScale.ONE);
    Path file = Files.writeString(folder.resolve("s"), text.replace("/", "\r\n"));
    if (expected.startsWith("{")) {
      assertThat(SolutionFiles.read(file, named, null).toString()).isEqualTo(expected);
    } else {
      assertThatThrownBy(() -> SolutionFiles.read(file, named, null))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(expected);
    }
  }
}
