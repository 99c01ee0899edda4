package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.core.Graph;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import java.io.IOException;
import java.time.Duration;

/** A uniform random graph, which hardly shrinks, so that its kernel loads the broker as well. */
final class LargeGraphTrial implements Trial {
  private static final int VERTICES = 1_000_000;
  private static final long EDGES = 10_000_000;
  private static final long TIME_LIMIT_MILLIS = 20_000;

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException {
    checker.fleet().hire("reducer", "bridge");
    Graph graph = Model.GNM.draw(VERTICES, EDGES, Model.USUAL_WEIGHTS, seed);
    long started = System.nanoTime();
    String job =
        checker.submit(
            graph, JobSettings.newBuilder().setTimeLimitMillis(TIME_LIMIT_MILLIS).build());
    Duration submitting = Trial.since(started);
    KernelRecord kernel = checker.awaitKernel(job);
    checker.awaitSolutions();
    Duration time = Trial.since(started);
    figures
        .put("edges", graph.edgeCount())
        .put("kernel_edges", kernel.getGraph().getEdges())
        .put("submit_seconds", submitting)
        .put("seconds", time)
        .line(
            "large: %d edges submitted in %.1f s, a kernel of %d edges, and a verified solution after %.1f s",
            graph.edgeCount(),
            Trial.seconds(submitting),
            kernel.getGraph().getEdges(),
            Trial.seconds(time));
    return graph.edgeCount() >= EDGES;
  }
}
