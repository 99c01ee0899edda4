package dev.bellows.cli.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Runs an argument list without a shell, and keeps the end of what it prints. */
final class Program {
  private static final int KEPT_CHARS = 1 << 16;
  private static final int QUOTED_CHARS = 200;
  private static final long POLL_MILLIS = 50;
  private static final long LINGER_MILLIS = 500;

  /** What a successful program printed last, on both streams, and how long it took. */
  record Result(String output, Duration wallTime) {
    String lastLine() {
      String line = output.strip().lines().reduce("(no output)", (earlier, later) -> later);
      return line.substring(0, Math.min(line.length(), QUOTED_CHARS));
    }
  }

  private final StringBuilder output = new StringBuilder();

  private Program() {}

  /** Runs it to its end, or stops it and its children when patience ends or on cancellation. */
  static Result run(List<String> command, Optional<Duration> patience, BooleanSupplier cancelled)
      throws IOException {
    Program program = new Program();
    long started = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      process.getOutputStream().close();
      Thread reader = new Thread(() -> program.drain(process.getInputStream()), "peer-output");
      reader.setDaemon(true);
      reader.start();
      while (!process.waitFor(POLL_MILLIS, MILLISECONDS)) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - started);
        if (cancelled.getAsBoolean() || elapsed.compareTo(patience.orElse(elapsed)) > 0) {
          throw new IOException("it was stopped after " + elapsed.toSeconds() + " s");
        }
      }
      Duration wallTime = Duration.ofNanos(System.nanoTime() - started);
      reader.join(LINGER_MILLIS);
      Result result = new Result(program.output(), wallTime);
      if (process.exitValue() != 0) {
        throw new IOException("exit code " + process.exitValue() + ": " + result.lastLine());
      }
      return result;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("it was interrupted");
    } finally {
      if (process.isAlive()) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
      }
    }
  }

  private void drain(InputStream printed) {
    byte[] buffer = new byte[KEPT_CHARS];
    try (printed) {
      for (int length; (length = printed.read(buffer)) >= 0; ) {
        keep(new String(buffer, 0, length, UTF_8));
      }
    } catch (IOException e) {
      keep("\n(the rest of the output is lost: " + e.getMessage() + ")");
    }
  }

  private synchronized void keep(String text) {
    output.append(text).delete(0, Math.max(output.length() - KEPT_CHARS, 0));
  }

  private synchronized String output() {
    return output.toString();
  }
}
