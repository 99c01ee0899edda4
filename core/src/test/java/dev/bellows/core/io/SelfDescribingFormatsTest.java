package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formats that say what they hold. In the tables, ^ stands for a line end, and ' in JSON for ". */
class SelfDescribingFormatsTest {
  private final List<String> warnings = new ArrayList<>();
  private ReadOptions options = ReadOptions.defaults();
  @TempDir Path folder;

  private String read(String text) throws IOException {
    byte[] bytes = text.replace('^', '\n').replace('\'', '"').getBytes(UTF_8);
    return GraphFormatsTest.describe(
        GraphFiles.read(new ByteArrayInputStream(bytes), "g", options, warnings::add));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          :Bd~~~^ | 0 1 2 / 0-1 1-2 |
          {'elements': [{'data': {'id': 'e', 'source': 'a', 'target': 'b', 'weight': 9}}, {'data': {'id': 'a', 'weight': 2}}, {'data': {'id': 'b', 'weight': 3}}]} | a=2 b=3 / a-b |
          [{'data': {'id': 'a', 'source': 'x', 'target': 'y'}, 'group': 'nodes'}, {'data': {'id': 'b'}, 'position': {'x': 1}}, {'group': 'edges', 'data': {'source': 'a', 'target': 'b', 'weight': 9}}] | a b / a-b |
          {'nodes': [{'id': 1}, {'id': 0}, {'id': 2}], 'links': [{'source': {'id': 0, 'index': 1}, 'target': {'id': 2, 'index': 2}}]} | 0 1 2 / 0-2 |
          {'nodes': [{}, {}, {}], 'links': [{'source': {'index': 2}, 'target': {'index': 1}}]} | 0 1 2 / 1-2 |
          {'nodes': [{'id': 'a', 'px': 1, 'weight': 1}, {'id': 'b', 'weight': 1}], 'links': [{'source': {'id': 'a'}, 'target': {'id': 'b'}}]} | a b / a-b | degree
          {'nodes': [{'id': 1}, {'id': 2}, {'id': 3}], 'links': [{'source': 0, 'target': 2}]} | 1 2 3 / 1-3 | places
          {'nodes': [{'id': 1}, {'id': 2}, {'id': 3}], 'links': [{'source': 1, 'target': 2}]} | 1 2 3 / 1-2 | places
          {'nodes': [{'id': 2}, {'id': 0}, {'id': 1}], 'links': [{'source': 2, 'target': 0}, {'source': 0, 'target': 1}]} | 0 1 2 / 0-1 0-2 |
          {'nodes': [{'id': '1'}, {'id': '2'}, {'id': '3'}], 'links': [{'source': '1', 'target': '2'}]} | 1 2 3 / 1-2 |
          p edge 2 1^d 2 L2^v 1 7^v 2 9^x MINLENGTH 0^n 1 4^n 2 5^e 1 2^ | 1=4 2=5 / 1-2 | skipped 4
          p edge 2 1^d 1 1^d 2 1^v 1 7^v 2 9^e 1 2^ | 1=7 2=9 / 1-2 | skipped 2
          p edge 3 1^e 1 2^^a best set is^1 3^end | 1 2 3 / 1-2 | line 4
          p tw 3 1^1 2^optimum 2^ | 1 2 3 / 1-2 | line 3
          %%MatrixMarket matrix array real symmetric^3 3^0.0D+00^0.1d+01^0.0Q0^0^0.5-100^0.0+000^ | 1 2 3 / 1-2 2-3 |
          <graphml><graph><node id='a'/><edge source='a' target='x'><graph><node id='x'/><node id='y'/></graph></edge></graph></graphml> | a x y / a-x |
          """)
  void reads(String text, String graph, @Nullable String warning) throws IOException {
    assertThat(read(text)).isEqualTo(graph);
    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(String.join(" ", warnings)).contains(warning);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          :Bd~~A^ | beyond its 3
          p edge 3 2^e 1 2^the best is 2^e 2 3^ | line 3: 'the' starts no known line
          p edge 3 1^e 1 2^the best is 2^e 2 1^ | line 3: 'the' starts no known line
          <gexf version='1.3'><graph/></gexf> | GEXF, which cannot be read; Gephi
          <graph label='g'><node id='1'/></graph> | XGMML
          <?xml version='1.0'?><gxl/> | GXL
          <pathway name='p'/> | KGML
          {'graph': {'nodes': {'a': {}}, 'edges': []}} | JSON Graph Format
          {'graph': {}, 'nodes': [{'id': 0}], 'adjacency': [[]]} | node_link_data
          [{'CXVersion': '2.0'}, {'nodes': []}] | CX
          {'id': 1, 'outE': {}}^{'id': 2}^ | GraphSON
          [{'name': 'a'}, {'name': 'b'}] | no node-link graph
          [{'source': 'a', 'target': 'b'}] | CSV
          """)
  void refuses(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<graphml><key id='k' for='node' attr.name='name'/><graph><node id='p'><data key='k'>Ann</data></node><node id='q'><data key='k'>Bob</data></node></graph></graphml>",
        "graph [ node [ id 0 name 'Ann' label 'p' ] node [ id 1 label 'q' name 'Bob' ] ]",
        "{'nodes': [{'id': 'p', 'name': 'Ann'}, {'id': 'q', 'name': 'Bob'}], 'links': []}"
      })
  void weightsGoByIdsOrByNames(String text) throws IOException {
    Path weights = folder.resolve("w");
    options = options.withWeights(weights);
    for (String table : List.of("name,weight\nBob,3\nAnn,2\n", "q 3\np 2\n")) {
      Files.writeString(weights, table);
      assertThat(read(text)).isEqualTo("p=2 q=3 /");
    }
    Files.writeString(weights, "Ann,2\nBo,3\n");
    assertThatThrownBy(() -> read(text)).hasMessageContaining("no vertex 'Bo'");
  }

  @Test
  void weightsThatFitIdsAndNamesGoByIdsWithAWarning() throws IOException {
    options = options.withWeights(Files.writeString(folder.resolve("w"), "a 2\nb 3\n"));
    assertThat(read("{'nodes': [{'id': 'a', 'name': 'b'}, {'id': 'b', 'name': 'a'}], 'links': []}"))
        .isEqualTo("a=2 b=3 /");
    assertThat(warnings).singleElement().asString().contains("names");
  }
}
