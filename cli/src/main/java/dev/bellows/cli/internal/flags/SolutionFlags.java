package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.Report;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a command reads or writes as a solution, and in which format. */
public final class SolutionFlags {
  @Option(
      names = "--solution-format",
      paramLabel = "FORMAT",
      description =
          "bits: a line of 0 or 1 for each vertex. ids: the chosen vertices (default: told from the content; in writing, ids if the input has its own, else bits).")
  private @Nullable SolutionFormat format;

  @Option(
      names = "--vertex-cover",
      description =
          "The solution is the vertices outside the independent set; report their weight.")
  private boolean cover;

  public boolean cover() {
    return cover;
  }

  /** Reads the vertices that a file lists, be they a set or a cover. */
  public BitSet read(Path file, GraphFile input) throws IOException {
    return SolutionFiles.read(file, input, format);
  }

  /** Writes the independent {@code set}, or the cover that it leaves. */
  public void write(BitSet set, GraphFile input, Path file) throws IOException {
    SolutionFiles.write(
        cover ? input.graph().verticesOutside(set) : set,
        input,
        format == null ? input.solutionFormat() : format,
        file);
  }

  /** Returns the weight of the cover that {@code set} leaves, if that was asked for. */
  public Optional<BigDecimal> coverWeight(BitSet set, GraphFile input) {
    Graph graph = input.graph();
    return cover
        ? Optional.of(input.scale().valueOf(graph.weightOf(graph.verticesOutside(set))))
        : Optional.empty();
  }

  /** Adds the cover to {@code report}, if it was asked for. */
  public void describe(BitSet set, GraphFile input, Report report) {
    coverWeight(set, input)
        .ifPresent(
            weight ->
                report
                    .putAll(new ResultKeys().coverWeight(weight))
                    .line(
                        "cover    weight %s, %d vertices",
                        weight, input.graph().vertexCount() - set.cardinality()));
  }
}
