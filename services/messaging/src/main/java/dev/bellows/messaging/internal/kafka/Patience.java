package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import org.apache.kafka.common.TopicPartition;

/** Ends a read that gets nowhere, which a consumer alone would keep up for ever. */
public final class Patience {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private long advanced = System.nanoTime();

  public void note(boolean hasAdvanced, Collection<TopicPartition> awaited)
      throws UnavailableException {
    if (hasAdvanced) {
      advanced = System.nanoTime();
    } else if (System.nanoTime() - advanced > LIMIT.toNanos()) {
      throw new UnavailableException(
          "Kafka has sent nothing of " + awaited + " for " + LIMIT.toSeconds() + " s");
    }
  }
}
