package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.Client;
import dev.bellows.cli.Running;
import dev.bellows.embedded.internal.EmbeddedCluster;
import dev.bellows.embedded.internal.EmbeddedRegistry;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.testing.TestCluster;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard in Chromium, on a monitor that stays up while a part of its cluster is away. */
@ExtendWith(TestCluster.class)
class DashboardOutageIT {
  /** A broker waits until the session of its former self has run out. */
  private static final Map<String, String> QUICK_RESTART =
      Map.of("broker.session.timeout.ms", "1500", "broker.heartbeat.interval.ms", "200");

  @Test
  void anOpenPageIsNotLiveWhileTheRegistryIsAway(@TempDir Path downloads) throws Exception {
    EmbeddedRegistry registry = EmbeddedRegistry.start(0);
    String url = registry.url();
    Client client =
        Client.of(
            new Connection(
                TestCluster.bootstrapServers(), url, UUID.randomUUID() + ".", 1, Map.of()));
    try (Running monitor = new Running(client, "monitor").await("/ready", 200);
        Browser browser = new Browser(downloads)) {
      browser.driver.get("http://127.0.0.1:" + monitor.port + "/");
      soon(() -> assertThat(browser.texts("#connection")).containsExactly("Live"));

      registry.close();
      soon(() -> assertThat(browser.texts("#connection")).containsExactly("Disconnected"));
      assertThat(browser.find("#outage").getText()).contains("schema registry");

      registry = EmbeddedRegistry.start(URI.create(url).getPort());
      soon(() -> assertThat(browser.texts("#connection")).containsExactly("Live"));
      assertThat(browser.find("#outage").isDisplayed()).isFalse();
      assertThat(browser.requests()).filteredOn(to -> to.endsWith("/api/events")).hasSize(1);
    } finally {
      registry.close();
    }
  }

  @Test
  void anOpenPageKeepsItsJobsWhileTheBrokerIsAwayAndThenGoesOn(
      @TempDir Path downloads, @TempDir Path data) throws Exception {
    int port = Running.freePort();
    // The cluster's own registry would go away with the broker.
    Client client =
        Client.of(
            new Connection(
                "127.0.0.1:" + port, TestCluster.registryUrl(), "bellows.", 1, Map.of()));
    EmbeddedCluster broker = EmbeddedCluster.open(data, port, 0, QUICK_RESTART);
    try (Running monitor = new Running(client, "monitor").await("/ready", 200);
        Browser browser = new Browser(downloads)) {
      monitor.post("/api/jobs?job-id=before&name=before", Client.PATH);
      browser.driver.get("http://127.0.0.1:" + monitor.port + "/#job=before");
      soon(() -> assertThat(browser.texts("#detail-state")).containsExactly("queued"));

      broker.close();
      soon(() -> assertThat(browser.texts("#connection")).containsExactly("Disconnected"));
      assertThat(browser.find("#outage").getText())
          .containsPattern("Kafka|broker")
          .contains("last seen");
      assertThat(browser.texts("#rows .file")).containsExactly("before");
      assertThat(browser.texts("#orders button:enabled, #gone")).isEmpty();

      broker = EmbeddedCluster.open(data, port, 0, QUICK_RESTART);
      soon(() -> assertThat(browser.texts("#connection")).containsExactly("Live"));
      browser.click("#cancel");
      browser.driver.switchTo().alert().accept();
      soon(() -> assertThat(browser.texts("#detail-state")).containsExactly("cancelled"));
    } finally {
      broker.close();
    }
  }
}
