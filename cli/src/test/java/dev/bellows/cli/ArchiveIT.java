package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Installs the archive that the build has just made, as a user would, and uses it. */
@EnabledOnOs(OS.LINUX)
class ArchiveIT {
  @TempDir static Path folder;

  private static Outcome shell(String script) throws Exception {
    ProcessBuilder builder = new ProcessBuilder("bash", "-ec", script);
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(name -> name.contains("JAVA") || name.startsWith("BELLOWS_"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    environment.put("PATH", folder.resolve("my bin") + ":" + System.getenv("PATH"));
    environment.put("XDG_CACHE_HOME", folder.resolve("my cache").toString());
    environment.put("ARCHIVE", System.getProperty("bellows.archive"));
    try (Child child = Child.start(builder, folder)) {
      return child.outcome().succeeded();
    }
  }

  @BeforeAll
  static void install() throws Exception {
    shell(
        """
        mkdir 'my tools' 'my bin' 'my graphs'
        tar -xzf "$ARCHIVE" -C 'my tools' --strip-components 1
        ln -s '../my tools/bin/bellows' 'my bin/bellows'
        """);
  }

  @Test
  void holdsTheLicenseTheManualAndTheExample() {
    assertThat(folder.resolve("my tools/LICENSE")).isNotEmptyFile();
    assertThat(folder.resolve("my tools/README.md")).isNotEmptyFile();
    assertThat(folder.resolve("my tools/docs/install.md")).isNotEmptyFile();
    assertThat(folder.resolve("my tools/examples/delaunay.graph")).isNotEmptyFile();
  }

  @Test
  void runsThePipelineAndCpSatWithoutAWarning() throws Exception {
    shell(
        """
        bellows generate gnm --vertices 70 --edges 500 --output 'my graphs/a b.graph'
        """);
    Outcome run =
        shell(
            """
            cd 'my graphs'
            bellows run 'a b.graph' --solver cp-sat --max-cycles 0 --out . --json
            """);
    JsonNode result = run.json();
    assertThat(result.get("kernel_vertices").asInt()).isPositive();
    assertThat(result.get("optimal").asBoolean()).isTrue();
    assertThat(run.err()).doesNotContainIgnoringCase("warn").doesNotContain("SLF4J");
    assertThat(Files.readAllLines(folder.resolve("my graphs/a b.sol"))).hasSize(70);
  }

  @Test
  void aSolveTakesItsClassesFromTheUsersCache() throws Exception {
    shell(
        """
        printf '2 1 10\\n1 2\\n2 1\\n' | gzip >edge.gz
        cp -al 'my tools' plain # Java 17 archives no classes from a path with spaces.
        JAVA_OPTS=-Xlog:class+load:file=classes.log plain/bin/bellows solve edge.gz
        """);
    assertThat(folder.resolve("my cache/bellows")).isDirectoryContaining("glob:**.jsa");
    assertThat(folder.resolve("classes.log"))
        .content()
        .contains(" picocli.CommandLine source: shared", ".SolveCommand source: shared");
  }

  @Test
  void completesCommandsFlagsAndChoicesInBash() throws Exception {
    Outcome offers =
        shell(
            """
            set +e
            compopt() { :; } # The built-in works only under a line editor.
            source 'my tools/completion/bellows.bash'
            completer=$(complete -p bellows | sed 's/.*-F \\([^ ]*\\).*/\\1/')
            for COMP_LINE in 'bellows veri' 'bellows solve --time-l' 'bellows generate del' \\
              'bellows lift --solution-format i'; do
              COMP_WORDS=($COMP_LINE)
              COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
              $completer
              echo "${COMPREPLY[@]}"
            done
            """);
    assertThat(offers).isEqualTo(new Outcome(0, "verify\n--time-limit\ndelaunay\nids\n", ""));
  }

  @Test
  void aLoginModuleIsFoundOnTheUsersClassPath() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Plug.java"),
            """
        public class Plug extends org.apache.kafka.common.security.plain.PlainLoginModule {
          @Override public boolean login() { throw new IllegalStateException("plugged in"); }
        }
        """);
    String lib = folder.resolve("my tools/lib").toString();
    try (Stream<Path> jars = Files.list(Path.of(lib));
        ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String path = jars.map(Path::toString).collect(Collectors.joining(":"));
      assertThat(
              ToolProvider.getSystemJavaCompiler()
                  .run(null, null, null, "-proc:none", "-cp", path, source.toString()))
          .isZero();
      Outcome outcome =
          shell(
              """
        mkdir 'my plugins'
        "$JAVA_HOME/bin/jar" cf 'my plugins/plug.jar' Plug.class
        set -- status --bootstrap-servers 127.0.0.1:%1$s --registry-url http://127.0.0.1:%1$s \\
          --kafka security.protocol=SASL_PLAINTEXT --kafka sasl.mechanism=PLAIN \\
          --kafka 'sasl.jaas.config=Plug required;'
        ! bellows "$@"
        ! BELLOWS_CLASSPATH='my plugins/*' bellows "$@"
        """
                  .formatted(silent.getLocalPort()));
      assertThat(outcome.err()).containsSubsequence("BELLOWS_CLASSPATH", "plugged in");
    }
  }
}
