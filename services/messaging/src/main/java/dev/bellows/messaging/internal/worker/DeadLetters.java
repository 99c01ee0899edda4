package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.DeadLetter;
import java.io.IOException;

/** Publishes why a record could not be dealt with. */
public final class DeadLetters {
  private DeadLetters() {}

  /** Dead letters expire, so one that ends its job is also kept with the job. */
  public static void publish(Bus bus, DeadLetter letter) throws IOException {
    bus.publish(Topic.DEAD_LETTERS, letter.getJob(), letter);
    if (letter.getEndsJob()) {
      bus.publish(
          Topic.FAILURES, letter.getJob(), DeadLetter.newBuilder(letter).setValue(null).build());
    }
  }
}
