package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Set packings pass the pipeline as rows, and come back in their own names. */
@ExtendWith(TestCluster.class)
@Timeout(120)
class FleetRowsTest {
  private static final String BIDS =
      "bid,price,items\nboth,12.5,lamp desk\ndesk,8,desk\nlamp,5,lamp\n";

  @RegisterExtension final Resources resources = new Resources();
  @TempDir Path folder;
  private Bus bus;
  private Client client;

  @BeforeEach
  void start() throws IOException {
    bus = resources.connect(1);
    client = Client.of(bus.connection());
    resources.own(ReducerWorker.start(bus));
    resources.own(SolverBridge.start(bus, ExternalSolvers.none()));
  }

  @Test
  void anUploadIsAnsweredInItsNamesAndReportedWithItsForm() throws Exception {
    Running ingest = resources.own(new Running(client, "ingest")).await("/ready", 200);
    String answer = ingest.post("/api/jobs?batch=b&name=bids", BIDS).body();
    String job = new ObjectMapper().readTree(answer).findValuesAsText("job").get(0);
    Path winners = folder.resolve("winners");

    JsonNode result = client.json("result", job, "--wait", "--output", winners);
    client.json("report", "--batch=b", "--out", folder.resolve("report"));

    assertThat(result.get("weight").asDouble()).isEqualTo(13);
    assertThat(result.get("optimal").asBoolean()).isTrue();
    assertThat(Files.readAllLines(winners)).containsExactly("desk", "lamp");
    assertThat(folder.resolve("report/results.csv")).content().contains(",expanded,2,4");
  }

  @Test
  void anAuctionOfTooManyEdgesIsNeverExpanded() throws Exception {
    Path bids = folder.resolve("bids.csv");
    Path winners = folder.resolve("winners");
    Outcome.of("generate", "auction", "--bids=20000", "--items=100", "--output", bids).succeeded();

    client.json("submit", bids, "--job-id=large", "--work-limit=0.3", "--threads=2");
    JsonNode result = client.json("result", "large", "--wait", "--output", winners);
    JsonNode verdict = Outcome.of("verify", bids, winners, "--json").succeeded().json();

    assertThat(result.get("form").asText()).isEqualTo("rows");
    assertThat(result.get("gap_percent").asDouble()).isLessThan(20);
    assertThat(verdict.get("weight")).isEqualTo(result.get("weight"));
    assertThat(Fixtures.first(bus, Topic.GRAPHS, "large").getGraph().getRows().getCount())
        .isEqualTo(100);
  }
}
