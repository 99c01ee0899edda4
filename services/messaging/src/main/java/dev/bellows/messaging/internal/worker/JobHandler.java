package dev.bellows.messaging.internal.worker;

import java.io.IOException;

/** The work that a service does for one record. */
public interface JobHandler<T> extends AutoCloseable {
  /**
   * Does the job, and returns once its result is acknowledged. After an {@link
   * UnavailableException} or a refusal by Kafka the job is tried again; any other exception ends it
   * with a dead letter.
   */
  void handle(T value, Attempt attempt) throws IOException;

  /** Returns whether a record that cannot be dealt with is the end of its job. */
  default boolean failureEndsJob() {
    return true;
  }

  @Override
  default void close() {}
}
