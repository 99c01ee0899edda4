package dev.bellows.pipe.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * The JVM behind the Python package. It serves one client on standard input and output, and ends
 * with it. It has nothing to save, so it always halts, whatever is still being solved.
 */
public final class PipeProcess {
  private static final int FAILED = 1;
  private static final int BAD_CLIENT = 2;

  /** As with the JVM's own {@code ExitOnOutOfMemoryError}. The client explains it. */
  private static final int OUT_OF_MEMORY = 3;

  private static final int BUFFER_BYTES = 1 << 16;

  private PipeProcess() {}

  /** Never returns. */
  public static void main(String[] args) {
    InputStream in = new BufferedInputStream(new FileInputStream(FileDescriptor.in), BUFFER_BYTES);
    OutputStream out =
        new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), BUFFER_BYTES);
    // Whatever a library prints would break the frames.
    System.setOut(System.err);
    // Halting loads classes, for which a full heap has no room. Removing a hook loads them now.
    Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
    // A call whose thread has died would never be answered.
    Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> fail(fault));
    try {
      ClientWatch.start(Greeting.exchange(in, out), () -> halt(0));
      new Dispatcher(out).serve(in);
      halt(0);
    } catch (IOException e) {
      System.err.println("bellows: " + e.getMessage());
      halt(BAD_CLIENT);
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  /** Any thread may have been left half way, so the client is better off with a new JVM. */
  static void endIfOutOfMemory(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        halt(OUT_OF_MEMORY);
      }
    }
  }

  private static void fail(Throwable fault) {
    try {
      endIfOutOfMemory(fault);
      fault.printStackTrace(System.err);
    } finally {
      halt(FAILED);
    }
  }

  private static void halt(int status) {
    Runtime.getRuntime().halt(status);
  }
}
