package dev.bellows.messaging.testing;

import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Closes what a test has opened, the latest first. */
public final class Resources implements AfterEachCallback {
  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  public <T extends AutoCloseable> T own(T resource) {
    open.push(resource);
    return resource;
  }

  /** Connects to topics of the test's own. */
  public Bus connect(int partitions) throws IOException {
    return own(Bus.connect(TestCluster.isolated(partitions, Map.of())));
  }

  public Admin admin() {
    return own(Admin.create(Map.of("bootstrap.servers", TestCluster.bootstrapServers())));
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }
}
