package dev.bellows.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.cli.internal.console.LiveLines;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

@ExtendWith(TestCluster.class)
class WatchTest {
  static {
    AvroSerde.trustSchemas();
  }

  @TempDir Path folder;

  @Test
  void aRunServesItsDashboardUntilItEndsAndWatchFollowsItsJob() throws Exception {
    Client client = Client.of(TestCluster.isolated(1, Map.of()));
    Path graph = Client.hardGraph(folder);
    int port = Running.freePort();
    CompletableFuture<Outcome> run =
        CompletableFuture.supplyAsync(
            () ->
                client.run(
                    "run",
                    graph,
                    graph,
                    "--dashboard-port",
                    port,
                    "--kernel-only",
                    "--no-early-stop",
                    "--threads",
                    1,
                    "--time-limit",
                    "2m"),
            task -> new Thread(task).start());
    URI page = URI.create("http://127.0.0.1:" + port + "/");
    JsonNode jobs =
        Fixtures.eventually(
            () -> statuses(page),
            all -> all.size() == 2 && all.findValuesAsText("state").contains("reducing"));
    try (InputStream metrics = page.resolve("metrics").toURL().openStream()) {
      assertThat(new String(metrics.readAllBytes(), UTF_8))
          .contains("bellows_jobs{state=\"queued\"} 1", "bellows_jobs{state=\"reducing\"} 1")
          .containsPattern("bellows_jobs_best_kernel_vertices [1-9]");
    }
    String first = jobs.get(0).get("job").asText();
    String second = jobs.get(1).get("job").asText();
    CompletableFuture<Outcome> watch =
        CompletableFuture.supplyAsync(
            () -> client.run("watch", first), task -> new Thread(task).start());

    client.run("watch", "none").assertRefused("there is no job 'none'");
    client.json("finish", first);
    List<String> lines = watch.get().succeeded().out().lines().toList();
    assertThat(lines).allMatch(line -> line.contains(first));
    assertThat(new ObjectMapper().readTree(lines.get(lines.size() - 1)).get("state").asText())
        .isEqualTo("done");

    client.json("cancel", second);
    assertThat(run.get().err()).contains("the dashboard is at http://127.0.0.1:" + port);
    assertThat(statuses(page).isMissingNode()).isTrue();
  }

  private static JsonNode statuses(URI page) {
    ObjectMapper json = new ObjectMapper();
    try (InputStream in = page.resolve("api/status").toURL().openStream()) {
      return json.readTree(in);
    } catch (IOException notServed) {
      return json.missingNode();
    }
  }

  @Test
  void onATerminalOpenJobsAreATableAndEndedOnesLeaveALine() throws IOException {
    StringWriter out = new StringWriter();
    StringWriter terminal = new StringWriter();
    Output output = new Output();
    new CommandLine(output).setOut(new PrintWriter(out)).setErr(new PrintWriter(terminal, true));
    StatusRecord.Builder status =
        StatusRecord.newBuilder()
            .setJob("a")
            .setName("x\033[2J")
            .setVertices(1234)
            .setHistory(List.of());
    try (WatchView view = new WatchView(output, new LiveLines(output.err()))) {
      view.update(status.setState(StatusState.REDUCING).setSilent(true).build());
      view.show();
      assertThat(terminal.toString())
          .contains("x?[2J", "reducing", "1,234", "worker silent", "0 of 1 jobs ended");
      assertThat(out.toString()).isEmpty();

      view.update(status.setState(StatusState.SOLVING).setWeight(6L).setUpperBound(8L).build());
      view.show();
      assertThat(terminal.toString()).contains("weight 6, bound 8, gap 25.0%");

      view.update(status.setState(StatusState.FAILED).setSilent(false).setError("why").build());
      view.show();
      view.show();
      assertThat(out.toString()).hasLineCount(1).contains("failed", "why");

      status.setState(StatusState.DONE).setHasSolution(true).setWeight(8L);
      view.update(status.setOptimal(true).setProvedBy("dense").build());
      view.show();
      assertThat(out.toString()).contains("weight 8, optimal, proved by dense");

      view.monitored(false);
      assertThat(terminal.toString()).doesNotContain("no monitor");
      view.monitored(false);
      assertThat(terminal.toString()).contains("no monitor is running");
    }
  }
}
