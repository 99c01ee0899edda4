package dev.bellows.core.internal.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.ReadOptions;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightColumnTest {
  private static WeightColumn column(String weights) {
    WeightColumn column = new WeightColumn();
    Arrays.stream(weights.split(" ")).map(WeightColumn::parse).forEach(column::add);
    return column;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          10 20.0 -3e1                              | [10, 20, -30] | 1
          0.1 .29 +2E-1                             | [10, 29, 20]  | 0.01
          2e+20 3e+20 1.2e+21                       | [2, 3, 12]    | 100000000000000000000
          9223372036854775807 9223372036854775807 0 | [1, 1, 0]     | 9223372036854775807
          36893488147419103233 73786976294838206466 | [1, 2]        | 36893488147419103233
          """)
  void scalesExactly(String weights, String whole, BigDecimal unit) throws BadInputException {
    WeightColumn.Scaled scaled =
        column(weights).scale("f", ReadOptions.defaults().withRounding(true));
    assertThat(Arrays.toString(scaled.weights())).isEqualTo(whole);
    assertThat(scaled.scale().unit()).isEqualTo(unit);
    assertThat(scaled.scale().isRounded()).isFalse();
  }

  @Test
  void weightsThatDoNotFitAreRefusedWithTheWayOut() {
    assertThatThrownBy(
            () -> column("1e-30 1").scale("f", ReadOptions.defaults().withRounding(false)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("64 bits", "--round-weights");
  }

  @Test
  void theStatedErrorCoversAllThatRoundingHasChanged() throws BadInputException {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      WeightColumn column = column("1e-200 1");
      for (int v = 0; v < 10; v++) {
        column.add(
            WeightColumn.parse(
                random.nextLong(-1L << 50, 1L << 55) + "e" + random.nextInt(-40, 40)));
      }
      WeightColumn.Scaled scaled = column.scale("f", ReadOptions.defaults().withRounding(true));
      BigDecimal error = BigDecimal.ZERO;
      for (int v = 0; v < column.size(); v++) {
        assertThat(scaled.weights()[v] > 0).isEqualTo(column.get(v).signum() > 0);
        error =
            error.add(column.get(v).subtract(scaled.scale().valueOf(scaled.weights()[v])).abs());
      }
      assertThat(error).isPositive().isLessThanOrEqualTo(scaled.scale().roundingError());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"NaN | not a number", "1,5 | comma", "1e999999999 | exponent", "٣ | not a number"})
  void refusesWhatIsNoUsableNumber(String text, String cause) {
    assertThatThrownBy(() -> WeightColumn.parse(text)).hasMessageContaining(cause);
  }
}
