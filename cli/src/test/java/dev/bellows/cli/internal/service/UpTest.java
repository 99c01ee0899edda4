package dev.bellows.cli.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Child;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.messaging.internal.kafka.Connection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpTest {
  @TempDir Path folder;

  private Child up() throws IOException {
    // The short session lets the second run's workers take over sooner.
    String flags =
        "--port 0 --registry-port 0 --http-port 0 --partitions 1 --json --kafka session.timeout.ms=6000";
    return Child.bellows(folder, List.of("-Xmx512m"), ("up --data-dir data " + flags).split(" "));
  }

  private static Client clientOf(Child up) throws Exception {
    up.awaitText(up.out(), "\n");
    JsonNode ready = new ObjectMapper().readTree(up.out().toFile());
    return Client.of(
        Connection.to(ready.get("bootstrap_servers").asText(), ready.get("registry_url").asText()));
  }

  /** A limit on the size of files stands in for a full disk, which only root could mount. */
  @Test
  void saysWhyItsBrokerCannotWrite() throws Exception {
    ProcessBuilder limited =
        new ProcessBuilder(
            "sh",
            "-c",
            "ulimit -f 100; exec \"$0\" -XX:TieredStopAtLevel=1 dev.bellows.cli.Bellows up"
                + " --data-dir data --port 0 --registry-port 0 --http-port 0",
            Path.of(System.getProperty("java.home"), "bin", "java").toString());
    limited
        .environment()
        .putAll(Map.of("CLASSPATH", System.getProperty("java.class.path"), "LC_ALL", "C"));
    try (Child up = Child.start(limited, folder)) {
      Outcome outcome = up.outcome();
      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.err())
          .contains("bellows: the embedded broker cannot write to ", "data: File too large")
          .doesNotContain("\tat ");
    }
  }

  @Test
  void aKillLosesNoFinishedRunningOrQueuedJob() throws Exception {
    Path path = Files.writeString(folder.resolve("path.graph"), Client.PATH);
    String finished;
    String queued;
    try (Child first = up()) {
      Client client = clientOf(first);
      finished = client.json("submit", path).get("job").asText();
      client.json("result", finished, "--wait");
      client.startEndless(Client.hardGraph(folder), "running");
      Outcome rival =
          Outcome.of(
              "up",
              "--data-dir",
              folder.resolve("data"),
              "--http-port",
              0,
              "--port",
              0,
              "--registry-port",
              0);
      assertThat(rival.exitCode()).isEqualTo(1);
      assertThat(rival.err()).contains("another process is using the data");
      queued = client.json("submit", path).get("job").asText();
      first.signal("KILL");
      first.outcome();
    }

    try (Child second = up()) {
      Client client = clientOf(second);
      assertThat(client.json("result", finished).get("weight").asLong()).isEqualTo(9);
      assertThat(client.json("status", "running").get("state").asText()).isEqualTo("reducing");
      client.json("finish", "running");
      assertThat(client.json("result", "running", "--wait").get("state").asText())
          .isEqualTo("done");
      Path solution = folder.resolve("path.sol");
      client.json("result", queued, "--wait", "--output", solution);
      assertThat(solution).hasContent("1\n0\n1\n");

      second.signal("TERM");
      second.outcome().succeeded();
    }
  }
}
