package dev.bellows.cli.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.solvers.EngineStatistics;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class EngineReportTest {
  private final Report report = new Report();

  @Test
  void eachEngineIsAnObjectAndARow() {
    EngineReport.add(
        report, List.of(new EngineStatistics("dense", 5_000_000_000L, Duration.ofMillis(1250))));

    assertThat(report.toJson())
        .isEqualTo("{\"engines\":[{\"engine\":\"dense\",\"nodes\":5000000000,\"seconds\":1.25}]}");
    assertThat(report.lines())
        .map(line -> line.replaceAll(" +", " "))
        .containsExactly("", "engine nodes seconds", "dense 5000000000 1.250");
  }

  @Test
  void withoutEnginesThereIsAListButNoTable() {
    EngineReport.add(report, List.of());

    assertThat(report.toJson()).isEqualTo("{\"engines\":[]}");
    assertThat(report.lines()).isEmpty();
  }
}
