package dev.bellows.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as other tools write them. In the tables, a tilde stands for a line end. */
class ToolFilesTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private GraphFile read(String text, ReadOptions options) throws IOException {
    return GraphFiles.read(
        new ByteArrayInputStream(text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)),
        "g",
        options,
        warnings::add);
  }

  private String describe(String text, ReadOptions options) throws IOException {
    return GraphFormatsTest.describe(read(text, options));
  }

  private ReadOptions weights(String text) throws IOException {
    return DEFAULTS.withWeights(Files.writeString(folder.resolve("w"), text.replace('~', '\n')));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          (0, 0) (0, 1) {}~(0, 1) (1, 1) {'a': 1}~        | (0, 0) (0, 1) (1, 1) / (0, 0)-(0, 1) (0, 1)-(1, 1)
          (0, 0),(0, 1)~(0, 1),(1, 1)~                    | (0, 0) (0, 1) (1, 1) / (0, 0)-(0, 1) (0, 1)-(1, 1)
          ,source,target~0,5,6~1,6,7~                     | 5 6 7 / 5-6 6-7
          ,p,q~0,5,6~1,6,7~                               | 5 6 7 / 5-6 6-7
          "","V1","V2"~"1",5,6~"2",6,7~                   | 5 6 7 / 5-6 6-7
          "from" "to"~"1" 5 6~"2" 6 7~                    | 5 6 7 / 5-6 6-7
          Conflicts,,~,,~,From,To~,a,b~,,~,b,c~           | a b c / a-b b-c
          ,a,b,c~a,0,1,0~b,1,0,1~c,0,1,0~                 | a b c / a-b b-c
          ,A,B,C~a,0,1,0~b,1,0,1~c,0,1,0~                 | a b c / a-b b-c
          0,4,0.5~1,4,1.5~2,5,0.5~3,5,2.5~4,5,1.0~        | 0 1 2 3 4 5 / 0-4 1-4 2-5 3-5 4-5
          source,target~s,t~1,2~2,s~                      | 1 2 s t / 1-2 2-s s-t
          0 5 1 0 1~0 6 1 1 0~0 7 0 0 1~0 8 1 1 1~        | 0 5 6 7 8 / 0-5 0-6 0-7 0-8
          0.0e+00 1.0e+00 0.0e+00~1.0e+00 0 1~0 1 0~      | 1 2 3 / 1-2 2-3
          %%MatrixMarket matrix array real symmetric~3 3~0~1~0~0~1~0~ | 1 2 3 / 1-2 2-3
          a b c d~b c~c~d~                                | a b c d / a-b a-c a-d b-c
          graph [ node [ id 7 label "a" weight 2 ] node [ id 1 label "b" weight 3 ] edge [ source 1 target 7 ] ] | a=2 b=3 / a-b
          {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]} | a b / a-b
          {"edges": [{"source": [0, 1], "target": 5}], "nodes": [{"id": 5, "weight": 2}, {"id": [0, 1], "weight": 1}]} | 5=2 (0, 1) / 5-(0, 1)
          DQc~                                            | 0 1 2 3 4 / 0-2 0-4 1-3 3-4
          :Fa@x^~                                         | 0 1 2 3 4 5 6 / 0-1 0-2 1-2 5-6
          """)
  void readsWithoutAFlag(String text, String graph) throws IOException {
    assertThat(describe(text, DEFAULTS)).isEqualTo(graph);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0,5,6~1,6,7~2,7,9~3,5,9~4,5,7~5,6,9~            | --columns 2,3
          0,a,b~1,b,c~2,c,d~                              | --columns 2,3
          0,0.5,1.5~1,1.5,2.5~2,0.5,3.5~                  | --columns 2,3
          0,1.0,2.0~1,1.0,3.0~2,2.0,4.0~                  | --columns 2,3
          1,1,1.5~2,1.5,2~3,1,2.5~4,2.5,7~5,3,1~          | --columns 2,3
          source,target,weight~(id),(id),kg~1,2,3~2,3,4~  | line 2: this row has words
          ,from,to~unit,id,id~0,1,2~1,2,3~                | line 2: this row has words
          New Town 1 New Town 2~New Town 2 New Town 3~    | quote names
          New York Los Angeles~Los Angeles Rome~          | quote names
          DQd~                                            | no graph6
          ,a,b,c,d~a,0,1,0,0~b,1,0,n/a,0~c,0,1,0,1~d,0,0,1,0~ | line 3: looks like a matrix, but the entry 'n/a'
          ,a,b,c,d~a,0,1,0,0~b,1,0,1,0~c,0,1,0,1~d,0,0,1,0~Total,1,2,2,1~ | matrix of 4 columns
          ,e 1,e 2,e 3,e 4,e 5~a,1,1,0,0,0~b,1,0,1,0,0~c,0,1,1,1,0~ | matrix of 5 columns
          ,\u0433,\u0434,\u0435~\u0430,0,1,0~\u0431,1,0,1~\u0432,0,1,0~ | different labels
          {"nodes": []}                                   | no node-link graph
          {"nodes": [], "links": []} {}                   | just one
          graph [ node [ id 1 ] edge [ source 1 target 2 ] ] | '2'
          """)
  void refusesWithWhatSettlesItAndNoFlagThatMisreads(String text, String cause) {
    assertThatThrownBy(() -> read(text, DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("--format edge-list");
  }

  @Test
  void columnsSettleARowThatCouldStartWithItsNumber() throws IOException {
    assertThat(describe("0,a,b~1,b,c~2,c,d~", DEFAULTS.withColumns("2", "3")))
        .isEqualTo("a b c d / a-b b-c c-d");
  }

  @ParameterizedTest
  @ValueSource(strings = {"graph [ ", "{\"graph\": "})
  void nestingIsLimited(String start) {
    assertThatThrownBy(
            () -> read(start + (start.startsWith("{") ? "[" : "a [ ").repeat(100_000), DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("deep");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,\"1,200.5\"~b,3~",
        "a;1.200,5~b;3~",
        "name,cost~a,1200.5~b,3~Total,1203.5~",
        ",name,cost~0,a,1200.5~1,b,3~",
        "Prices,,~,,~,Name,Weight~,a,1200.5~,,~,b,3~,Total,\"1,203.5\"~"
      })
  void readsWeightsAsSpreadsheetsWriteThem(String table) throws IOException {
    assertThat(describe("from,to~a,b~", weights(table))).isEqualTo("a=1200.5 b=3 / a-b");
  }

  @Test
  void aVertexMayBeCalledTotal() throws IOException {
    assertThat(describe("from,to~a,Total~", weights("a,2~Total,2~")))
        .isEqualTo("a=2 Total=2 / a-Total");
  }

  @Test
  void idsThatDifferInCaseGetAWarning() throws IOException {
    read("from,to~Ann,Bob~ann,Cy~", DEFAULTS);
    assertThat(warnings).singleElement().asString().contains("'Ann'", "'ann'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "graph [ node [ id 1 profit 4 ] ]",
        "{\"nodes\": [{\"id\": 1, \"profit\": 4}], \"links\": []}",
        "<graphml><key id='p' for='node' attr.name='profit' attr.type='long'/><graph><node id='1'><data key='p'>4</data></node></graph></graphml>"
      })
  void anotherAttributeIsNamedOrUsed(String text) throws IOException {
    assertThat(describe(text, DEFAULTS.withWeightAttribute("profit"))).isEqualTo("1=4 /");
    assertThat(warnings).isEmpty();
    assertThat(describe(text, DEFAULTS)).isEqualTo("1 /");
    assertThat(warnings).singleElement().asString().contains("profit", "--weight-attribute");
    assertThatThrownBy(() -> read(text, DEFAULTS.withWeightAttribute("cost")))
        .hasMessageContaining("cost");
  }

  @Test
  void storedZerosAreEdgesWithAWarningOrSkipped() throws IOException {
    String matrix = "%%MatrixMarket matrix coordinate real symmetric~3 3 2~2 1 0.0e0~3 2 1~";
    assertThat(describe(matrix, DEFAULTS.withZeroEntriesSkipped(true))).isEqualTo("1 2 3 / 2-3");
    assertThat(warnings).isEmpty();
    assertThat(describe(matrix, DEFAULTS)).isEqualTo("1 2 3 / 1-2 2-3");
    assertThat(warnings).singleElement().asString().contains("--zero-entries skip");
  }

  @Test
  void doublesAreRoundedFinelyButWholeNumbersThatOverflowAreRefused() throws IOException {
    GraphFile file = read("from,to~a,b~", weights("a 0.00012345678901234567~b 812.3456789012345~"));
    assertThat(file.scale().isRounded()).isTrue();
    assertThat(file.scale().valueOf(file.graph().weight(0)))
        .isEqualByComparingTo("0.0001234567890123");
    assertThat(warnings).singleElement().asString().contains("rounded");
    assertThatThrownBy(() -> read("2 1 10~9223372036854775807 2~2 1~", DEFAULTS))
        .isInstanceOf(BadInputException.class);
  }
}
