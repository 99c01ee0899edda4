package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.testing.Archives;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hypergraphs, auctions and lists of cliques, and rows among other files. A caret ends a line. */
class RowFilesTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();
  private static final String LP = "max x + y\nst\nx + y <= 1\nbin x y\nend\n";

  @TempDir Path folder;

  private GraphFile read(String name, String text, ReadOptions options) throws IOException {
    return GraphFiles.read(
        new ByteArrayInputStream(text.replace('^', '\n').getBytes(UTF_8)), name, options, w -> {});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          g.hgr | % c^2 4^1 2 3^3 4^        | 1 2 3 4 / 1-2 1-3 2-3 3-4 | hmetis
          g.hgr | 2 3 1^9 1 2^7 2 3^        | 1 2 3 / 1-2 2-3           | hmetis
          g.hgr | 1 2 11^9 1 2^4^0.5^       | 1=4 2=0.5 / 1-2           | hmetis
          g.hgr | 3 3^2 3^1 3^1 2^          | 1 2 3 / 1-2 1-3 2-3       | metis
          g.hgr | p td 2 1^1 2^             | 1 2 / 1-2                 | pace
          g.txt | %% CATS^goods 2^bids 3^dummy 1^^0 2.5 0 2 #^1 3 1 2 #^7 4 1 #^ | 0=2.5 1=3 7=4 / 0-1 1-7 | cats
          """)
  void tellsTheFormat(String name, String text, String graph, String format) throws IOException {
    GraphFile file = read(name, text, DEFAULTS);
    assertThat(GraphFormatsTest.describe(file)).isEqualTo(graph);
    assertThat(file.readAs()).contains(format);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          g     | 2 5^1 2 3 4^3 4 5^              | give --format hmetis
          g.hgr | 3 5^1 2 3^3 4 5^                | promises 3 hyperedges, but the file lists 2
          g.hgr | 1 5^1 2 3^3 4 5^                | line 3: the file has more lines
          g.hgr | 1 3^1 2 4^                      | vertex 4 is out of range
          g.hgr | 1 1000000000 10^1 2^5^          | promises 1000000000 weights
          g.hgr | 1 2000000000^1 2^               | too large
          g     | goods 2^bids 1000000000^0 1 0 #^ | promises 1000000000 bids, but the file lists 1
          g     | goods 2^bids 1^0 1 0 1          | bid 0 does not end in '#'
          g     | goods 2^bids 1^0 1 2 #^         | good 2 is out of range
          g     | goods 2^bids 2^0 1 0 #^0 1 1 #^ | bid 0 comes twice
          """)
  void refusesAndSaysWhy(String name, String text, String cause) {
    assertThatThrownBy(() -> read(name, text, DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aRowOfManyEdgesCountsByItsEntriesAndIsNotExpanded() throws IOException {
    String row =
        "1 100000^" + IntStream.rangeClosed(1, 100_000).mapToObj(v -> v + " ").collect(joining());
    List<Long> checked = new ArrayList<>();
    ReadOptions options = DEFAULTS.withSizeCheck((vertices, edges) -> checked.add(edges));
    assertThat(read("g.hgr", row, options).graph().isExpanded()).isFalse();
    assertThat(checked).endsWith(100_000L).allMatch(edges -> edges <= 100_000);
    assertThatThrownBy(() -> read("g.hgr", row, options.withComplement(true)))
        .hasMessageContaining("too many edges to take the complement");
  }

  private static Map<String, String> routes(String cliques) {
    return Map.of(
        "conflict_graph.txt", "4 4\n1 2\n1 3\n2 3\n3 4\n",
        "node_weights.txt", "1 4\n2 6\n3 5\n4 7\n",
        "cliques.txt", cliques);
  }

  @Test
  void aRoutingInstanceOfManyEdgesCanStillBeReduced() throws IOException {
    int n = 2_100;
    StringBuilder edges = new StringBuilder(n + " " + n * (n - 1) / 2 + "\n");
    StringBuilder weights = new StringBuilder();
    StringBuilder clique = new StringBuilder();
    for (int v = 1; v <= n; v++) {
      for (int u = v + 1; u <= n; u++) {
        edges.append(v).append(' ').append(u).append('\n');
      }
      weights.append(v).append(" 1\n");
      clique.append(v).append(' ');
    }
    Files.writeString(folder.resolve("conflict_graph.txt"), edges);
    Files.writeString(folder.resolve("node_weights.txt"), weights);
    Files.writeString(folder.resolve("cliques.txt"), clique);

    GraphFile file = GraphFiles.read(folder, w -> {});

    assertThat(file.graph().cliques().count()).isEqualTo(1);
    assertThat(file.graph().isExpanded()).isTrue();
  }

  @Test
  void aRoutingInstanceKeepsItsCliquesAndTheEdgesThatTheyLeave() throws IOException {
    Map<String, String> files = routes("4\n3 1 2\n");
    Path unpacked = Files.createDirectory(folder.resolve("r"));
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(unpacked.resolve(file.getKey()), file.getValue());
    }
    for (Path path : List.of(unpacked, Files.write(folder.resolve("t"), Archives.tar(files)))) {
      GraphFile file = GraphFiles.read(path, w -> {});
      assertThat(GraphFormatsTest.describe(file)).isEqualTo("1=4 2=6 3=5 4=7 / 1-2 1-3 2-3 3-4");
      assertThat(file.graph().cliques().members(0)).containsExactly(0, 1, 2);
      assertThat(file.rowNames()).containsExactly("cliques.txt:2");
    }
  }

  @Test
  void aListedCliqueThatIsNoneIsRefused() throws IOException {
    Path archive = Files.write(folder.resolve("z"), Archives.zip(routes("1 2\n2 3 4\n")));
    assertThatThrownBy(() -> GraphFiles.read(archive, w -> {}))
        .hasMessageContaining("cliques.txt: line 2: vertices 2 and 4 are not adjacent");
  }

  @Test
  void aFolderListsFilesOfRowsAndTakesNoneForWeights() throws IOException {
    Files.writeString(folder.resolve("a.lp"), LP);
    Files.writeString(folder.resolve("b.hgr"), "1 3\n1 2 3\n");
    Files.writeString(folder.resolve("costs.csv"), "id,weight,items\n1,2,a b\n2,3,a\n");
    List<String> warnings = new ArrayList<>();
    List<Long> edges = new ArrayList<>();
    for (GraphSource source : GraphSource.in(folder, DEFAULTS)) {
      edges.add(source.read(warnings::add).graph().edgeCount());
    }
    assertThat(edges).containsExactly(1L, 3L, 1L);
    assertThat(warnings).isEmpty();
  }

  @Test
  void anArchiveOfOneGraphStaysThatGraphBesideAModel() throws IOException {
    Path archive =
        Files.write(folder.resolve("z"), Archives.zip(Map.of("g.lp", LP, "g.graph", "1 0\n\n")));
    assertThat(GraphFiles.read(archive, w -> {}).readAs()).contains("metis");
  }

  @Test
  void theLastFormatThatIsNamedCounts() {
    ReadOptions rows = DEFAULTS.withFormatNamed("mtx").withFormatNamed("HGR");
    assertThat(rows.format()).isEmpty();
    assertThat(rows.formatName()).contains("hmetis");
    assertThat(rows.withFormat(GraphFormat.CSV).formatName()).contains("csv");
    assertThatThrownBy(() -> DEFAULTS.withFormatNamed("x"))
        .hasMessageContainingAll("metis, ", "set-packing");
  }
}
