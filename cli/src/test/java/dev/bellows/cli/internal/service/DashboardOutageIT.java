package dev.bellows.cli.internal.service;

import static dev.bellows.cli.internal.service.Browser.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.cli.Client;
import dev.bellows.cli.Running;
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
}
