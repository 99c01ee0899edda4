package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightsFileTest {
  private static final String METIS = "3 2 10/9 2/9 1 3/9 2/";

  private final List<String> warnings = new ArrayList<>();

  @TempDir Path folder;

  /** Returns "id=weight" for each vertex. A slash stands for a line end. */
  private List<String> read(String graph, String weights) throws IOException {
    GraphFile file =
        GraphFiles.read(
            saved("g", graph == null ? METIS : graph),
            ReadOptions.defaults().withWeights(saved("w", weights)),
            warnings::add);
    return IntStream.range(0, file.graph().vertexCount())
        .mapToObj(v -> file.idOf(v) + "=" + file.scale().valueOf(file.graph().weight(v)))
        .toList();
  }

  private Path saved(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('/', '\n'), ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                                       | 1.5/2/3
                                       | weight/% note//1.5/2/3//
                                       | 3 3/1 1.5/2\t2/
                                       | 0 1.5/1 2/2 3/
                                       | sep=;/id;weight/1;1,5/2;2;/3;"3"/;/
                                       | "1","1,5"/"2","2"/"3","3"/
                                       | Weight,Node/1.5,1/2,2/3,3/
                                       | Label,Id,Weight,Note/x,1,1.5,/y,2,2,z/z,3,3,/
          from,to/0,1/1,2/             | 1.5/2/3/
          from,to/a b,"#c"/"#c","d,é"/ | node,score/"d,é",3/"#c",2/a b,1.5/
          """)
  void readsEveryUsualLayoutAlike(String graph, String weights) throws IOException {
    assertThat(read(graph, weights))
        .map(vertex -> vertex.substring(vertex.indexOf('=') + 1))
        .containsExactly("1.5", "2", "3");
  }

  @Test
  void anIdThatAnEdgeListLacksIsAnIsolatedVertex() throws IOException {
    assertThat(read("from,to/a,b/", "alone,7/b,2/a,1/")).containsExactly("a=1", "b=2", "alone=7");
    assertThat(warnings).singleElement().asString().contains("isolated", "'alone'");
    assertThat(read("from,to/1,3/", "1,4/2,5/3,6/")).containsExactly("1=4", "3=6", "2=5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                           | 1/2/             | 2 of the graph's 3 vertices, and none for vertex '3'
                           | 1 5/2 5/         | none for vertex '3'
                           | 1/2/3/4/         | line 4: there are more weights
                           | 0 5/1 5/3 5/     | has ids 0 and 3
                           | 1 5/4 5/         | line 2: the graph has no vertex '4'
                           | 1 5/1 5/         | line 2: vertex '1' has a second weight
                           | 1 5/5/           | line 2: the line has 1 values
                           | 1 5 6/           | line 1: the line has 3 values, so a header
                           | 1 5/2 x/         | line 2: the weight 'x' is not a number
                           | 1;1,500/2;2/3;3/ | line 1: the comma in 1,500 could mark decimals or thousands
                           | 1;2/2;1.200/3;2/ | line 2: the point in 1.200 could mark decimals or thousands
          from,to/a,b/b,c/ | 1/2/3/           | each weight must follow its vertex's id
          from,to/a,b/b,c/ | a 1/c 3/B 2/     | none for vertex 'b'
          from,to/1,2/2,3/ | 0 1/1 2/2 3/     | none for vertex '3'
          """)
  void refusesWithTheCause(String graph, String weights, String cause) {
    assertThatThrownBy(() -> read(graph, weights))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
