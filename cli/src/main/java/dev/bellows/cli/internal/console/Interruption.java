package dev.bellows.cli.internal.console;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Turns Ctrl-C and SIGTERM into a request to stop, so that a command can save what it has. */
public final class Interruption {
  /** A command that is stuck, say on a pipe that nobody reads, is ended after this long. */
  private static final long GRACE_SECONDS = 60;

  private static final AtomicBoolean watching = new AtomicBoolean();
  private static final CountDownLatch ended = new CountDownLatch(1);
  private static volatile boolean requested;
  private static volatile boolean owned;
  private static volatile int exitCode;

  private Interruption() {}

  /**
   * From now on, a signal makes the returned flag true, and the process lives until the command
   * returns, with its exit code. Call it once there is something to save: until then a signal ends
   * the process at once. Clean up in the command, since other shutdown hooks are not awaited.
   */
  public static BooleanSupplier watch() {
    if (owned && watching.compareAndSet(false, true)) {
      Runtime.getRuntime().addShutdownHook(new Thread(Interruption::awaitCommand, "interruption"));
    }
    return () -> requested;
  }

  /** Says that the process runs one command and nothing else, so its signals are the command's. */
  public static void commandOwnsProcess() {
    owned = true;
  }

  /** Lets the process end. */
  public static void commandEnded(int code) {
    exitCode = code;
    ended.countDown();
  }

  private static void awaitCommand() {
    if (ended.getCount() == 0) {
      return;
    }
    requested = true;
    try {
      if (ended.await(GRACE_SECONDS, SECONDS)) {
        Runtime.getRuntime().halt(exitCode);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
