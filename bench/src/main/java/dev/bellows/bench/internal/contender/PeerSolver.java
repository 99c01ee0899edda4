package dev.bellows.bench.internal.contender;

import dev.bellows.bench.internal.runner.Program;
import dev.bellows.bench.internal.runner.Scratch;
import dev.bellows.bench.internal.runner.Template;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Another solver, run as a program in a scratch folder of its own for each run. */
public record PeerSolver(
    String name,
    Template arguments,
    int threads,
    PeerFormat format,
    boolean unitWeightsOnly,
    int maxVertices,
    AnswerReader reader)
    implements Contender {

  @Override
  public boolean peer() {
    return true;
  }

  @Override
  public boolean takes(Graph graph) {
    return graph.vertexCount() <= maxVertices
        && (!unitWeightsOnly
            || IntStream.range(0, graph.vertexCount()).allMatch(v -> graph.weight(v) == 1));
  }

  @Override
  public Finish solve(GraphFile file, Duration limit, long seed, BooleanSupplier cancelled)
      throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Path solution = scratch.resolve("solution");
      Map<String, String> values =
          Map.of(
              "graph", format.write(file.graph(), scratch).toString(),
              "solution", solution.toString(),
              "seed", Long.toString(seed),
              "time", Display.plainSeconds(limit),
              "threads", Integer.toString(threads));
      Duration patience = arguments.has("time") ? limit.plus(GRACE) : limit;
      Program.Result result =
          Program.attempt(arguments.fill(values), Optional.of(patience), cancelled);
      Optional<Answer> answer =
          result.stopped()
              ? reader.afterKill(result, solution, file)
              : Optional.of(reader.afterExit(result.orThrow(), solution, file));
      return new Finish(result.wallTime(), result.stopped(), answer);
    }
  }
}
