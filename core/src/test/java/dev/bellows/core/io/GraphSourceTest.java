package dev.bellows.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.testing.Archives;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphSourceTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();
  private static final String PATH = "3 2 10\n4 2\n6 1 3\n5 2\n";
  @TempDir Path folder;

  private Path pack(boolean zip, Map<String, String> files) throws IOException {
    return Files.write(
        folder.resolve("download"),
        zip ? Archives.zip(new TreeMap<>(files)) : Archives.tar(new TreeMap<>(files)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anArchiveOfOneGraphIsThatGraph(boolean zip) throws IOException {
    Path archive =
        pack(
            zip,
            Map.of("readme.html", "<p>Hi", "a/path.graph", PATH, "__MACOSX/a/._path.graph", "x"));
    assertThat(GraphFiles.read(archive, DEFAULTS, w -> {}).graph().weight(1)).isEqualTo(6);
    assertThat(GraphSource.in(archive, DEFAULTS))
        .singleElement()
        .returns(false, GraphSource::isPartOfMore);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anArchiveOfManyIsAFolderWhoseNamesHoldNoPath(boolean zip) throws IOException {
    Path archive =
        pack(
            zip,
            Map.of(
                "README.txt",
                "Hi",
                "../../up.graph",
                PATH,
                "b/bad.graph",
                "3 2\n",
                "c.g6",
                "DQc\nA_\n"));
    List<GraphSource> graphs = GraphSource.in(archive, DEFAULTS);
    assertThat(graphs)
        .extracting(GraphSource::fileName)
        .containsExactly("up.graph", "bad.graph", "c-1.g6", "c-2.g6");
    assertThat(graphs.get(3).read(w -> {}).graph().vertexCount()).isEqualTo(2);
    assertThat(graphs.get(0).read(w -> {}).graph().vertexCount()).isEqualTo(3);
    assertThatThrownBy(() -> graphs.get(1).read(w -> {})).hasMessageContaining("b/bad.graph");
    assertThatThrownBy(() -> GraphFiles.read(archive, DEFAULTS, w -> {}))
        .hasMessageContaining("holds 4 graphs");
    assertThat(folder.toFile().list()).containsExactly("download");
  }

  @Test
  void aRoutingInstanceIsOneWeightedGraphPackedOrNot() throws IOException {
    Map<String, String> files =
        Map.of(
            "conflict_graph.txt",
            "4 2\n1 2\n2 3\n",
            "node_weights.txt",
            "1 4\n2 6\n3 5\n4 7\n",
            "solution.txt",
            "2\n",
            "cliques.txt",
            "1 2\n2 3\n");
    Path unpacked = Files.createDirectory(folder.resolve("CR-S"));
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(unpacked.resolve(file.getKey()), file.getValue());
    }
    for (Path path : List.of(unpacked, pack(false, files))) {
      List<GraphSource> graphs = GraphSource.in(path, DEFAULTS);
      assertThat(graphs).hasSize(1);
      assertThat(GraphFormatsTest.describe(graphs.get(0).read(w -> {})))
          .isEqualTo("1=4 2=6 3=5 4=7 / 1-2 2-3");
    }
  }

  @Test
  void theUnpackedSizeIsCapped() throws IOException {
    Path archive = pack(true, Map.of("path.graph", PATH + "% filler\n".repeat(300_000)));
    assertThat(GraphFiles.read(archive, DEFAULTS, w -> {}).graph().vertexCount()).isEqualTo(3);
    assertThatThrownBy(() -> GraphFiles.read(archive, DEFAULTS.withUnpackedLimit(1 << 20), w -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("unpacks to more");
  }
}
