package dev.bellows.solvers.internal;

import dev.bellows.core.Graph;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Runs an {@link IteratedSearch} on each thread, in rounds. Between rounds the searches rest, the
 * {@link Incumbent} takes the best of each, and a search that has stopped gaining starts afresh.
 */
public final class LocalSearchSolver implements Solver {
  private static final Duration ROUND = Duration.ofMillis(100);

  /** The bound may take this fraction of the time limit; it mostly needs far less. */
  private static final int BOUND_TIME_DIVISOR = 4;

  @Override
  public String name() {
    return "local-search";
  }

  @Override
  public Solution solve(
      Graph graph,
      SolverOptions options,
      Consumer<Solution> onImprovement,
      BooleanSupplier cancelled) {
    Budget budget = new Budget(options.timeLimit(), cancelled);
    BitSet greedy = Greedy.independentSet(graph);
    Duration boundTime = options.timeLimit().dividedBy(BOUND_TIME_DIVISOR);
    long bound = CliqueCoverBound.of(graph, budget.slice(boundTime));
    Solution best = new Solution(greedy, graph.weightOf(greedy), bound);
    onImprovement.accept(best);
    if (best.optimal() || budget.spent()) {
      return best;
    }

    SearchGraph arrays = new SearchGraph(graph);
    Incumbent incumbent = new Incumbent(arrays, greedy);
    SplittableRandom random = new SplittableRandom(options.seed());
    // A search beyond the cores would only take time and memory from the others.
    int threads = Math.min(options.threads(), Runtime.getRuntime().availableProcessors());
    List<RestartingSearch> searches = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      searches.add(new RestartingSearch(arrays, greedy, random.split()));
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      while (!best.optimal() && !budget.spent()) {
        Budget round = budget.slice(ROUND);
        searches.stream()
            .map(search -> CompletableFuture.supplyAsync(() -> search.run(round, bound), pool))
            .toList()
            .forEach(result -> incumbent.absorb(result.join()));
        if (incumbent.weight() > best.weight()) {
          best = new Solution(incumbent.vertices(), incumbent.weight(), bound);
          onImprovement.accept(best);
        }
      }
    } finally {
      pool.shutdown();
    }
    return best;
  }
}
