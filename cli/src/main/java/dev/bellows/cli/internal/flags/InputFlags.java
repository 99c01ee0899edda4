package dev.bellows.cli.internal.flags;

import dev.bellows.bench.internal.generate.WeightLaw;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that reads a graph. */
public final class InputFlags {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      completionCandidates = Formats.class,
      description = "${COMPLETION-CANDIDATES} (default: told from the content).")
  private @Nullable String format;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "Take the vertex weights from this file.")
  private @Nullable Path weights;

  @Mixin private WeightLawFlag randomWeights;

  @Option(
      names = "--weight-seed",
      paramLabel = "S",
      description = "Seed of --random-weights (default: that of --seed).")
  private @Nullable Long weightSeed;

  @Option(
      names = "--round-weights",
      description =
          "Round weights that 64 bits cannot hold exactly. The result is then never optimal.")
  private boolean rounding;

  @Option(
      names = "--strict",
      description =
          "Refuse self-loops, repeated edges and one-sided edges, instead of mending them.")
  private boolean strict;

  @Option(
      names = "--complement",
      description = "Use the complement graph, which solves maximum weight clique.")
  private boolean complement;

  @Option(
      names = "--header",
      negatable = true,
      description =
          "Whether an edge list's first row is a header (default: told from the content).")
  private @Nullable Boolean header;

  /** Returns the options, or refuses the flags. {@code seed} is that of the command. */
  public ReadOptions options(long seed) {
    ReadOptions options =
        ReadOptions.defaults().withRounding(rounding).withStrict(strict).withComplement(complement);
    String named = format;
    if (named != null) {
      options = options.withFormat(UsageException.ifRefused(() -> GraphFormat.named(named)));
    }
    if (header != null) {
      options = options.withHeaderRow(header);
    }
    String law = randomWeights.given().orElse(null);
    if (weights != null && law != null) {
      throw new UsageException("give only one of --weights and --random-weights");
    }
    if (weights != null) {
      return options.withWeights(readable(weights));
    }
    if (law == null) {
      return options;
    }
    WeightLaw parsed = UsageException.ifRefused(() -> WeightLaw.parse(law));
    long chosen = weightSeed == null ? seed : weightSeed;
    // Split as in 'generate', so that one law and seed mean the same weights there too.
    return options.withWeights(count -> parsed.draw(count, new SplittableRandom(chosen).split()));
  }

  /** Returns {@code graphs} and the other files that are read with them. */
  public static List<Path> files(ReadOptions options, List<Path> graphs) {
    return Stream.concat(graphs.stream(), options.weightsFile().stream()).toList();
  }

  /** Returns whether {@code --weights} was given. */
  public boolean namesFile() {
    return weights != null;
  }

  private static Path readable(Path file) {
    try {
      InputFiles.checkReadable(file);
      return file;
    } catch (BadInputException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  static final class Formats implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(GraphFormat.values()).map(GraphFormat::toString).iterator();
    }
  }
}
