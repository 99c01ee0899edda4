package dev.bellows.solvers;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README's snippet. In this module, Bellows is {@code core} and {@code solvers} alone. */
class ReadmeTest {
  @Test
  void theSnippetIsShortCompilesAndPrintsWhatItSays(@TempDir Path folder) throws Exception {
    String readme = Files.readString(Path.of(System.getProperty("bellows.root"), "README.md"));
    Matcher block = Pattern.compile("(?s)```java\n(.*?)```").matcher(readme);
    assertThat(block.find()).as("the README has a Java block").isTrue();
    List<String> lines = block.group(1).lines().filter(line -> !line.isBlank()).toList();
    assertThat(lines).hasSizeLessThan(10);

    Path source = folder.resolve("Snippet.java");
    Files.writeString(
        source,
        "%s\nclass Snippet { public static void main(String[] args) {\n%s\n} }"
            .formatted(
                lines.stream().filter(line -> line.startsWith("import ")).collect(joining("\n")),
                lines.stream().filter(line -> !line.startsWith("import ")).collect(joining("\n"))));
    Path output = folder.resolve("output.txt");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, MINUTES)).as("the snippet ends").isTrue();
    } finally {
      process.destroyForcibly();
    }

    assertThat(process.exitValue()).as(Files.readString(output)).isZero();
    String last = lines.get(lines.size() - 1);
    String promised = last.substring(last.indexOf("// ") + "// ".length());
    assertThat(Files.readAllLines(output)).endsWith(promised);
  }
}
