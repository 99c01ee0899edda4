package dev.bellows.cli.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1    | 0   | 1500 | 2000 | weight 1,500, bound 2,000, gap 25.0%
          0.01 | 0   | 197  | 200  | weight 1.97, bound 2, gap 1.50%
          1    | 0   | 0    | 0    | weight 0, bound 0, gap 0%
          1    | 0   | -3   | 0    | weight -3, bound 0, gap 100.0%
          10   | 0.5 | 2    | 2    | weight 20, bound 20.5, gap 2.44%
          1    | 0   | 9223372036854775806 | 9223372036854775807 | gap <0.01%
          """)
  void progressIsInTheUnitsOfTheFileAndAGapIsNeverRoundedAway(
      BigDecimal unit, BigDecimal roundingError, long weight, long bound, String text) {
    WeightScale scale = new WeightScale(unit, roundingError);
    assertThat(Weights.progress(scale.valueOf(weight), scale.boundOf(bound))).endsWith(text);
  }
}
