package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.graph.Components;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * One solve. The {@link Prover} has some of the threads until it is done, and all others search the
 * open parts in turn. The calling thread only reports.
 */
final class Portfolio {
  private static final Duration REPORT_INTERVAL = Duration.ofMillis(100);

  /** A sample of each part may together take this part of the time limit. */
  private static final double SAMPLE_SHARE = 0.005;

  /** A lone thread must keep some time to improve what it could not prove. */
  private static final double LONE_PROVING_SHARE = 0.75;

  private final Graph graph;
  private final Plan plan;
  private final Budget budget;
  private final List<Part> parts = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();
  private final Solution first;
  private volatile boolean stopped;

  Portfolio(Graph graph, Solution first, Plan plan, Budget limit) {
    this.graph = graph;
    this.first = first;
    this.plan = plan;
    this.budget = limit.until(() -> stopped);
    BitSet start = first.vertices();
    double nanosPerVertex = SAMPLE_SHARE * limit.left().toNanos() / graph.vertexCount();
    List<InducedGraph> components = Components.of(graph);
    for (InducedGraph component : components) {
      long nanos = (long) (nanosPerVertex * component.graph().vertexCount());
      Part part = new Part(component, start, plan, Duration.ofNanos(nanos));
      part.incumbent()
          .tighten(
              components.size() == 1
                  ? first.upperBound()
                  : CliqueCoverBound.of(part.graph(), limit));
      parts.add(part);
    }
  }

  Solution run(SolverOptions options, Consumer<Solution> onImprovement) {
    CompletableFuture<Void> workers = startWorkers(options);
    try {
      long reported = first.weight();
      while (true) {
        boolean done = Threads.await(workers, REPORT_INTERVAL);
        if (Thread.currentThread().isInterrupted()) {
          stopped = true;
        }
        boolean heavier =
            parts.stream().mapToLong(part -> part.incumbent().weight()).sum() > reported;
        if (heavier || done) {
          Solution best = best();
          if (best.weight() > reported) {
            reported = best.weight();
            onImprovement.accept(best);
          }
          if (done) {
            return best;
          }
        }
      }
    } finally {
      stopped = true;
    }
  }

  private CompletableFuture<Void> startWorkers(SolverOptions options) {
    // A thread beyond the cores would only take time and memory from the others.
    int threads = Math.min(options.threads(), Runtime.getRuntime().availableProcessors());
    int provers =
        switch (plan) {
          case SEARCH -> 1;
          case PROVE -> threads;
          case BOTH -> Math.max(1, threads / 2);
        };
    SplittableRandom seeds = new SplittableRandom(options.seed());
    Prover prover = new Prover(parts, plan, provers, seeds.split());
    Budget proving = plan == Plan.BOTH && threads == 1 ? budget.share(LONE_PROVING_SHARE) : budget;
    CompletableFuture<Void> now = CompletableFuture.completedFuture(null);
    CompletableFuture<Void> proved = after(now, () -> prover.run(proving));
    List<CompletableFuture<Void>> searches = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      SplittableRandom random = seeds.split();
      searches.add(after(i < provers ? proved : now, () -> search(random)));
    }
    return CompletableFuture.allOf(searches.toArray(CompletableFuture<?>[]::new));
  }

  /** Runs the work on a thread of its own. If it fails, all other work stops. */
  private CompletableFuture<Void> after(CompletableFuture<Void> before, Runnable work) {
    return before
        .thenRunAsync(work, Threads.daemon("solver"))
        .whenComplete(
            (result, failure) -> {
              if (failure != null) {
                stopped = true;
              }
            });
  }

  private void search(SplittableRandom random) {
    while (!budget.spent() && parts.stream().anyMatch(Part::open)) {
      for (int i = 0; i < parts.size() && !budget.spent(); i++) {
        Part part = parts.get(Math.floorMod(turn.getAndIncrement(), parts.size()));
        if (part.open()) {
          part.search(random, budget);
        }
      }
    }
  }

  private Solution best() {
    BitSet set = new BitSet(graph.vertexCount());
    parts.forEach(part -> part.writeTo(set));
    long bound = parts.stream().mapToLong(part -> part.incumbent().bound()).sum();
    return new Solution(set, graph.weightOf(set), Math.min(bound, first.upperBound()));
  }
}
