package dev.bellows.pipe.internal;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Notices the end of a client whose pipe stays open, because a process that it forked holds it. A
 * dead process counts as alive until it is reaped, but it loses its children at once. So this asks
 * whether the client is still an ancestor.
 */
final class ClientWatch {
  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private ClientWatch() {}

  /** Does nothing if the client is no ancestor to begin with, as across a container's border. */
  static void start(long client, Runnable ended) {
    if (!isAncestor(client)) {
      return;
    }
    Runnable watch =
        () -> {
          while (isAncestor(client)) {
            LockSupport.parkNanos(PERIOD_NANOS);
          }
          ended.run();
        };
    new Thread(watch, "client-watch").start();
  }

  private static boolean isAncestor(long pid) {
    Optional<ProcessHandle> above = ProcessHandle.current().parent();
    while (above.isPresent() && above.get().pid() != pid) {
      above = above.get().parent();
    }
    return above.isPresent();
  }
}
