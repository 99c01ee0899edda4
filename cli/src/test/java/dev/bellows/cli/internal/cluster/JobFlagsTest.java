package dev.bellows.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.internal.console.Durations;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A service's input flags as defaults, under an upload's query. */
class JobFlagsTest {
  @TempDir Path folder;

  private static ReadOptions reading(Map<String, List<String>> query, String... flags) {
    JobFlags defaults = new JobFlags();
    new CommandLine(defaults).registerConverter(Duration.class, Durations::parse).parseArgs(flags);
    return defaults.intakeWith(query).reading();
  }

  @Test
  void defaultsOutlastAnUnrelatedQuery() throws IOException {
    Path weights = Files.createFile(folder.resolve("w"));

    ReadOptions options =
        reading(
            Map.of("seed", List.of("1")),
            "--no-header",
            "--strict",
            "--format=csv",
            "--weights=" + weights);

    assertThat(options.headerRow()).contains(false);
    assertThat(options.strict()).isTrue();
    assertThat(options.format()).contains(GraphFormat.CSV);
    assertThat(options.weightsFile()).contains(weights);
  }

  @Test
  void aQueryOverridesTheDefaultsThatItContradicts() throws IOException {
    Path weights = Files.createFile(folder.resolve("w"));

    ReadOptions options =
        reading(
            Map.of(
                "no-header",
                List.of(""),
                "strict",
                List.of("false"),
                "random-weights",
                List.of("unit")),
            "--header",
            "--strict",
            "--weights=" + weights);

    assertThat(options.headerRow()).contains(false);
    assertThat(options.strict()).isFalse();
    assertThat(options.weights().orElseThrow().apply(2)).containsExactly(1, 1);
    assertThat(reading(Map.of("header", List.of("")), "--no-header").headerRow()).contains(true);
  }
}
