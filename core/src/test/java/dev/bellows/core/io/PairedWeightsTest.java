package dev.bellows.core.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.BadInputException;
import dev.bellows.core.testing.Archives;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Graphs and files of weights that come together. */
class PairedWeightsTest {
  private static final String EDGES = "# Nodes: 5 Edges: 4\n1 2\n2 3\n3 4\n4 5\n";
  private static final String WEIGHTS = "1 1\n2 20\n3 1\n4 10\n5 2\n";
  private static final Map<String, String> CONTENTS =
      Map.of(
          "edges",
          EDGES,
          "csv",
          "source,target\n1,2\n2,3\n3,4\n4,5\n",
          "weights",
          WEIGHTS,
          "column",
          "1\n20\n1\n10\n2\n",
          "headed",
          "id,weight\n" + WEIGHTS.replace(' ', ','),
          "wide",
          "Id,Label,Weight\n" + WEIGHTS.replace(" ", ",x,"),
          "costs",
          "id,cost\n" + WEIGHTS.replace(' ', ','),
          "decimals",
          WEIGHTS.replace("10", "10.5"),
          "metis",
          "5 4 10\n9 2\n9 1 3\n9 2 4\n9 3 5\n9 4\n",
          "star",
          "# Nodes: 5 Edges: 4\n1 2\n1 3\n1 4\n1 5\n");

  @TempDir Path folder;
  private ReadOptions options = ReadOptions.defaults();

  /** Takes pairs such as {@code g.txt=edges}. */
  private List<String> zipped(String files) throws IOException {
    return zipped(contents(files));
  }

  private List<String> zipped(Map<String, String> files) throws IOException {
    return outcomes(GraphSource.in(Files.write(folder.resolve("z"), Archives.zip(files)), options));
  }

  private static Map<String, String> contents(String files) {
    Map<String, String> contents = new TreeMap<>();
    for (String file : files.split(" +", -1)) {
      contents.put(file.split("=", -1)[0], CONTENTS.get(file.split("=", -1)[1]));
    }
    return contents;
  }

  /** Returns each graph's total weight and warnings, or its refusal. */
  private List<String> outcomes(List<GraphSource> sources) throws IOException {
    List<String> outcomes = new ArrayList<>();
    for (GraphSource source : sources) {
      List<String> warnings = new ArrayList<>();
      try {
        GraphFile file = source.read(warnings::add);
        outcomes.add(file.weightOf(file.graph().verticesOutside(new BitSet())) + " " + warnings);
      } catch (BadInputException e) {
        outcomes.add("refused " + e.getMessage());
      }
    }
    return outcomes;
  }

  @ParameterizedTest
  @CsvSource({
    "g.edges=edges g.weights=weights",
    "g.txt=edges g.txt.weights=column",
    "g.txt=edges g_weights.txt=weights",
    "g.txt=edges w.txt=column",
    "graph1.txt=edges nodeWeights1.txt=weights",
    "edges.csv=csv weights.csv=headed",
    "edges.csv=csv nodes.csv=wide",
    "edges.csv=csv nodes.csv=costs weights.csv=headed",
    "karate.edges=edges node_weights.txt=weights",
    "roads.csv=csv cities.csv=headed"
  })
  void aPairIsOneWeightedGraphInAnArchiveInAFolderAndAsPaths(String files) throws IOException {
    Path loose = Files.createDirectory(folder.resolve("loose"));
    List<Path> paths = new ArrayList<>();
    for (Map.Entry<String, String> file : contents(files).entrySet()) {
      paths.add(Files.writeString(loose.resolve(file.getKey()), file.getValue()));
    }
    for (List<String> outcomes :
        List.of(
            zipped(files),
            outcomes(GraphSource.in(loose, options)),
            outcomes(GraphSource.in(paths, options)))) {
      assertThat(outcomes)
          .singleElement()
          .asString()
          .startsWith("34 ")
          .contains("took the weights");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.edges=edges a.weights=weights b.edges=edges b.weights=decimals",
    "a_edges.csv=csv a_nodes.csv=headed b_edges.csv=csv weights_b.txt=decimals",
    "a/edges.csv=csv a/weights.csv=headed b/x.txt=edges b/weights.txt=decimals",
    "graphs/a.txt=edges graphs/b.txt=edges weights/a.txt=weights weights/b.txt=decimals"
  })
  void eachOfSeveralGraphsGetsItsOwn(String files) throws IOException {
    assertThat(zipped(files))
        .extracting(outcome -> outcome.split(" ", -1)[0])
        .containsExactly("34", "34.5");
  }

  @ParameterizedTest
  @CsvSource({
    "a.txt=edges b.txt=edges weights.txt=weights, call its file of weights",
    "a.txt=edges b_weights.txt=weights, a.weights",
    "a.txt=edges b.weights=star, a.weights",
    "a.txt=edges a.weights=weights a_weights.txt=decimals, a.weights or ",
    "a.txt=edges b.txt=decimals, not clear",
    "a.txt=edges costs.txt=weights, not clear",
    "edges.csv=csv nodes.csv=costs, --weight-attribute",
    "g.graph=metis g.weights=weights, has weights of its own",
    "g.edges=edges g_weights.txt=star, has a second weight",
    "weights.csv=headed, no graph came with it"
  })
  void whatIsNotClearIsRefused(String files, String advice) throws IOException {
    assertThat(zipped(files))
        .isNotEmpty()
        .allSatisfy(outcome -> assertThat(outcome).startsWith("refused").contains(advice));
  }

  @Test
  void optionsSettleIt() throws IOException {
    options = ReadOptions.defaults().withWeightAttribute("cost");
    assertThat(zipped("edges.csv=csv nodes.csv=costs"))
        .singleElement()
        .asString()
        .startsWith("34 ");
    options = ReadOptions.defaults().withWeights(long[]::new);
    assertThat(zipped("a.txt=edges b_weights.txt=weights"))
        .singleElement()
        .asString()
        .startsWith("0 ")
        .contains("not those of");
  }

  @Test
  void aGraphThatDoesWithoutSaysSo() throws IOException {
    assertThat(zipped("a.txt=edges a.weights=weights b.txt=edges").get(1))
        .startsWith("5 ")
        .contains("every vertex weighs 1");
    assertThat(zipped("a.txt=edges a.weights=weights weights.csv=headed").get(0))
        .containsPattern("from .*a.weights, and not from .*weights.csv");
    assertThat(zipped("a.graph=metis weights.txt=weights b.graph=metis"))
        .hasSize(2)
        .allMatch(outcome -> outcome.startsWith("45 ") && outcome.contains("keeps its own"));
    assertThat(zipped(Map.of("a.txt", EDGES, "b.txt", EDGES, "c.weights", "x 1\n")))
        .hasSize(2)
        .allMatch(outcome -> outcome.startsWith("5 ") && outcome.contains("c.weights"));
    for (String other : List.of("nodes.csv", "times.txt", "weights.json")) {
      String text = other.equals("nodes.csv") ? "id,label\n1,a\n2,b\n" : "a 1.5\nb 2.5\n";
      assertThat(zipped(Map.of("edges.txt", EDGES, other, text)))
          .singleElement()
          .asString()
          .startsWith("5 ")
          .contains("every vertex weighs 1", other);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.txt=edges b.txt=edges",
    "a.txt=edges a_weighted.txt=edges",
    "5_nodes.txt=edges other.txt=star",
    "with_weights.txt=metis no_weights.txt=edges",
    "weights.graph=metis edge_weights.csv=csv"
  })
  void graphsStayGraphsWhateverTheirNames(String files) throws IOException {
    assertThat(zipped(files)).hasSize(2).allMatch(outcome -> outcome.matches("4?5 \\[]"));
  }
}
