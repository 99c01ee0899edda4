package dev.bellows.cli.internal.flags;

import dev.bellows.bench.internal.generate.WeightLaw;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
      names = "--weight-attribute",
      paramLabel = "NAME",
      description =
          "The attribute of the vertices, or the column of --weights or of a set packing, that holds the weights (default: weight).")
  private @Nullable String weightAttribute;

  @Option(
      names = "--decimal-mark",
      paramLabel = "MARK",
      description =
          "point or comma, in the file of --weights or a set packing (default: told from the content).")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--round-weights",
      negatable = true,
      description =
          "Round weights that 64 bits cannot hold to 15 digits of their sum, or refuse them (default: round all but whole numbers, as finely as can be).")
  private @Nullable Boolean rounding;

  @Mixin private CoverFlag cover;

  @Option(
      names = "--self-loops",
      paramLabel = "WAY",
      description =
          "drop them, or exclude their vertices from the set (default: drop, but exclude with --vertex-cover).")
  private @Nullable LoopReading loops;

  @Option(
      names = "--zero-entries",
      paramLabel = "WAY",
      description =
          "skip the zeros of a sparse matrix or of an edge list's values, or keep them as edges (default: keep, with a warning).")
  private @Nullable ZeroReading zeros;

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

  @Option(
      names = "--columns",
      paramLabel = "A,B",
      description =
          "The columns of an edge list that hold the ends, or of a set packing the names and the items: headings, or numbers from 1.")
  private @Nullable String columns;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description =
          "What separates a table's cells: a character, space or tab (default: told from the content).")
  private @Nullable String delimiter;

  @Option(
      names = "--max-unpacked-mb",
      paramLabel = "N",
      description =
          "Refuse a compressed file or an archive that unpacks to more (default: ${DEFAULT-VALUE}).")
  private int unpackedMegabytes = (int) (ReadOptions.defaults().unpackedLimit() >> 20);

  enum DecimalMark {
    POINT,
    COMMA
  }

  enum LoopReading {
    DROP,
    EXCLUDE
  }

  enum ZeroReading {
    KEEP,
    SKIP
  }

  /** Returns the options, or refuses the flags. {@code seed} is that of the command. */
  public ReadOptions options(long seed) {
    ReadOptions options =
        UsageException.ifRefused(() -> ofTables(ofVertices(ofFormat())))
            .withStrict(strict)
            .withComplement(complement)
            .withUnpackedLimit((long) unpackedMegabytes << 20);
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

  private ReadOptions ofFormat() {
    return format == null ? ReadOptions.defaults() : ReadOptions.defaults().withFormatNamed(format);
  }

  private ReadOptions ofVertices(ReadOptions usual) {
    if (cover.wanted() && loops == LoopReading.DROP) {
      throw new UsageException(
          "--vertex-cover does not go with --self-loops drop, since a cover holds every vertex that has one");
    }
    // The complement has no loops to cover.
    ReadOptions options =
        usual.withSelfLoopsExcluded(
            loops == LoopReading.EXCLUDE || (cover.wanted() && !complement));
    options = rounding == null ? options : options.withRounding(rounding);
    return weightAttribute == null ? options : options.withWeightAttribute(weightAttribute);
  }

  private ReadOptions ofTables(ReadOptions usual) {
    ReadOptions options =
        zeros == null ? usual : usual.withZeroEntriesSkipped(zeros == ZeroReading.SKIP);
    if (decimalMark != null) {
      options = options.withDecimalMark(decimalMark == DecimalMark.POINT ? '.' : ',');
    }
    if (columns != null) {
      String[] names = columns.split(",", -1);
      if (names.length != 2) {
        throw new UsageException("--columns takes two columns, as in 2,3");
      }
      options = options.withColumns(names[0].strip(), names[1].strip());
    }
    if (delimiter != null) {
      String mark =
          Map.of("space", " ", "tab", "\t", "\\t", "\t").getOrDefault(delimiter, delimiter);
      if (mark.length() != 1) {
        throw new UsageException("--delimiter takes one character, space or tab");
      }
      options = options.withDelimiter(mark.charAt(0));
    }
    return options;
  }

  /** Returns the files of {@code graphs}, and the others that are read with them. */
  public static List<Path> filesOf(ReadOptions options, List<GraphSource> graphs) {
    return files(
        options, graphs.stream().flatMap(graph -> graph.file().stream()).distinct().toList());
  }

  /** Returns {@code graphs} and the other files that are read with them. */
  public static List<Path> files(ReadOptions options, List<Path> graphs) {
    return Stream.concat(graphs.stream(), options.weightsFile().stream()).toList();
  }

  /** Returns what a solution of the graph is. */
  public SetKind setKind() {
    return cover.wanted() ? SetKind.COVER : SetKind.INDEPENDENT;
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
      return ReadOptions.formatNames().iterator();
    }
  }
}
