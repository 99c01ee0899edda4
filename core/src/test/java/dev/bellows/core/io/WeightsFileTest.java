package dev.bellows.core.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.VertexIds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightsFileTest {
  @TempDir Path folder;

  private WeightColumn.Scaled read(String names, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("w"), text.replace('/', '\n'));
    VertexIds ids = names == null ? null : VertexIds.of(List.of(names.split("/", -1)));
    return WeightsFile.read(file, 3, ids, warning -> {}).scale("w", false);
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
          0/1/2       | 1.5/2/3/
          a b/#c/d, e | node,weight/"d, e",3/#c,2/a b,1.5/
          a b/#c/d, e | a b 1.5/#c 2/"d, e" 3/
          """)
  void readsEveryUsualLayoutAlike(String names, String text) throws IOException {
    assertThat(read(names, text).weights()).containsExactly(15, 20, 30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                | 1/2/               | 2 of the graph's 3 vertices, and none for vertex '3'
                | 1 5/2 5/           | none for vertex '3'
                | 1/2/3/4/           | line 4: there are more weights
                | 0 5/1 5/3 5/       | has ids 0 and 3
                | 1 5/1 5/           | line 2: vertex '1' has a second weight
                | 1 5/5/             | line 2: either every weight follows an id
                | 1 5/2 x/           | line 2: the weight 'x' is not a number
                | 1;1,500/2;2/3;3/   | line 1: the comma in 1,500 could mark decimals or thousands
          a/b/c | 1/2/3/             | each weight must follow its vertex's id
          a/b/c | a 1/c 3/           | none for vertex 'b'
          """)
  void refusesWithTheCause(String names, String text, String cause) {
    assertThatThrownBy(() -> read(names, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
