package dev.bellows.checker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole certificates for the path 0 - 1 - 2 with the weights 3, 5 and 4. */
class CertificateTest {
  private static final long FINGERPRINT = 83_568_556_189L;

  private static Bytes header(int version, int[] included, int[] excluded, int... set) {
    return new Bytes()
        .add("bellows".chars().asLongStream().toArray())
        .add(version, 3, 0)
        .vertices(included)
        .vertices(excluded)
        .vertices(set)
        .add(FINGERPRINT);
  }

  private static Bytes header(int... set) {
    return header(1, new int[0], new int[0], set);
  }

  /** The example in the description of the format. */
  private static Bytes example(long bound) {
    return header(0, 2).add(1, 3).vertices(0, 1).add(1, 4).vertices(1, 2).add(0).signed(bound);
  }

  private static Certificate check(byte[] file) {
    return Certificate.check(
        new ByteArrayInputStream(file),
        3,
        claim -> new Graph(new long[] {3, 5, 4}, new int[][] {{1}, {0, 2}, {1}}, new int[0][]));
  }

  private static void assertRefused(byte[] file, String words) {
    assertThatThrownBy(() -> check(file))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith("step ")
        .hasMessageContaining(words);
  }

  @Test
  void theExampleIsAcceptedButNotWithALowerBound() throws IOException {
    assertThat(check(example(7).gzip()))
        .returns(7L, Certificate::weight)
        .returns(7L, Certificate::bound);
    assertRefused(example(6).gzip(), "it states 6, but proves only 7");
  }

  @Test
  void aRefusalNamesTheStepAndTheReason() throws IOException {
    assertRefused(
        header(1).add(1, 1).vertices(0, 1).add(1, 3).vertices(0, 2).gzip(),
        "step 2 (charge): the vertices are no clique");
    assertRefused(header(0, 1).add(0).signed(12).gzip(), "the set is not a valid");
    assertRefused(header(2, new int[0], new int[0]).gzip(), "not version 1");
    assertRefused(header(1, new int[] {1}, new int[0], 0).gzip(), "lacks an included vertex");
    assertRefused(header(1, new int[0], new int[] {1}, 0).gzip(), "other edges or weights");
  }

  @Test
  void aFileThatIsCutOffDamagedOrExtendedIsRefused() throws IOException {
    byte[] whole = example(7).gzip();
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), "");
    }
    // The first ten bytes of gzip hold a time and a system, which say nothing.
    for (int at = 10; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 1;
      assertRefused(damaged, "");
    }
    assertRefused(Arrays.copyOf(whole, whole.length + 20), "junk");
    assertRefused(example(7).add(0).gzip(), "more after the end");
  }

  @Test
  void whatIsOversizedIsRefused() throws IOException {
    assertRefused(header().add(1, 1, Integer.MAX_VALUE - 8).gzip(), "out of its range");
    assertRefused(
        header().add(1, Long.MAX_VALUE, 0, 1, 1, 0).gzip(), "step 2 (charge): long overflow");
    assertRefused(header().add(6, 62).gzip(), "overflow");
    Bytes cycles = header().add(2).signed(0).vertices();
    for (int v = 3; v < 203; v++) {
      int place = (v - 3) % 5;
      cycles
          .add(1, 1)
          .vertices(
              place == 0 ? new int[0] : place < 4 ? new int[] {v - 1} : new int[] {v - 4, v - 1});
    }
    assertRefused(cycles.add(0).gzip(), "too hard");
    Bytes nested = header();
    for (int depth = 0; depth < 300_000; depth++) {
      nested.add(5, 0);
    }
    assertRefused(nested.gzip(), "too little memory");
  }

  /**
   * Vertex 0 is replaced by two. The first would evict 200 vertices, of which a few are too many.
   */
  @Test
  void aStandInIsGivenUpAtTheFirstSetThatShowsItToFail() throws IOException {
    Bytes steps = header();
    Random random = new Random(1);
    for (int v = 3; v < 203; v++) {
      int[] neighbors = IntStream.range(3, v).filter(u -> random.nextInt(25) == 0).toArray();
      steps.add(2).signed(0).vertices().add(1, 1).vertices(neighbors).add(0);
    }
    steps.add(2).signed(0).vertices(0).add(2, 0, 0);
    steps.add(1, 5).vertices(IntStream.range(3, 203).toArray());
    steps.add(1, 4).vertices(3, 203).add(0);

    assertThat(check(steps.add(0).signed(1000).gzip()).bound()).isEqualTo(1000);
  }

  @Test
  void itRunsAloneOnAMetisFile(@TempDir Path folder) throws Exception {
    Path graph = Files.writeString(folder.resolve("path"), "% a path\n3 2 10\n3 2\n5 1 3\n4 2\n");
    Path oneSided = Files.writeString(folder.resolve("other"), "3 2 10\n3 2\n5 1 3\n4 1\n");
    Path good = Files.write(folder.resolve("good"), example(7).gzip());
    assertThat(run(0, graph, good)).contains("accepted", "weight 7, upper bound 7");
    assertThat(run(1, graph, Files.write(folder.resolve("bad"), example(6).gzip())))
        .startsWith("refused: step");
    assertThat(run(2, oneSided, good)).contains("one-sided");
    Path surplus = Files.writeString(folder.resolve("surplus"), "3 2 10\n3 2\n5 1 3\n4 2\n9\n");
    assertThat(run(2, surplus, good)).contains("the header");
  }

  private static String run(int exitCode, Path graph, Path certificate) throws Exception {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Process process =
        new ProcessBuilder(
                Stream.of(java, "-cp", "target/classes", Main.class.getName(), graph, certificate)
                    .map(String::valueOf)
                    .toList())
            .redirectErrorStream(true)
            .start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isEqualTo(exitCode);
    return said;
  }

  @Test
  void itIsShortEnoughToBeRead() throws IOException {
    List<Path> sources;
    try (Stream<Path> files = Files.walk(Path.of("src/main"))) {
      sources = files.filter(Files::isRegularFile).toList();
    }
    int lines = 0;
    for (Path source : sources) {
      lines += Files.readAllLines(source).size();
    }
    assertThat(lines).isBetween(1, 999);
  }
}
