package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.GraphOutputFlag;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SeedFlag;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "convert", description = "Write a graph in METIS format, as other solvers need it.")
public final class ConvertCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The graph.")
  private Path graphPath;

  @Parameters(index = "1", arity = "0..1", paramLabel = "K", description = "The same as --output.")
  private @Nullable Path secondPath;

  @Mixin private GraphOutputFlag destination;

  @Option(
      names = "--ids",
      paramLabel = "FILE",
      description = "Write the input's id of each vertex: line i for vertex i of K.")
  private @Nullable Path idsPath;

  @Mixin private InputFlags input;
  @Mixin private SeedFlag seed;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Path target = destination.target(secondPath, output);
    ReadOptions reading = input.options(seed.value());
    OutputPaths.check(
        InputFlags.files(reading, List.of(graphPath)),
        Stream.of(target, idsPath).filter(Objects::nonNull).toArray(Path[]::new));
    GraphFile file = output.read(graphPath, reading);
    Graph graph = file.graph();
    long edges = Edges.count(graph);
    Report report =
        new Report()
            .putAll(
                new ResultKeys()
                    .job(graphPath.toString(), null)
                    .graph(graph.vertexCount(), edges)
                    .scale(file.scale())
                    .readAs(file));
    if (idsPath != null) {
      SolutionFiles.write(graph.verticesOutside(new BitSet()), file, SolutionFormat.IDS, idsPath);
      report.put("ids", idsPath.toString());
    } else if (file.ids().isPresent()) {
      output.note("note: METIS numbers the vertices from 1; --ids FILE keeps the input's ids");
    }
    Weights.unitNote(file.scale()).ifPresent(note -> output.note("note: " + note));
    if (target == null) {
      GraphFiles.writeMetis(graph, new FileOutputStream(FileDescriptor.out));
      return ExitCode.OK;
    }
    GraphFiles.writeMetis(graph, target);
    output.result(
        report
            .put("output", target.toString())
            .line("%s: %d vertices, %d edges", target, graph.vertexCount(), edges));
    return ExitCode.OK;
  }
}
