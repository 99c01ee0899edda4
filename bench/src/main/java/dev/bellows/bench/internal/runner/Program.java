package dev.bellows.bench.internal.runner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** Runs an argument list without a shell, and keeps the end of what it prints. */
public final class Program {
  private static final int KEPT_CHARS = 1 << 16;
  private static final int QUOTED_CHARS = 200;
  private static final long POLL_MILLIS = 50;
  private static final long LINGER_MILLIS = 500;

  /**
   * What a program printed last, on both streams, and how long it took.
   *
   * @param stopped whether it was killed, so that its exit code says nothing
   */
  public record Result(String output, Duration wallTime, boolean stopped, int exitCode) {
    /** Returns this if the program ended well by itself. */
    public Result orThrow() throws IOException {
      if (stopped) {
        throw new IOException("it was stopped after " + wallTime.toSeconds() + " s");
      }
      if (exitCode != 0) {
        throw new IOException("exit code " + exitCode + ": " + lastLine());
      }
      return this;
    }

    public Result withoutUnfinishedLine() {
      String lines = output.substring(0, output.lastIndexOf('\n') + 1);
      return new Result(lines, wallTime, stopped, exitCode);
    }

    /** Returns group 1 of the last match in the output. */
    public Optional<String> lastMatch(Pattern pattern) {
      return pattern
          .matcher(output)
          .results()
          .map(match -> String.valueOf(match.group(1)).strip())
          .reduce((earlier, later) -> later);
    }

    public String lastLine() {
      String line = output.strip().lines().reduce("(no output)", (earlier, later) -> later);
      return line.substring(0, Math.min(line.length(), QUOTED_CHARS));
    }
  }

  private final StringBuilder output = new StringBuilder();

  private Program() {}

  /** Runs it as {@link #attempt} does, and takes all but success for an error. */
  public static Result run(
      List<String> command, Optional<Duration> patience, BooleanSupplier cancelled)
      throws IOException {
    return attempt(command, patience, cancelled).orThrow();
  }

  /** Runs it to its end, or stops it and its children when patience ends or on cancellation. */
  public static Result attempt(
      List<String> command, Optional<Duration> patience, BooleanSupplier cancelled)
      throws IOException {
    Program program = new Program();
    long started = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try {
      process.getOutputStream().close();
      Thread reader = new Thread(() -> program.drain(process.getInputStream()), "peer-output");
      reader.setDaemon(true);
      reader.start();
      boolean stopped = false;
      while (!stopped && !process.waitFor(POLL_MILLIS, MILLISECONDS)) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - started);
        stopped = cancelled.getAsBoolean() || elapsed.compareTo(patience.orElse(elapsed)) > 0;
      }
      Duration wallTime = Duration.ofNanos(System.nanoTime() - started);
      kill(process);
      reader.join(LINGER_MILLIS);
      return new Result(program.output(), wallTime, stopped, process.exitValue());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("it was interrupted");
    } finally {
      kill(process);
    }
  }

  private static void kill(Process process) {
    if (process.isAlive()) {
      List<ProcessHandle> children = process.descendants().toList();
      // The handle leaves the streams open, so what the program has printed can still be read.
      process.toHandle().destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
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
