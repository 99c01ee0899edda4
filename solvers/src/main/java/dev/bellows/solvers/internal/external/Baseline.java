package dev.bellows.solvers.internal.external;

import dev.bellows.core.Graph;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** What Bellows knows of a graph on its own, against which outside results are measured. */
public final class Baseline {
  private static final Duration LONGEST = Duration.ofSeconds(4);

  private Baseline() {}

  /** Returns the first solution of the local search, with the bound that it proves for it. */
  public static Solution of(Graph graph, Duration limit, BooleanSupplier cancelled) {
    AtomicBoolean found = new AtomicBoolean();
    return Solvers.named("local-search")
        .solve(
            graph,
            SolverOptions.defaults()
                .withThreads(1)
                .withTimeLimit(Collections.min(List.of(limit, LONGEST))),
            first -> found.set(true),
            () -> found.get() || cancelled.getAsBoolean());
  }
}
