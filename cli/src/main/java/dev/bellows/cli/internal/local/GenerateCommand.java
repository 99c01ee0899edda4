package dev.bellows.cli.internal.local;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.bench.internal.generate.SimpleModels;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.GraphOutputFlag;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SeedFlag;
import dev.bellows.cli.internal.flags.WeightLawFlag;
import dev.bellows.core.Graph;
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
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a random graph. */
@Command(name = "generate", description = "Write a random weighted graph in METIS format.")
public final class GenerateCommand implements Callable<Integer> {
  private static final int MAX_VERTICES = 300_000_000;
  private static final long MAX_EDGES = 1_000_000_000;
  private static final int DEFAULT_DEGREE = 10;

  @Parameters(
      paramLabel = "MODEL",
      description = {
        "delaunay: the triangulation of random points.",
        "geometric: random points, joined when close.",
        "gnm: edges drawn uniformly.",
        "grid: a square lattice.",
        "preferential: growth by preferential attachment."
      })
  private Model model;

  @Option(names = "--vertices", paramLabel = "N", required = true, description = "How many.")
  private int vertices;

  @Option(
      names = "--edges",
      paramLabel = "M",
      description = "Exact for gnm, roughly for geometric and preferential (default: 5 N).")
  private @Nullable Long edges;

  @Mixin private WeightLawFlag law;

  @Mixin private SeedFlag seed;

  @Mixin private GraphOutputFlag destination;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    if (vertices < 0 || vertices > MAX_VERTICES) {
      throw new UsageException("--vertices must be 0 to " + MAX_VERTICES + ", not " + vertices);
    }
    Path file = destination.target(null, output);
    if (file != null) {
      OutputPaths.check(List.of(), file);
    }
    Graph graph =
        UsageException.ifRefused(
            () ->
                model.draw(
                    vertices, edgeCount(), law.given().orElse(Model.USUAL_WEIGHTS), seed.value()));
    if (file == null) {
      GraphFiles.writeMetis(graph, new FileOutputStream(FileDescriptor.out));
      return ExitCode.OK;
    }
    GraphFiles.writeMetis(graph, file);
    output.result(
        new Report()
            .putAll(
                new ResultKeys()
                    .job(file.toString(), null)
                    .graph(graph.vertexCount(), graph.edgeCount()))
            .line("%s: %d vertices, %d edges", file, graph.vertexCount(), graph.edgeCount()));
    return ExitCode.OK;
  }

  private long edgeCount() {
    long most = Math.min(SimpleModels.pairs(vertices), MAX_EDGES);
    if (edges == null) {
      return Math.min((long) vertices * DEFAULT_DEGREE / 2, most);
    }
    if (model == Model.DELAUNAY || model == Model.GRID) {
      throw new UsageException("--edges does not apply: this model's vertices decide its edges");
    }
    if (edges < 0 || edges > most) {
      throw new UsageException("--edges must be 0 to " + most + ", not " + edges);
    }
    return edges;
  }
}
