package dev.bellows.messaging.testing;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The note that a reducer of 0.1.0 commits on the first job of the first partition. */
public final class Claims {
  private Claims() {}

  /** Saves a test the time of that many deaths. */
  public static void setDeaths(Bus bus, int deaths) throws IOException {
    OffsetAndMetadata note = new OffsetAndMetadata(0, "attempt=" + deaths + " deaths=" + deaths);
    try (Admin admin = admin()) {
      bus.await(admin.alterConsumerGroupOffsets(group(bus), Map.of(partition(bus), note)).all());
    }
  }

  private static Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", TestCluster.bootstrapServers()));
  }

  private static String group(Bus bus) {
    return bus.name(Topic.GRAPHS) + ".workers";
  }

  private static TopicPartition partition(Bus bus) {
    return new TopicPartition(bus.name(Topic.GRAPHS), 0);
  }
}
