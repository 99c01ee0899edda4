package dev.bellows.bench.internal.soak;

import dev.bellows.embedded.internal.EmbeddedCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** A broker and a registry without any service, to be killed and started again on their data. */
public final class ClusterProcess {
  private ClusterProcess() {}

  /** Takes the data folder, the broker's port and the registry's, and prints where they listen. */
  public static void main(String[] args) throws IOException, InterruptedException {
    try (EmbeddedCluster cluster =
        EmbeddedCluster.open(
            Path.of(args[0]), Integer.parseInt(args[1]), Integer.parseInt(args[2]), Map.of())) {
      System.out.println(cluster.bootstrapServers() + " " + cluster.registryUrl());
      Thread.sleep(Long.MAX_VALUE);
    }
  }
}
