package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.DeadLetter;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The jobs that a dead letter has ended. For one thread at a time. */
final class FailedJobs implements AutoCloseable {
  private final Map<String, Long> times = new HashMap<>();
  private final Follower<DeadLetter> deadLetters;

  FailedJobs(Bus bus) throws IOException {
    deadLetters = new Follower<>(bus, Topic.DEAD_LETTERS, (letter, position) -> note(letter));
  }

  private void note(DeadLetter letter) {
    if (letter.getEndsJob()) {
      times.merge(letter.getJob(), letter.getTimestamp(), Math::max);
    }
  }

  void catchUp() throws IOException {
    deadLetters.catchUp();
  }

  /** A letter from before {@code submitted} is about an earlier job of that id, since removed. */
  boolean contains(String job, long submitted) {
    return times.getOrDefault(job, Long.MIN_VALUE) >= submitted;
  }

  @Override
  public void close() {
    deadLetters.close();
  }
}
