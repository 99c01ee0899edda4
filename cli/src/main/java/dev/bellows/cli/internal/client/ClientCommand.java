package dev.bellows.cli.internal.client;

import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.cli.internal.cluster.Settings;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.wire.MisconfiguredException;
import dev.bellows.messaging.internal.wire.UnavailableException;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that asks something of a running pipeline, and gives up if it does not answer. */
abstract class ClientCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Settings settings;
  @Mixin private ClusterFlags cluster;
  @Mixin Output output;

  /** Does the work, and returns the exit code. */
  abstract int execute() throws IOException, InterruptedException;

  Bus connect() throws IOException {
    return connect(true);
  }

  /** Connects, and creates the missing topics if {@code creating}. */
  Bus connect(boolean creating) throws IOException {
    Connection connection = cluster.connection(settings, ClusterFlags.IMPATIENT);
    try {
      return creating ? Bus.connect(connection) : Bus.open(connection);
    } catch (MisconfiguredException e) {
      throw e;
    } catch (UnavailableException e) {
      throw new IOException(
          e.getMessage() + " (start 'bellows up', or check the settings for your cluster)", e);
    }
  }

  static UsageException unknown(String job) {
    return new UsageException("there is no job '" + job + "'");
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    settings.apply(spec, System.getenv());
    try {
      return execute();
    } catch (KafkaException e) {
      throw new IOException("Kafka has failed: " + e.getMessage(), e);
    }
  }
}
