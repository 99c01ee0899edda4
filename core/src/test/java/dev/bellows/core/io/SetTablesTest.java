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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of sets and their items. A caret stands for a line end. */
class SetTablesTest {
  private static final ReadOptions TOLD = ReadOptions.defaults();
  private static final ReadOptions NAMED = TOLD.withFormatNamed("set-packing");
  private static final String PATH = "p=5 q=2.5 r=4 / p-q q-r";

  private final List<String> warnings = new ArrayList<>();

  private GraphFile read(String text, ReadOptions options) throws IOException {
    return GraphFiles.read(
        new ByteArrayInputStream(text.replace('^', '\n').getBytes(UTF_8)),
        "g",
        options,
        warnings::add);
  }

  private String describe(String text, ReadOptions options) throws IOException {
    return GraphFormatsTest.describe(read(text, options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bid,price,items^p,5,a^q,2.5,a b^r,4,b c^",
        "bid,price,items^p,5,a;x^q,2.5,a; b^r,4,b;c^",
        "\ufeffBid;Price;Items\r^p;5;a\r^q;2,5;a;b\r^r;4;\"b;c\"\r^",
        "bid\tprice\titems^p\t5\ta^q\t2.5\ta b^r\t4\tb^",
        "bid price items^p 5 a^q 2.5 a b^r 4 b c^",
        "Auction,,^,,^items,route,profit^a,p,5^a b,q,2.5^b,r,4^",
        ",bid,value,goods^0,p,5,['a']^1,q,2.5,\"['a', 'b']\"^2,r,4,['b']^",
        "bid,item,price^p,New York,5^q,New York,2.5^r,New Delhi,4^q,New Delhi,2.50^",
        "set,weight,element^p,5,1^q,2.5,1^q,,2^r,4,2^"
      })
  void aHeaderTellsATableOfSets(String text) throws IOException {
    assertThat(describe(text, TOLD)).isEqualTo(PATH);
    assertThat(describe(text, NAMED)).isEqualTo(PATH);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p,5,a;x^q,2.5,a;b^r,4,b;c^",
        "p;5;a^q;2,5;a,b^r;4;b,c^",
        "p 5 a^q 2.5 a;b^r 4 b;c^",
        "p,a,5^q,a,2.5^q,b,2.5^r,b,4^",
        "Gebot;Preis;Waren^p;5;a^q;2,5;a b^r;4;b^"
      })
  void withTheFormatGivenTheOrderOfTheColumnsTells(String text) throws IOException {
    assertThat(describe(text, NAMED)).isEqualTo(PATH);
  }

  @Test
  void keepsTheUsersNamesAndSaysHowItHasRead() throws IOException {
    GraphFile file = read("bid,bidder,price,items^2,x,5,Zürich b^1,y,3,Zürich^", TOLD);
    assertThat(file.ids()).contains(VertexIds.of(List.of("2", "1")));
    assertThat(file.rowNames()).containsExactly("Zürich");
    assertThat(file.readAs())
        .contains(
            "set-packing; the sets are column 1 'bid', their weights 3 'price', and their items 4 'items'; unused: 2 'bidder'");
  }

  @Test
  void flagsNameTheColumnsAndTheWeights(@TempDir Path folder) throws IOException {
    assertThat(
            describe(
                "x,uses,who,gain^1,a,p,5^1,a b,q,2.5^1,b,r,4^",
                NAMED.withColumns("who", "uses").withWeightAttribute("gain")))
        .isEqualTo(PATH);
    Path weights = Files.writeString(folder.resolve("w"), "r,4\np,5\nq,2.5\n");
    assertThat(describe("bid,items^p,a^q,a b^r,b^", TOLD.withWeights(weights))).isEqualTo(PATH);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          bid,price,items^p,2,New York;Rome^q,3,New Delhi^ | p=2 q=3 /     | took 'New York' for one item
          bid,price,item^p,2,a b^q,3,a^                    | p=2 q=3 /     | a column of lists is called 'items'
          bid,price,items^p,2,a b^q,3,b;c^                 | p=2 q=3 / p-q | by spaces as well as by marks
          bid,price,items^p,2,a a^q,3,a^                   | p=2 q=3 / p-q | dropped 1 repeated member
          bid,price,items^p,2,a b^q,3,^                    | p=2 q=3 /     | no items are listed for 1 set
          bid,price,items^p,2,a b^q,3,A^                   | p=2 q=3 /     | each spelling is an item of its own
          bid,price,items^p,2,a b^q,3,a^Total,5,^          | p=2 q=3 / p-q | took line 4 for a total
          bid,price,items^p,2,a b^q,3,a                    | p=2 q=3 / p-q | the last line has no line end
          bid,items^p,a b^q,a^                             | p q / p-q     | every set weighs 1
          route,leg,profit^p,a,2^p,b,2^q,a,3^              | p a b q / p-a p-b a-q | give --format set-packing
          """)
  void warnsOfWhatItTakesForGranted(String text, String graph, String warning) throws IOException {
    assertThat(describe(text, TOLD)).isEqualTo(graph);
    assertThat(warnings).anyMatch(message -> message.contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          bid,item,price^p,a,2^q,a,3^p,b,4^        | line 4: the set 'p' weighs 4 here, but 2 further up
          bid,price,items^p,2,a b^p,2,c^           | line 3: the set 'p' comes again
          bid,price,items^p,2,5,a b^               | line 2: the line has 4 values
          bid,price,items^p,,a b^                  | line 2: the set 'p' has no weight
          bid,price,items^,2,a b^                  | line 2: the set has no name
          bid,price,items^p,cheap,a b^             | line 2: the weight 'cheap' is not a number
          bid,price,items^p,"1,200",a b^           | give --decimal-mark
          bid,price,items^p,2,"(1, 2) (1, 3)"^     | the item '(1' is part of something in brackets
          bid,weight,profit,items^p,2,3,a b^       | more than one column could hold the weights
          bidder,bid,items^1,2,a b^2,3,a^          | name it with --weight-attribute
          bid,price,items^p,2,a\u00a0b c^          | holds a no-break or wide space
          bid,price,items^                         | lists no sets
          route,cost,loads^p,2.5,a b^q,1,a^r,1,c^  | give --format set-packing
          """)
  void refusesAndSaysWhy(String text, String cause) {
    assertThatThrownBy(() -> read(text, TOLD))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user,item,weight^p,a,1^p,b,2^q,a,3^",
        "source,target,weight,items^p,q,1,a b^q,r,2,a^",
        "max anna^anna st^st max^",
        "goods 5^5 6^6 goods^"
      })
  void anEdgeListStaysOne(String text) throws IOException {
    assertThat(read(text, TOLD).readAs().orElseThrow()).contains("the ends are columns 1");
    assertThat(warnings).noneMatch(message -> message.contains("set-packing"));
  }
}
