package dev.bellows.cli.internal.local;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.bench.internal.generate.Packing;
import dev.bellows.bench.internal.generate.SimpleModels;
import dev.bellows.bench.internal.generate.WeightLaw;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.GraphOutputFlag;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SeedFlag;
import dev.bellows.cli.internal.flags.WeightLawFlag;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a random graph or set packing. */
@Command(
    name = "generate",
    description = "Write a random weighted graph in METIS format, or a set packing as a table.")
public final class GenerateCommand implements Callable<Integer> {
  private static final int MAX_VERTICES = 300_000_000;
  private static final long MAX_EDGES = 1_000_000_000;
  private static final int DEFAULT_DEGREE = 10;

  /** The graphs' {@link Model}s and the packings, each with the flags that give its size. */
  @SuppressWarnings("ImmutableEnumChecker")
  private enum Kind {
    DELAUNAY,
    GEOMETRIC,
    GNM,
    GRID,
    PREFERENTIAL,
    AUCTION("--bids", "--items", "--items-per-bid"),
    LABELS("--points", "--density");

    final List<String> flags;

    Kind(String... flags) {
      this.flags = flags.length == 0 ? List.of("--vertices", "--edges") : List.of(flags);
    }
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "MODEL",
      description = {
        "delaunay: the triangulation of random points.",
        "geometric: random points, joined when close.",
        "gnm: edges drawn uniformly.",
        "grid: a square lattice.",
        "preferential: growth by preferential attachment.",
        "auction: bids on bundles of items, drawn uniformly.",
        "labels: candidates for the labels of points on a map."
      })
  private Kind kind;

  @Option(names = "--vertices", paramLabel = "N", description = "For a graph: how many.")
  private @Nullable Integer vertices;

  @Option(
      names = "--edges",
      paramLabel = "M",
      description = "Exact for gnm, roughly for geometric and preferential (default: 5 N).")
  private @Nullable Long edges;

  @Mixin private PackingFlags packings;
  @Mixin private WeightLawFlag law;

  @Mixin private SeedFlag seed;

  @Mixin private GraphOutputFlag destination;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    for (Kind other : Kind.values()) {
      for (String flag : other.flags) {
        if (!kind.flags.contains(flag)
            && spec.commandLine().getParseResult().hasMatchedOption(flag)) {
          throw new UsageException(
              flag + " does not apply: this model takes " + String.join(", ", kind.flags));
        }
      }
    }
    Path file = destination.target(null, output);
    if (file != null) {
      OutputPaths.check(List.of(), file);
    }
    String weights = law.given().orElse(Model.USUAL_WEIGHTS);
    ResultKeys keys = new ResultKeys().job(String.valueOf(file), null);
    if (kind == Kind.AUCTION || kind == Kind.LABELS) {
      Packing packing = UsageException.ifRefused(() -> packing(WeightLaw.parse(weights)));
      int rows = packing.rows();
      return write(
          packing::writeTo,
          file,
          keys.packing(packing.sets(), rows, packing.entries()),
          "%d vertices, %d rows of %d entries".formatted(packing.sets(), rows, packing.entries()));
    }
    int n = PackingFlags.count("--vertices", vertices, MAX_VERTICES);
    Graph graph =
        UsageException.ifRefused(
            () -> Model.valueOf(kind.name()).draw(n, edgeCount(n), weights, seed.value()));
    return write(
        out -> GraphFiles.writeMetis(graph, out),
        file,
        keys.graph(n, graph.edgeCount()),
        "%d vertices, %d edges".formatted(n, graph.edgeCount()));
  }

  private Packing packing(WeightLaw weights) {
    return kind == Kind.AUCTION
        ? packings.auction(weights, seed.value())
        : packings.labels(weights, seed.value());
  }

  private int write(OutputFiles.Content content, @Nullable Path file, ResultKeys keys, String size)
      throws IOException {
    if (file == null) {
      content.writeTo(new FileOutputStream(FileDescriptor.out));
    } else {
      OutputFiles.writeText(file, content);
      output.result(new Report().putAll(keys).line("%s: %s", file, size));
    }
    return ExitCode.OK;
  }

  private long edgeCount(int vertices) {
    long most = Math.min(SimpleModels.pairs(vertices), MAX_EDGES);
    if (edges == null) {
      return Math.min((long) vertices * DEFAULT_DEGREE / 2, most);
    }
    if (kind == Kind.DELAUNAY || kind == Kind.GRID) {
      throw new UsageException("--edges does not apply: this model's vertices decide its edges");
    }
    if (edges < 0 || edges > most) {
      throw new UsageException("--edges must be 0 to " + most + ", not " + edges);
    }
    return edges;
  }
}
