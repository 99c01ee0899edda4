package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** LP and MPS files. A tilde stands for a line end. */
class LinearProgramsTest {
  private static final String PATH = "x=5 y=2.1 z=4 / x-y y-z";
  private static final String COLUMNS =
      "ROWS~ N o~ L a~ L b~COLUMNS~ m 'MARKER' 'INTORG'~ x o 5 a 1~ y o 2.1 a 1~ y b 1~ z o 4 b 1~ m 'MARKER' 'INTEND'~";
  private static final String MPS = COLUMNS + "RHS~ r a 1 b 1~";

  private final List<String> warnings = new ArrayList<>();

  private GraphFile read(String text) throws IOException {
    return GraphFiles.read(
        new ByteArrayInputStream(text.replace('~', '\n').getBytes(UTF_8)), "g", warnings::add);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\ENCODING=ISO-8859-1~~Maximize~ obj: 5 x + 2.1 y~   + 4 z~Subject To~ a: x + y~   <= 1~ b: y + z <= 1~ e: 0 x <= 1~Bounds~ 0 <= x <= 1~Binaries~ x  y  z~End~",
        "Maximize~  5 x + 2.1 y + 4 z + 0 Constant~Subject To~ a: x + y <= 1~ e: <= 1~Lazy Constraints~ b: y + z <= 1~Bounds~ Constant = 1~Binaries~ x y z~End~",
        "max~ obj: +5 x +2.1 y +4 z~st~ a: +1 x +1 y <= +1~ b: +1 y +1 z <= +1~bounds~ x <= 1~bin~ x~ y~ z~gen~semi~end~",
        "max~o:~+5 x~+2.1000000000000001 y~+4 z~+0 ONE_VAR_CONSTANT~~s.t.~~a:~+1 x~+1 y~<= 1~b:~+1 y~+1 z~<= 1~c_e_ONE_VAR_CONSTANT:~ONE_VAR_CONSTANT = 1.0~bounds~ 0 <= x <= +inf~binary~ x~ y~ z~end~",
        "max~5 x + 2.1 y + 4 z~s.t.~a: x + y <= 1~b: y + z <= 1~e: +0 x2 <= 1~bounds~1 <= x2 <= 1~binary x y z~end~",
        "\\* a *\\~Maximize~OBJ: 5 x + 2.1 y + 4 z~Subject To~a: x + y <= 1~_dummy: __dummy = 0~e: __dummy <= 1~b: y + z <= 1~Binaries~x~y~z~End~",
        "MINIMIZE -5x-21e-1y-4z\r~SUCH THAT\r~a:-x-y>=-1 b:2y+3z=<4\r~x+y+z<=3\r~GENERAL\r~x y z\r~Semi-Continuous\r~END",
        "max 5 x + 3 y + 4 z - 0.9 y~st~a: 0 <= x + y <= 1 \\ a remark~b: y + z + y + 1 <= 3~bin x y z~end~",
        "NAME my model~OBJSENSE MAX~" + MPS + "ENDATA~",
        "OBJSENSE~MAXIMIZE~NAME~" + MPS + "BOUNDS~ BV B x~ UP B y 1~ UI B z 1~ENDATA~",
        "*SENSE:Maximize~NAME~" + COLUMNS + "RHS~ a 1~ b 1~RANGES~ a 1~BOUNDS~ BV x~ENDATA~",
        "NAME~ROWS~ N o~ G a~ E b~COLUMNS~ x o -5 a -1~ y o -2.1 a -1~ y b 1 $ remark~ z o -4 b 1~RHS~ r a -1~RANGES~ g b 1~BOUNDS~ BV B x~ BV B y 1~ BV B z~ENDATA~"
      })
  void readsWhatSolversAndPeopleWrite(String text) throws IOException {
    GraphFile file = read(text);
    assertThat(GraphFormatsTest.describe(file)).isEqualTo(PATH);
    assertThat(file.rowNames()).containsExactly("a", "b");
    assertThat(warnings).isEmpty();
  }

  @Test
  void namesMayHoldBracketsOrInFixedColumnsSpaces() throws IOException {
    assertThat(
            GraphFormatsTest.describe(
                read(
                    "max~ x[a-b,1] + 2 y(ü) + bin~st~ x[a-b,1]+y(ü)<=1~bin~ bin x[a-b,1] y(ü)~end")))
        .isEqualTo("x[a-b,1] y(ü)=2 bin / x[a-b,1]-y(ü)");
    GraphFile fixed =
        read(
            """
            NAME
            ROWS
             N  cost
             L  row 1
            COLUMNS
                bid 1     cost                -2   row 1                1
                bid 2     cost                -3
                bid 2     row 1                1
            RHS
                          row 1                1
            BOUNDS
             BV           bid 1
             BV           bid 2
            ENDATA
            """);
    assertThat(GraphFormatsTest.describe(fixed)).isEqualTo("bid 1=2 bid 2=3 / bid 1-bid 2");
    assertThat(fixed.rowNames()).containsExactly("row 1");
  }

  @Test
  void mpsMinimizesUnlessItSaysOtherwiseAndTheUserIsTold() throws IOException {
    GraphFile file = read(MPS + "ENDATA~");
    assertThat(GraphFormatsTest.describe(file)).startsWith("x=-5 y=-2.1 z=-4");
    assertThat(file.readAs()).contains("mps; it minimizes, so a weight is minus the cost");
    assertThat(warnings).singleElement().asString().contains("the empty set is best");
  }

  @Test
  void weightsKeepDigitsThatNoDoubleHas() throws IOException {
    assertThat(GraphFormatsTest.describe(read("max 9007199254740993 x~st x <= 1~bin x~end")))
        .isEqualTo("x=9007199254740993 /");
  }

  @Test
  void aVariableThatIsHeldAtZeroStaysOutAndItsRowIsKnown() throws IOException {
    GraphFile file = read("max 5 x + 2 y + 4 z~st~ no: x <= 0~bounds~ z = 0~bin x y z~end");
    assertThat(GraphFormatsTest.describe(file)).isEqualTo("x=0 y=2 z=0 /");
    assertThat(file.rowNames()).containsExactly("bound in line 5", "no");
    assertThat(file.graph().cliques().members(1)).containsExactly(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          c: x + y = 1                      | line 3: row 'c' is an equation (= 1) that demands
          c: - x - y = -1                   | row 'c' is an equation (= -1)
          x + y >= 1                        | row 'line 3' demands
          c: 1 <= x + y <= 1                | row 'c' is an equation
          c: 1 <= x + y >= 0                | row 'c' has two relations that make no range
          c: x + y + z <= 2                 | row 'c' allows more than one
          c: x - y <= 0                     | row 'c' has coefficients of both signs
          c: x + y <= -1                    | row 'c' cannot be met
          c: x + y <= 1 - z                 | expected the end of row 'c'
          c: x <= y                         | expected a number, but found 'y'
          c: 1,5 x <= 1                     | the value '1,5' has a comma
          c: x + [ y * z ] <= 1             | row 'c' has a product or a quadratic term
          c: z = 1 -> x + y <= 1            | row 'c' is an indicator constraint
          c: x + w <= 1                     | variable 'w' is continuous
          c: w <= 2~general w               | variable 'w' is an integer that no bound or row holds
          c: x + w <= 1~bounds w free~gen w | variable 'w' has a negative bound
          bounds~x = 1                      | line 4: variable 'x' is fixed at 1
          sos~s: S1:: x:1 y:2               | 's' is a special ordered set
          semi-continuous~x                 | 'x' is semi-continuous
          General Constraints~g: x = OR ( y ) | 'g' is in the section 'general constraints'
          \\* constant term = 7 *\\         | the objective has the constant 7
          """)
  void anLpFileThatIsNoSetPackingIsRefused(String rows, String cause) {
    assertRefused("max x + y + z~subject to~" + rows + "~binary x y z~end~", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          RANGES~ g a 0.5                | line 3: row 'a' demands
          ` r o 3`                       | the objective has the constant -3
          ` s a 2`                       | RHS has two vectors
          ` r c 1`                       | ROWS has no row 'c'
          BOUNDS~ FX B x 1               | variable 'x' is fixed at 1
          BOUNDS~ MI B x                 | variable 'x' has a negative bound
          BOUNDS~ SC B x 1               | 'x' is semi-continuous
          BOUNDS~ UP B w 1               | a variable of COLUMNS
          SOS~ S1 s                      | 'S1 s' is a special ordered set
          QUADOBJ~ x y 1                 | 'x y 1' is quadratic
          QCMATRIX a~ x y 1              | 'a' is quadratic
          INDICATORS~ IF a z 1           | 'IF a z 1' is an indicator constraint
          GENCONS~ OR g                  | is in the section 'GENCONS'
          """)
  void anMpsFileThatIsNoSetPackingIsRefused(String sections, String cause) {
    assertRefused(MPS + sections + "~ENDATA~", cause);
  }

  @Test
  void objectivesThatAreNoWeightsAndFilesThatAreCutOffAreRefused() {
    String rest = "~st~x + y <= 1~bin x y~end";
    assertRefused("max x + y + 3" + rest, "the objective has the constant 3");
    assertRefused(
        "max x + 2 Constant~st~x <= 1~bounds Constant = 1~bin x~end", "has the constant 2");
    assertRefused("max x + 2 x2~st~x <= 1~bounds 1 <= x2 <= 1~bin x~end", "has the constant 2");
    assertRefused("max x + [ 2 x * y ] / 2" + rest, "the objective has a product");
    assertRefused("Maximize multi-objectives~ x" + rest, "several objectives");
    assertRefused("max x + y~st~x + y <= 1~bin x y~", "truncated");
    assertRefused(MPS, "truncated");
    assertRefused(MPS.replace("L a", "E a") + "ENDATA", "row 'a' is an equation (= 1)");
    assertRefused("max: 3x + 2y;~c1: x + y <= 1;~bin x, y;~", "lp_solve");
  }

  private void assertRefused(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
