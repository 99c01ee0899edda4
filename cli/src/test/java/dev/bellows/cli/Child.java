package dev.bellows.cli;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A real process, with its output in files. Closing ends it. */
public record Child(Process process, Path out, Path err) implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 180;

  /** Starts a process in {@code folder}. */
  public static Child start(ProcessBuilder builder, Path folder) throws IOException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    builder.directory(folder.toFile()).redirectOutput(out.toFile()).redirectError(err.toFile());
    return new Child(builder.start(), out, err);
  }

  /** Starts Bellows in a JVM of its own. */
  public static Child bellows(Path folder, List<String> jvmOptions, String... arguments)
      throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    // A build started in the background ignores SIGINT, and would hand that down.
    // And the process ends before the optimizing compiler has paid for its work.
    List<String> start = List.of("env", "--default-signal=INT", java, "-XX:TieredStopAtLevel=1");
    List<String> main =
        List.of("-cp", System.getProperty("java.class.path"), Bellows.class.getName());
    List<String> command =
        Stream.of(start, jvmOptions, main, List.of(arguments)).flatMap(List::stream).toList();
    return start(new ProcessBuilder(command), folder);
  }

  /** Waits until {@code file} holds {@code text}. */
  public void awaitText(Path file, String text) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + SECONDS.toNanos(PATIENCE_SECONDS);
    // Asked before the file is read, since a process may write the text and end in between.
    boolean alive = process.isAlive();
    while (!Files.readString(file).contains(text)) {
      assertThat(alive && System.nanoTime() < deadline).as(Files.readString(err)).isTrue();
      Thread.sleep(20);
      alive = process.isAlive();
    }
  }

  /** Sends a signal, named as for kill. */
  public void signal(String name) throws IOException, InterruptedException {
    String kill = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", kill).start().waitFor()).isZero();
  }

  /** Waits for the end. */
  public Outcome outcome() throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE_SECONDS, SECONDS)).as("the process ends").isTrue();
    return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }
}
