package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What is made of a table, and what is said of it. In the tables, a caret stands for a line end.
 */
class DialectsTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();

  private final List<String> warnings = new ArrayList<>();

  private GraphFile read(String name, String text, ReadOptions options) throws IOException {
    return GraphFiles.read(
        new ByteArrayInputStream(text.replace('^', '\n').getBytes(ISO_8859_1)),
        name,
        options,
        warnings::add);
  }

  private String describe(String text, ReadOptions options) throws IOException {
    return GraphFormatsTest.describe(read("g", text, options));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ~id,~start_node_id,~end_node_id,~type^70,4,5,T^71,5,6,T^ | 4 5 6 / 4-5 5-6 | csv; the ends are columns 2 '~start_node_id' and 3 '~end_node_id'; unused: 1 '~id', 4 '~type'
          :START_ID(Job),since:int,:END_ID(Job)^4,1999,5^5,2001,6^  | 4 5 6 / 4-5 5-6 | columns 1 ':START_ID(Job)' and 3 ':END_ID(Job)'; unused: 2 'since:int'
          `#FID1\tIID1\tFID2\tIID2\tKIN^0\tp\t0\tq\t0.2^0\tq\t0\tr\t0.1^` | p q r / p-q q-r | columns 2 'IID1' and 4 'IID2'
          `  FID1  IID1  FID2  IID2  RT^  f  p  g  q  UN^  g  q  g  r  OT^` | p q r / p-q q-r | edge-list; the ends are columns 2 'IID1' and 4 'IID2'
          `# weight source target^9 4 5^8 5 6^`                     | 4 5 6 / 4-5 5-6 | unused: 1 'weight'
          `# time stamped edges^4 5 9^5 6 8^`                       | 4 5 6 / 4-5 5-6 | edge-list; the ends are columns 1 and 2; unused: 3
          key,gene1,gene2,note^k9,p,q,x^k7,q,r,y^                            | p q r / p-q q-r | columns 2 'gene1' and 3 'gene2'
          head,relation,tail^4,0,5^5,1,6^ | 4 5 6 / 4-5 5-6 | columns 1 'head' and 3 'tail'
          subject,source,target^9,4,5^9,5,6^ | 4 5 6 / 4-5 5-6 | unused: 1 'subject'
          0,1^p,q^q,r^                                              | p q r / p-q q-r | csv
          p -> q^q -> r^                                            | p q r / p-q q-r | columns 1 and 3; unused: 2
          `# p^q 0.5^r 1.5^# q^r 2.5^# s^`                          | p q r s / p-q p-r q-r | adjacency-list; in the manner of LGL
          `# 0^1^2^# 1^2^# 3^`                                      | 0 1 2 3 / 0-1 0-2 1-2 | LGL
          `# first^4 5^# second^5 6^`                               | 4 5 6 / 4-5 5-6 | edge-list
          2 1^2^1^                                                  | 1 2 / 1-2       | metis
          p tw 2 1^1 2^                                             | 1 2 / 1-2       | pace
          """)
  void readsWithoutAWarningAndSaysHow(String text, String graph, String readAs) throws IOException {
    GraphFile file = read("g", text, DEFAULTS);
    assertThat(GraphFormatsTest.describe(file)).isEqualTo(graph);
    assertThat(file.readAs().orElseThrow()).contains(readAs);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          5^0 1^1 2^                                   | 0 1 2 3 4 / 0-1 1-2 | took line 1 for the vertex count
          4^4^0,1^1,0^1,2^2,1^                         | 0 1 2 3 / 0-1 1-2   | took line 1 for the vertex count
          4,2,u,graph,2,Int64,simplegraph^1,2^2,3^     | 1 2 3 4 / 1-2 2-3   | took line 1 for the size line
          %% small^4 4 2^0 1^1 0^1 2^2 1^              | 0 1 2 3 / 0-1 1-2   | took line 2 for the size line
          shop,ware,stock^p,x,3^p,y,4^q,x,5^           | p x y q / p-x p-y x-q | nothing in the file says so; --columns
          from,to,weight^p,q,0^q,r,1^                  | p q r / p-q q-r     | column 3 'weight' stores a zero
          0 0 -3.0^1 1 -2.0^2 2 -4.0^0 1 9.0^          | 0 1 2 / 0-1         | diagonal
          ,p,q,r^p,3,1,0^q,1,4,0^r,0,0,2^              | p q r / p-q         | diagonal
          0,1^7,8^8,9^7,9^ | 0 1 7 8 9 / 0-1 7-8 7-9 8-9 | if it numbers the columns
          from,to^p,"q, r"^q,r^r,s^s,t^ | p q, r q r s t / p-q, r q-r r-s s-t | lists of other ends
          p,p,1^q,q,2^                                 | p q /               | has no edges
          9,1^9,2^9,3^9,4^9,15^                        | 1 2 3 4 9 15 / 1-9 2-9 3-9 4-9 9-15 | is a star
          1 2 3^1 3 4^1 4 5^1 5 6^1 6 7^1 7 8^1 8 2^ | 1 2 3 4 5 6 7 8 / 1-2 1-3 1-4 1-5 1-6 1-7 1-8 | is a star
          1,7^2,8^3,9^                                 | 1 2 3 7 8 9 / 1-7 2-8 3-9 | perfect matching
          0.1,0.2^0.2,0.3^0.3,0.4^0.4,0.5^0.5,0.6^     | 0.1 0.2 0.3 0.4 0.5 0.6 / 0.1-0.2 0.2-0.3 0.3-0.4 0.4-0.5 0.5-0.6 | measurements
          """)
  void readsWithAWarning(String text, String graph, String warning) throws IOException {
    assertThat(describe(text, DEFAULTS)).isEqualTo(graph);
    assertThat(warnings).anyMatch(given -> given.contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rel,x0,y9^901,4,5^907,5,6^920,4,6^         | --columns 2,3 | [1] rel, 901, 907; [2] x0, 4, 5; [3] y9, 5, 6
          e1,p,q^e2,q,r^e3,p,r^                      | --columns 2,3 | id of a row
          `4\tpp\t5^5\tpd\t6^6\tpp\t7^7\tpp\t4^`     | --columns 1,3 | go together
          p,0.3,q^q,1.5,r^r,2.5,p^                   | --columns 1,3 | column 2 looks like a measurement
          fam,kid,clan,mate^0,4,0,5^0,5,0,6^0,6,0,7^0,7,0,4^ | --columns 2,4 | column 1 is constant
          nr,kind,title^7,binds,p (binds) q^9,binds,q (binds) r^12,binds,p (binds) r^ | name its two columns with --columns | [3] title, p (binds) q
          offer,price,terms^o1,2.5,x y^o2,3.5,y z^o3,1.5,z^ | name its two columns with --columns | column 1
          1.5 2.5 0.1^0.3 1.1 0.7^2.2 0.4 0.9^5.5 6.5 7.5^ | name its two columns with --columns | measurement
          V1,V2,V3^1,7,8^2,8,9^3,7,9^4,6,9^5,6,7^ | --columns 2,3 | counts up
          id,nn1,nn2,nn3^p,q,r,s^q,r,s,p^r,s,p,q^s,p,q,r^ | --format adjacency-list | a vertex and its neighbours
          from to^2 p q^7 q r^19 p r^ | --columns 2,3 | one value more than the header
          Details,,Values^task,other,load^p,q,3^q,r,4^ | belongs to the header | line 2
          name,weight^p,3^q,4^                       | --weights     | column 2 holds weights
          5^0 1^1 2^0 2^2 3^1 3^                     | VERTICES EDGES | could count the vertices or the edges
          `#x^# GMT Mon^# ^0:1:2^1:2^2^`             | --delimiter ':' | has no edges
          ,,p,q^,0,1,0^p,1,0,1^q,0,1,0^              | give its vertex a name | matrix
          """)
  void refusesWithTheCauseAndOnlyPlausibleAdvice(String text, String advice, String cause) {
    assertThatThrownBy(() -> read("g", text, DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(advice, cause)
        .hasMessageNotContaining("--header to skip");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          % net^*Vertices 2^                               | Pajek
          DL n=2^format = edgelist1^data:^1 2^             | UCINET
          nodedef>name VARCHAR^p^                          | GDF
          `| a | b |^|---|---|^| 1 | 2 |^` | drawn for the screen
          LEDA.GRAPH^string^int^                           | LEDA
          1 First^2 Second^#^1 2^                          | Trivial Graph Format
          11^p edge 2 1^\000\200                           | binary DIMACS
          `"_id","_labels","_start","_end"^"0",":A",,^`    | APOC
          `// mine^{"nodes": [], "links": []}`             | JSON below a comment
          PAR1\025\004\000x                                 | Parquet
          \223NUMPY\001\000                                | NumPy
          """)
  void namesAFormatThatIsNotRead(String text, String name) {
    assertThatThrownBy(() -> read("g", text, DEFAULTS))
        .hasMessageContainingAll(name, "cannot be read; ");
  }

  @Test
  void theAdviceOfARefusalReadsTheGraph() throws IOException {
    assertThat(describe("rel,x0,y9^901,4,5^907,5,6^920,4,6^", DEFAULTS.withColumns("2", "3")))
        .isEqualTo("4 5 6 / 4-5 4-6 5-6");
    assertThat(describe("#x^# GMT Mon^# ^0:1:2^1:2^2^3^", DEFAULTS.withDelimiter(':')))
        .isEqualTo("0 1 2 3 / 0-1 0-2 1-2");
  }

  @Test
  void aGivenFormatDoesNotSilenceTheDoubtAboutTheEnds() throws IOException {
    ReadOptions csv = DEFAULTS.withFormat(GraphFormat.CSV);
    assertThatThrownBy(() -> read("g", "rel,x0,y9^901,4,5^907,5,6^920,4,6^", csv))
        .hasMessageContaining("--columns 2,3");
    read("g", "901,4,5^907,5,6^920,4,6^", csv);
    assertThat(warnings).anyMatch(warning -> warning.contains("although column 1 counts up"));
  }

  @Test
  void sifKeepsLoneVerticesAndSeveralNeighbours() throws IOException {
    assertThat(GraphFormatsTest.describe(read("g.sif", "1 pp 2 3^2 pd 3^4^", DEFAULTS)))
        .isEqualTo("1 2 3 4 / 1-2 1-3 2-3");
    assertThat(GraphFormatsTest.describe(read("g.sif", "p q\tbinds to\tr^", DEFAULTS)))
        .isEqualTo("p q r / p q-r");
    assertThat(warnings).isEmpty();
  }

  @Test
  void skippedZerosKeepTheirVertices() throws IOException {
    assertThat(
            describe(
                "from,to,weight^p,q,0^p,r,0.0^q,r,2^r,s,0^", DEFAULTS.withZeroEntriesSkipped(true)))
        .isEqualTo("p q r s / q-r");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aTableOfAllPairsIsDoubted() throws IOException {
    String pairs =
        IntStream.range(0, 36)
            .filter(i -> i / 6 < i % 6)
            .mapToObj(i -> "v" + i / 6 + " v" + i % 6 + " 1.5^")
            .collect(Collectors.joining());
    assertThat(read("g", pairs, DEFAULTS).graph().edgeCount()).isEqualTo(15);
    assertThat(warnings).singleElement().asString().contains("complete", "distance");
  }

  @Test
  void rowsFarBelowTheSampleStillTellAnEdgeFromAHeaderOrASize() throws IOException {
    String names =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "n" + i + ",m" + i / 2 + "^")
            .collect(Collectors.joining());
    assertThat(read("g", "ann,bob^" + names + "n1,ann^", DEFAULTS).graph().edgeCount())
        .isEqualTo(20_002);
    String numbers =
        IntStream.range(0, 20_000)
            .mapToObj(i -> i / 200 + " " + (100 + i % 200) + "^")
            .collect(Collectors.joining());
    assertThat(read("g", "400 20000^" + numbers, DEFAULTS).graph().vertexCount()).isEqualTo(400);
    assertThat(read("g", "400 7^" + numbers + "401 1^", DEFAULTS).graph().edgeCount())
        .isEqualTo(20_002);
  }

  @Test
  void aFlagThatTheFileHasNoUseForIsReported() throws IOException {
    read(
        "g",
        "<graphml><graph><node id='a'/></graph></graphml>",
        DEFAULTS
            .withColumns("1", "2")
            .withHeaderRow(true)
            .withDelimiter(';')
            .withZeroEntriesSkipped(true)
            .withDecimalMark(','));
    assertThat(String.join(" ", warnings))
        .contains(
            "--columns does",
            "--no-header does",
            "--delimiter does",
            "--zero-entries does",
            "--decimal-mark does");
    warnings.clear();
    read("g", "a;b^p;q^", DEFAULTS.withColumns("1", "2").withHeaderRow(true).withDelimiter(';'));
    assertThat(warnings).isEmpty();
  }

  @Test
  void anEncodingOtherThanUtf8IsNamed() throws IOException {
    GraphFile file =
        GraphFiles.read(
            new ByteArrayInputStream("0 1\n".getBytes(UTF_16)), "g", DEFAULTS, warnings::add);
    assertThat(file.readAs().orElseThrow()).startsWith("edge-list in UTF-16;");
  }
}
