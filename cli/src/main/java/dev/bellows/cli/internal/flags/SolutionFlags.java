package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.Report;
import dev.bellows.core.BadInputException;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a command reads or writes as a solution, and in which format. */
public final class SolutionFlags {
  @Option(
      names = "--solution-format",
      paramLabel = "FORMAT",
      description =
          "bits: a line of 0 or 1 for each vertex. ids: the chosen vertices (default: told from the content; in writing, ids if the input has its own, else bits).")
  private @Nullable SolutionFormat format;

  @Spec private CommandSpec spec;

  /** The flag is among the input flags, or a mixin of a command that reads no graph. */
  public boolean cover() {
    return spec.commandLine().getCommandSpec().findOption(CoverFlag.NAME).<Boolean>getValue();
  }

  /** Reads the vertices that a file lists, be they a set or a cover. */
  public BitSet read(Path file, GraphFile input) throws IOException {
    return SolutionFiles.read(file, input, format);
  }

  /** Writes the independent {@code set}, or the cover that it leaves. */
  public void write(BitSet set, GraphFile input, Path file) throws IOException {
    SolutionFiles.write(
        cover() ? input.coverOutside(set) : set,
        input,
        format == null ? input.solutionFormat() : format,
        file);
  }

  /**
   * Writes the ranks after the first beside the file of the first, and returns the files of all.
   */
  public List<Path> writeRanks(List<BitSet> sets, GraphFile input, Path first) throws IOException {
    List<Path> files = rankFiles(first, sets.size());
    for (int i = 1; i < sets.size(); i++) {
      write(sets.get(i), input, files.get(i));
    }
    return files;
  }

  /** Returns the files of so many ranks. */
  public static List<Path> rankFiles(Path first, int ranks) {
    return IntStream.rangeClosed(1, ranks).mapToObj(rank -> rankFile(first, rank)).toList();
  }

  /** Returns {@code best.sol} for the first rank, {@code best.2.sol} for the second, and so on. */
  private static Path rankFile(Path first, int rank) {
    String name = String.valueOf(first.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    return rank == 1
        ? first
        : first.resolveSibling(name.substring(0, dot) + "." + rank + name.substring(dot));
  }

  /** Returns the weight of the cover that {@code set} leaves, if that was asked for. */
  public Optional<BigDecimal> coverWeight(BitSet set, GraphFile input) throws BadInputException {
    return cover() ? Optional.of(input.weightOf(input.coverOutside(set))) : Optional.empty();
  }

  /** Adds the cover to {@code report}, if it was asked for. */
  public void describe(BitSet set, GraphFile input, Report report) throws BadInputException {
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
