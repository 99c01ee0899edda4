package dev.bellows.solvers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Asks doclint for missing comments, which it reports only together with missing tags. */
class JavadocTest {
  private static List<String> uncommented(List<Path> sources) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> findings = new DiagnosticCollector<>();
    List<String> options =
        List.of("-Xdoclint:missing/protected", "-Xmaxwarns", "100000", "-proc:none");
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
      Iterable<? extends JavaFileObject> units = files.getJavaFileObjectsFromPaths(sources);
      ((JavacTask) compiler.getTask(null, files, findings, options, null, units)).analyze();
    }
    return findings.getDiagnostics().stream()
        .filter(
            finding ->
                finding.getCode().startsWith("compiler.err")
                    || finding.getMessage(Locale.ROOT).equals("no comment"))
        .map(Object::toString)
        .toList();
  }

  @Test
  void everyPublicTypeAndMemberHasAComment() throws IOException {
    Path root = Path.of(System.getProperty("bellows.root"));
    try (Stream<Path> core = Files.walk(root.resolve("core/src/main/java"));
        Stream<Path> solvers = Files.walk(root.resolve("solvers/src/main/java"))) {
      List<Path> api =
          Stream.concat(core, solvers)
              .filter(file -> file.toString().endsWith(".java"))
              .filter(file -> !root.relativize(file).toString().contains("internal"))
              .toList();
      assertThat(api).anyMatch(file -> file.endsWith("Reducer.java"));
      assertThat(uncommented(api)).isEmpty();
    }
  }

  @Test
  void aMissingCommentIsFound(@TempDir Path folder) throws IOException {
    String source = "/** An interface. */ public interface Bare { void run(); }";
    assertThat(uncommented(List.of(Files.writeString(folder.resolve("Bare.java"), source))))
        .hasSize(1);
  }
}
