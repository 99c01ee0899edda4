package dev.bellows.solvers.internal.external;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Runs a program within limits on its time and on what it writes, and leaves no process behind. */
final class Supervisor {
  private static final Duration POLL = Duration.ofMillis(20);

  /** The time between SIGTERM and SIGKILL, in which a program can write its best set. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Workspace files;
  private final long maxBytes;
  private final long initialBytes;

  /** How a program ended that may have left a set. */
  enum End {
    FINISHED,
    TIMED_OUT,
    CANCELLED
  }

  Supervisor(Workspace files, long maxBytes) throws IOException {
    this.files = files;
    this.maxBytes = maxBytes;
    initialBytes = files.size();
  }

  /**
   * Runs the program.
   *
   * @throws IOException if it failed, with a message that goes after its name
   */
  End run(ProcessBuilder program, Duration patience, BooleanSupplier cancelled) throws IOException {
    long started = System.nanoTime();
    try (ProcessFamily family = new ProcessFamily(program)) {
      while (!family.awaitLeader(POLL)) {
        requireNoFlood();
        if (cancelled.getAsBoolean()) {
          stop(family);
          return End.CANCELLED;
        }
        if (isOver(started, patience)) {
          stop(family);
          return End.TIMED_OUT;
        }
      }
      requireNoFlood();
      if (family.exitCode() != 0) {
        throw new IOException("failed with exit code " + family.exitCode() + files.lastWords());
      }
      return End.FINISHED;
    }
  }

  /** Waits for the whole family, since a wrapper script dies before the solver that it started. */
  private void stop(ProcessFamily family) throws IOException {
    long asked = System.nanoTime();
    family.terminate();
    while (family.anyAlive()) {
      if (isOver(asked, GRACE)) {
        throw new IOException("did not stop when it was told to, and was killed");
      }
      LockSupport.parkNanos(POLL.toNanos());
      requireNoFlood();
    }
  }

  private static boolean isOver(long start, Duration span) {
    return Duration.ofNanos(System.nanoTime() - start).compareTo(span) > 0;
  }

  private void requireNoFlood() throws IOException {
    if (files.size() - initialBytes > maxBytes) {
      throw new IOException("wrote more than " + maxBytes + " bytes, and was stopped");
    }
  }
}
