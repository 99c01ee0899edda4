package dev.bellows.bench.internal.reduce;

import dev.bellows.bench.internal.reduce.ReduceRun.Sample;
import dev.bellows.bench.internal.runner.Program;
import dev.bellows.bench.internal.runner.Scratch;
import dev.bellows.bench.internal.runner.Setting;
import dev.bellows.bench.internal.runner.Template;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Another kernelizer, run as a program in a scratch folder of its own for each run. */
public final class PeerKernelizer {
  private static final Set<String> KNOWN = Set.of("graph", "kernel", "seed", "time", "threads");

  /** A peer's wall time includes reading and writing, which its own limit may leave out. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private final String name;
  private final Template arguments;
  private final String kernelTemplate;
  private final boolean omitsEmptyKernel;
  private final @Nullable Pattern seconds;

  public PeerKernelizer(
      String name,
      Template arguments,
      String kernelTemplate,
      boolean omitsEmptyKernel,
      @Nullable Pattern seconds) {
    this.name = name;
    this.arguments = arguments;
    this.kernelTemplate = kernelTemplate;
    this.omitsEmptyKernel = omitsEmptyKernel;
    this.seconds = seconds;
    Set<String> placeholders = arguments.placeholders();
    if (!KNOWN.containsAll(placeholders) || !placeholders.containsAll(Set.of("graph", "kernel"))) {
      throw new IllegalArgumentException(
          "--peer needs {graph} and {kernel}, and may have only {seed}, {time} and {threads} else");
    }
  }

  /** Returns the peer's setting to compare with. Threads count only if the peer is told them. */
  public Setting settingBeside(Setting bellows) {
    if (bellows.timeLimit().isEmpty() && arguments.has("time")) {
      throw new IllegalArgumentException("--peer has {time}, so --time-limit is needed");
    }
    int threads = arguments.has("threads") ? bellows.threads() : 0;
    return new Setting(name, true, threads, bellows.timeLimit());
  }

  /**
   * Runs the peer on {@code graph}, and returns its kernel's size and its time.
   *
   * @throws IOException if it fails, overruns its time, is cancelled, or leaves no readable result
   */
  Sample reduce(Graph graph, Setting setting, long seed, BooleanSupplier cancelled)
      throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Path input = scratch.resolve("input.graph");
      GraphFiles.writeMetis(graph, input);
      Map<String, String> values =
          Map.of(
              "graph", input.toString(),
              "kernel", scratch.resolve("kernel").toString(),
              "seed", Long.toString(seed),
              "time", setting.limitText(),
              "threads", Integer.toString(setting.threads()));
      Optional<Duration> patience = setting.timeLimit().map(t -> t.multipliedBy(2).plus(GRACE));
      Program.Result result = Program.run(arguments.fill(values), patience, cancelled);
      Graph kernel = readKernel(Path.of(Template.fill(kernelTemplate, values)));
      return new Sample(timeOf(result), kernel.vertexCount(), kernel.edgeCount());
    }
  }

  private Graph readKernel(Path file) throws IOException {
    if (Files.exists(file)) {
      return GraphFiles.read(
              file, ReadOptions.defaults().withFormat(GraphFormat.METIS), warning -> {})
          .graph();
    }
    // A kernel under another name must not pass for an empty one.
    try (Stream<Path> files = Files.list(file.resolveSibling(""))) {
      List<String> others =
          files
              .map(other -> other.getFileName().toString())
              .filter(other -> other.startsWith("kernel"))
              .map(other -> other.replaceFirst("kernel", "{kernel}"))
              .sorted()
              .toList();
      if (!others.isEmpty()) {
        throw new IOException("it wrote " + others + "; name its kernel with --peer-kernel");
      }
    }
    if (!omitsEmptyKernel) {
      throw new IOException(
          "it wrote no kernel; if that means empty, add --peer-omits-empty-kernel");
    }
    return Graph.builder().build();
  }

  private Duration timeOf(Program.Result result) throws IOException {
    if (seconds == null) {
      return result.wallTime();
    }
    String text = result.lastMatch(seconds).orElse("");
    if (!text.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
      throw new IOException("--peer-seconds finds no number in its output: " + result.lastLine());
    }
    return Duration.ofNanos(Math.round(Double.parseDouble(text) * 1e9));
  }
}
