package dev.bellows.messaging.internal.worker;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A running service that works off records until it is closed. */
public interface Worker extends AutoCloseable {
  /** Throws the cause if the worker has died of something that trying again cannot mend. */
  void requireAlive() throws IOException;

  /** Returns why the worker takes no jobs at present, though it lives, or null if it does. */
  default @Nullable String fault() {
    return null;
  }

  /** Stops the worker. A job that it has not finished goes to the next worker. */
  @Override
  void close();
}
