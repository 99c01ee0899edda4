package dev.bellows.light;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a user of this artifact gets, without the libraries of the tests. */
class LightLibraryTest {
  private static String classPath() throws IOException {
    return Files.readString(Path.of("target/runtime-class-path")).strip();
  }

  @Test
  void allThatItBringsIsUnder15Megabytes() throws IOException {
    long bytes = 0;
    for (String entry : classPath().split(File.pathSeparator, -1)) {
      // Before the modules are packaged, they are folders.
      try (Stream<Path> files = Files.walk(Path.of(entry))) {
        bytes += files.filter(Files::isRegularFile).mapToLong(f -> f.toFile().length()).sum();
      }
    }
    assertThat(classPath()).contains("fastutil").doesNotContain("ortools", "protobuf");
    assertThat(bytes).isLessThan(15_000_000);
  }

  @Test
  @Timeout(120)
  void theSolverNeedsNothingElseAndPrintsNothing() throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath() + File.pathSeparator + "target/test-classes",
                LightUser.class.getName())
            .redirectErrorStream(true)
            .start();
    try {
      List<String> lines =
          new String(java.getInputStream().readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.startsWith("Picked up "))
              .toList();
      assertThat(lines).containsExactly("agrees with brute force", "within 5%");
      assertThat(java.waitFor()).isZero();
    } finally {
      java.destroyForcibly();
    }
  }
}
