package dev.bellows.cli.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "0, PT0S",
    "1.5, PT1.5S",
    "250ms, PT0.25S",
    "90s, PT90S",
    ".5m, PT30S",
    "2h, PT2H",
    "99999999999999999999, P36500D"
  })
  void readsSecondsAndUnits(String text, Duration expected) {
    assertThat(Durations.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "NaN", "5x", "s", "1,5"})
  void refusesAnythingElse(String text) {
    assertThatThrownBy(() -> Durations.parse(text)).hasMessageContaining("is not a time");
  }
}
