package dev.bellows.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.Outcome;
import dev.bellows.messaging.internal.kafka.Connection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Which cluster {@code run} would use. Nothing is connected to. */
class LocalWorkerFlagsTest {
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private LocalWorkerFlags.Setup resolve(Map<String, String> environment, String... arguments)
      throws IOException {
    LocalWorkerFlags flags = new LocalWorkerFlags();
    new CommandLine(flags).parseArgs(arguments);
    return flags.resolve(environment, warnings::add);
  }

  private String config(String text) throws IOException {
    return Files.writeString(folder.resolve("bellows.properties"), text).toString();
  }

  @Test
  void variablesAloneLeaveItEmbedded() throws IOException {
    String file = config("bootstrap-servers = file:1\nregistry-url = http://file");
    assertThat(resolve(Map.of("BELLOWS_CONFIG", file)).connection()).isNull();
    assertThat(resolve(Map.of("BELLOWS_BOOTSTRAP_SERVERS", "variable:1")).connection()).isNull();
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).startsWith("BELLOWS_CONFIG is ignored"),
            second -> assertThat(second).startsWith("BELLOWS_BOOTSTRAP_SERVERS is ignored"));
  }

  @Test
  void variablesCountOnceTheCommandLineNamesACluster() throws IOException {
    Map<String, String> environment =
        Map.of("BELLOWS_REGISTRY_URL", "http://variable", "BELLOWS_KAFKA_A_B", "c");
    Connection expected =
        new Connection("given:1", "http://variable", "bellows.", 12, Map.of("a.b", "c"));
    assertThat(resolve(environment, "--bootstrap-servers", "given:1").connection())
        .isEqualTo(expected);
    String file = config("bootstrap-servers = given:1\nregistry-url = http://file");
    assertThat(resolve(environment, "--config", file).connection()).isEqualTo(expected);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFileWithoutAClusterGivesOnlyItsSolvers() throws IOException {
    LocalWorkerFlags.Setup setup =
        resolve(Map.of(), "--config", config("topic-prefix = a.\nsolver.chils.program = /bin/sh"));
    assertThat(setup.connection()).isNull();
    assertThat(setup.solvers().names()).contains("chils");
  }

  @Test
  void aClusterFlagWithoutAClusterIsRefused() {
    for (String flag : List.of("--registry-url", "--registry-token", "--topic-prefix", "--kafka")) {
      Outcome.of("run", "any.graph", flag, "a=b").assertRefused(flag, "--bootstrap-servers");
    }
  }
}
