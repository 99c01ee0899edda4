package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables, a tilde stands for a line end. */
class GraphFormatsTest {
  private static final String GRAPHML = "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>";
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private GraphFile read(byte[] bytes, ReadOptions options) throws IOException {
    return GraphFiles.read(new ByteArrayInputStream(bytes), "g", options, warnings::add);
  }

  private GraphFile read(String text, ReadOptions options) throws IOException {
    return read(text.replace('~', '\n').getBytes(UTF_8), options);
  }

  private String describe(String text, ReadOptions options) throws IOException {
    return describe(read(text, options));
  }

  /** Lists the vertices, with weights other than 1, and then the edges. */
  static String describe(GraphFile file) {
    List<String> vertices = new ArrayList<>();
    List<String> edges = new ArrayList<>();
    Graph graph = file.graph();
    for (int v = 0; v < graph.vertexCount(); v++) {
      String weight = file.scale().valueOf(graph.weight(v)).toPlainString();
      vertices.add(file.idOf(v) + (weight.equals("1") ? "" : "=" + weight));
      for (int u : graph.neighbors(v)) {
        if (v < u) {
          edges.add(file.idOf(v) + "-" + file.idOf(u));
        }
      }
    }
    return (String.join(" ", vertices) + " / " + String.join(" ", edges)).strip();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2 1 10~0.25 2~1e2 1~                        | 1=0.25 2=100 / 1-2
          5 5~2 5~1 3~2 4~3 5~1 4~                    | 1 2 3 4 5 / 1-2 1-5 2-3 3-4 4-5
          3 3 10~7 2 3~8 1 3~9 1 2~                   | 1=7 2=8 3=9 / 1-2 1-3 2-3
          `# Nodes: 3 Edges: 3~3 3~2 3~1 3~1 2~`      | 1 2 3 / 1-2 1-3 2-3
          c x~p col 3 1~e 1 2~v 3 5~v 1 2~v 2 1~      | 1=2 2 3=5 / 1-2
          p edge 2 2~e 1 2~e 2 1~                     | 1 2 / 1-2
          p edge 2 1~e 1 2~e 2 1~                     | 1 2 / 1-2
          p ds 3 1~c x~3 1~                           | 1 2 3 / 1-3
          1 2~                                        | 1 2 / 1-2
          0 1~1 2~                                    | 0 1 2 / 0-1 1-2
          1 2~2 3~1 3~                                | 1 2 3 / 1-2 1-3 2-3
          1 2 10~2 3 11~                              | 1 2 3 / 1-2 2-3
          1 2 0,5~2 3 1,5 # note~                     | 1 2 3 / 1-2 2-3
          1 2 {'a': 1, 'b': 2}~2 3 {}~                | 1 2 3 / 1-2 2-3
          10 9~9 12345678901234567890~-2 007~7 9~     | -2 7 007 9 10 12345678901234567890 / -2-007 7-9 9-10 9-12345678901234567890
          5000000009 5000000001~5000000001 5000000002~ | 5000000001 5000000002 5000000009 / 5000000001-5000000002 5000000001-5000000009
          4 1~1 2 0.5~                                | 1 2 3 4 / 1-2
          c a~a b~                                    | c a b / c-a a-b
          p q~q r~                                    | p q r / p-q q-r
          n1 n2~n3 n4~                                | n1 n2 n3 n4 / n1-n2 n3-n4
          % bip unweighted~% 2 2 2~1 1~2 1~           | L1 L2 R1 R2 / L1-R1 L2-R1
          % sym positive~3 2 5~2 1~                   | 1 2 3 / 1-2 2-3
          Source,Target~a,b~                          | a b / a-b
          id,to,w,from~9,b,1,a~                       | a b / a-b
          x;y~1;2~                                    | 1 2 / 1-2
          x,y,cost~a,b,1~                             | a b / a-b
          sep=;~a,1;b~b;c~                            | a,1 b c / a,1-b b-c
          1;2;0,5~2;3;1,5~                            | 1 2 3 / 1-2 2-3
          1, 2,,~,,,~2, 3 # note~                     | 1 2 3 / 1-2 2-3
          "a, ""A""\",b c,"x~y"~b c,d,z~              | a, "A" b c d / a, "A"-b c b c-d
          New York\tRome~Rome\tSan Jose~              | New York Rome San Jose / New York-Rome Rome-San Jose
          `\tsource\ttarget~0\ta\tb~`                 | a b / a-b
          %%MatrixMarket matrix coordinate complex hermitian~3 3 1~2 1 0 1~ | 1 2 3 / 1-2
          """)
  void readsWithoutFlagsOrWarnings(String text, String expected) throws IOException {
    assertThat(describe(text, DEFAULTS.withStrict(true))).isEqualTo(expected);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          5 5~2 5~1 3~2 4~                    | ends after 3 of the 5 vertex lines
          5 5~2 5~1 3~2 4~3 9~1 4~            | neighbour 9 is out of range
          5 5~2 5~2 4~3 5~1 4~                | if it is an edge list, give --format
          5 6~2 5~1 3~2 4~3 5~1 4~            | promises 6 edges
          3 3~1 2~2 3~1 3~                    | could be METIS with faulty edges
          4 4~3 4~2 3~1 2~4 1~                | could be METIS with faulty edges
          4 3~1 2~2 3~2 4~                    | give --header if it is the size
          3 9~1 2~2 3~1 3~                    | seems to promise 3 vertices and 9 edges
          4 3~1 2 0.5~2 3 0.5~                | promises 3 edges, but the file lists 2
          ann,bob~cy,dan~                     | give --header to skip it
          from,to~to,x~                       | is a vertex further down
          source,target~                      | lists no edges
          1 2~2 3~3 4~4 5~5                   | line 5: an edge needs two vertices
          1,2,5~2,3                           | looks truncated
          1 2~2 1~2 3~3 2~3 4                 | looks truncated
          a,b~b,c,d~                          | line 2: the line has 3 values
          a,b~,b~                             | line 2: a vertex id is empty
          a,b~b,"c~                           | line 2: a quote is never closed
          1,2~2\u00a0,3~                      | no-break space
          New York Rome~Rome San Jose~        | quote names that hold spaces
          `# Nodes: 3 Edges: 3~0 1~1 2~`      | promises 3 edges, but the file lists 2
          % sym unweighted~% 2 3 3~1 2~       | looks truncated
          % sym unweighted~% 1 3 3~1 4~       | the file has vertex 4
          c a~c b~                            | ends before its 'p' line
          e 1 2~e 2 3~                        | must come before this one
          p edge 3 2~e 1 2~                   | promises 2 edges, but the file lists 1
          p edge 3 1~e 1 2~n 1 5~             | after the weights of 1 of its 3
          p edge 2 0~n 1 5~n 1 6~             | two different weights
          p edge 3 1~e 0 2~                   | line 2: vertex 0 is out of range
          p edge 2000000000 0~                | too large
          p cnf 3 1~1 2 0~                    | 'p cnf'
          p tw 3 1~1~                         | line 2: a vertex is missing
          %%MatrixMarket matrix coordinate real general~2 3 0~      | is square
          %%MatrixMarket matrix coordinate real general~2 2 1~1 2   | value is missing
          %%MatrixMarket matrix coordinate real general~2 2 2~1 2 1~ | truncated
          <graphml><graph><node id='a'/>                            | damaged or truncated
          <graphml><graph><node id='a'/><node id='a'/></graph></graphml> | two nodes have the id 'a'
          <graphml><graph><edge source='a' target='b'/></graph></graphml> | which no node has
          <graphml><graph/><graph/></graphml>                       | a second graph
          <html><body/></html>                                      | not GraphML
          graph G {~a -- b~}~                                       | DOT
          PK\003\004abc                                             | archive is damaged
          1 2~\000\001\002~                                         | binary
          """)
  void refusesWithTheCause(String text, String cause) {
    assertThatThrownBy(() -> read(text, DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("g: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 2~2 2~2 3~                  | 2 | dropped 1 self-loop
          1 2~2 3~1 2~                  | 3 | dropped 1 repeated edge
          p tw 3 3~1 2~2 3~2 1~         | 4 | dropped 1 repeated edge
          1 2~2 1~1 3~2 3~3 2~          | 3 | added the other direction of 1 one-sided edge
          3 2 10~1 2~1 1 2 3~1 2~       | 3 | dropped 1 self-loop
          3 2 10~1 2~1 1 3 3~1 2~       | 3 | dropped 1 repeated neighbour
          3 2 10~1 2~% note~1 1~1 2~    | 5 | added the other direction of 1 one-sided edge
          """)
  void aFaultIsMendedOrUnderStrictRefusedWithItsLine(String text, int line, String warning)
      throws IOException {
    assertThat(describe(text, DEFAULTS)).matches("1 2 3 / 1-2 (1-3 )?2-3");
    assertThat(warnings).containsExactly("g: " + warning);
    assertThatThrownBy(() -> read(text, DEFAULTS.withStrict(true)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("g: line " + line + ": ")
        .hasMessageContaining("--strict");
  }

  @Test
  void flagsSettleWhatTheContentLeavesOpen() throws IOException {
    String sized = "4 2~1 2~2 3~";
    assertThat(describe(sized, DEFAULTS.withHeaderRow(true))).isEqualTo("1 2 3 4 / 1-2 2-3");
    assertThat(describe(sized, DEFAULTS.withHeaderRow(false))).isEqualTo("1 2 3 4 / 1-2 2-3 2-4");
    assertThat(describe("a,b~c,d~", DEFAULTS.withHeaderRow(true))).isEqualTo("c d / c-d");
    assertThat(describe("2 1~", DEFAULTS.withFormat(GraphFormat.named("edgelist"))))
        .isEqualTo("1 2 / 1-2");
    assertThatThrownBy(() -> GraphFormat.named("dot")).hasMessageContaining("matrix-market");
  }

  @Test
  void aSizeLineThatCannotBeAnEdgeIsReported() throws IOException {
    assertThat(read("5 7~0 1~0 2~0 3~1 2~1 3~2 3~3 4~", DEFAULTS).graph().edgeCount()).isEqualTo(7);
    assertThat(warnings).containsExactly("g: took line 1 for the size: 5 vertices and 7 edges");
  }

  @Test
  void linesFarFromTheStartCanDecideTheFormat() throws IOException {
    int n = 40_000;
    StringBuilder descending = new StringBuilder();
    StringBuilder squares = new StringBuilder(n + " " + n + "~");
    for (int v = 0; v < n; v++) {
      descending.append(n + 1 - v).append(' ').append(n - v - (n - v) / 3).append('~');
      int first = (v + n / 2) % n / 2 * 2 + 1;
      squares.append(first).append(' ').append(first + 1).append('~');
    }
    assertThat(read(descending.toString(), DEFAULTS).graph().vertexCount()).isEqualTo(n + 1);
    assertThat(read(squares.toString(), DEFAULTS).graph().neighbors(0))
        .containsExactly(n / 2, n / 2 + 1);
    assertThatThrownBy(() -> read(squares.substring(0, 100_000), DEFAULTS))
        .hasMessageContaining("vertex lines");
  }

  @Test
  void namesThatAreNotUtf8StayApart() throws IOException {
    GraphFile file = read("\u00e4,x\nx,\u00f6\n".getBytes(ISO_8859_1), DEFAULTS);
    assertThat(describe(file)).isEqualTo("\u00e4 x \u00f6 / \u00e4-x x-\u00f6");
    assertThat(warnings).singleElement().asString().contains("Latin-1");
  }

  @Test
  void graphMlHasDefaultsEncodingsAndAnyOrder() throws IOException {
    String xml =
        "<?xml version='1.0' encoding='ISO-8859-1'?>"
            + GRAPHML
            + "<key id='e' for='edge' attr.name='weight'/>"
            + "<key id='w' for='node' attr.name='weight' attr.type='string'><default>2.5</default></key>"
            + "<graph><edge source='b&amp;' target='\u00e4'><data key='e'>9</data></edge>"
            + "<node id='b&amp;'/><node id='\u00e4'><data key='w'> 7 </data></node></graph></graphml>";
    assertThat(describe(read(xml.getBytes(ISO_8859_1), DEFAULTS)))
        .isEqualTo("b&=2.5 \u00e4=7 / b&-\u00e4");
  }

  @Test
  void graphMlOpensNoOtherFile() throws IOException {
    Path dtd = Files.writeString(folder.resolve("g.dtd"), "<!ENTITY x '5'>");
    Path five = Files.writeString(folder.resolve("five"), "5");
    String body =
        GRAPHML
            + "<key id='weight'/><graph><node id='a'><data key='weight'>&x;</data></node></graph></graphml>";
    for (String doctype :
        List.of(
            "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>",
            "<!DOCTYPE graphml [<!ENTITY x SYSTEM '" + five.toUri() + "'>]>")) {
      assertThatThrownBy(() -> read(doctype + body, DEFAULTS))
          .isInstanceOf(BadInputException.class);
    }
    assertThatThrownBy(() -> read(GRAPHML + "<graph><node id='a'>".repeat(5_000), DEFAULTS))
        .hasMessageContaining("nested");
  }

  @Test
  void theComplementKeepsIdsAndWeightsAndMustFit() throws IOException {
    ReadOptions options = DEFAULTS.withComplement(true);
    assertThat(describe("a b~b c~", options.withWeights(n -> new long[] {4, 5, 6})))
        .isEqualTo("a=4 b=5 c=6 / a-c");
    assertThatThrownBy(() -> read("p edge 100000 0~", options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the complement, with 4999950000 edges, is too large");
  }

  @Test
  void aWeightsFileReplacesWeightsThatDoNotFit() throws IOException {
    String text = "2 1 10~1e30 2~1 1~";
    assertThatThrownBy(() -> read(text, DEFAULTS)).hasMessageContaining("--round-weights");
    assertThat(read(text, DEFAULTS.withRounding(true)).scale().isRounded()).isTrue();
    Path weights = Files.writeString(folder.resolve("w"), "0.5\n3\n");
    assertThat(describe(text, DEFAULTS.withWeights(weights))).isEqualTo("1=0.5 2=3 / 1-2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"9 1 10~", "p edge 9 1~", "1 2~3 4~5 6~", "p edge 4 0~"})
  void whatTheSizeCheckThrowsReachesTheCaller(String text) {
    IOException tooLarge = new IOException();
    SizeCheck check =
        (vertices, edges) -> {
          if (vertices > 4 || edges > 4) {
            throw tooLarge;
          }
        };
    assertThatThrownBy(() -> read(text, DEFAULTS.withComplement(true).withSizeCheck(check)))
        .isSameAs(tooLarge);
  }

  @Test
  void theSampleFilesHaveTheirExpectedSizes() throws IOException {
    Path samples = Path.of("../../shared/formats");
    assumeTrue(Files.isDirectory(samples));
    List<String> rows = Files.readAllLines(samples.resolve("expected.tsv"));
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split("\t", -1);
      Path file = samples.resolve(cells[0]);
      ReadOptions options =
          cells[1].startsWith("--weights ")
              ? DEFAULTS.withWeights(samples.resolve(cells[1].substring("--weights ".length())))
              : DEFAULTS.withComplement(cells[1].equals("--complement"));
      if (cells[4].equals("refuse")) {
        assertThatThrownBy(() -> GraphFiles.read(file, options, warnings::add), cells[0])
            .isInstanceOf(BadInputException.class);
      } else {
        Graph graph = GraphFiles.read(file, options, warnings::add).graph();
        assertThat(graph.vertexCount() + " " + graph.edgeCount())
            .as(cells[0])
            .isEqualTo(cells[2] + " " + cells[3]);
      }
    }
  }
}
