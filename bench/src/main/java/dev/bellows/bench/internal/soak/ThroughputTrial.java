package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.core.Graph;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Small graphs, from the first submission to the last checked solution. */
final class ThroughputTrial implements Trial {
  private static final int GRAPHS = 1_000;
  private static final double TARGET_PER_SECOND = 50;

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);
    checker.fleet().hire("reducer", "bridge");
    double cold = rate(checker, random);
    double warm = rate(checker, random);
    long optimal = checker.solutions().stream().filter(SolutionRecord::getOptimal).count();
    figures
        .put("graphs", GRAPHS)
        .put("per_second", cold)
        .put("per_second_warm", warm)
        .put("optimal", optimal)
        .line(
            "throughput: %d graphs at %.1f a second on new processes, and as many again at %.1f; %d proved optimal",
            GRAPHS, cold, warm, optimal);
    return Math.min(cold, warm) >= TARGET_PER_SECOND;
  }

  private static double rate(ResultChecker checker, SplittableRandom random) throws IOException {
    List<Graph> graphs =
        Stream.generate(
                () ->
                    Model.DELAUNAY.draw(
                        random.nextInt(50, 151), 0, Model.USUAL_WEIGHTS, random.nextLong()))
            .limit(GRAPHS)
            .toList();
    JobSettings settings = JobSettings.newBuilder().setTimeLimitMillis(1_000).build();
    long started = System.nanoTime();
    for (Graph graph : graphs) {
      checker.submit(graph, settings);
    }
    checker.awaitSolutions();
    return GRAPHS / Trial.seconds(Trial.since(started));
  }
}
