package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import org.apache.kafka.common.TopicPartition;

/** Ends a read that gets nowhere, which a consumer alone would keep up for ever. */
public final class StallTimeout {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private final Log log;
  private long advanced;

  public StallTimeout(Log log) {
    this.log = log;
    advanced = log.nanos();
  }

  public void note(boolean hasAdvanced, Collection<TopicPartition> awaited)
      throws UnavailableException {
    if (hasAdvanced) {
      advanced = log.nanos();
    } else if (log.hasPassed(LIMIT, advanced)) {
      throw new UnavailableException(
          "Kafka has sent nothing of " + awaited + " for " + LIMIT.toSeconds() + " s");
    }
  }
}
