package dev.bellows.bridge.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.RankedSets;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.internal.question.Endings;
import dev.bellows.solvers.internal.question.Ranking;
import java.io.IOException;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Finds the further ranks of a job, once its solver has found the first. */
final class JobRanking {
  private final Problem problem;
  private final Thresholds goal;
  private final Solver solver;
  private final SetPublisher publisher;

  JobRanking(Problem problem, Thresholds goal, Solver solver, SetPublisher publisher) {
    this.problem = problem;
    this.goal = goal;
    this.solver = solver;
    this.publisher = publisher;
  }

  /**
   * Returns the best set with all ranks.
   *
   * @param published a set that must be among them if it is heavier than the solver's
   * @param rest what the solver has left of the limits
   */
  CheckedSet rank(
      SolverResult result, Optional<BitSet> published, SolverOptions rest, BooleanSupplier stopped)
      throws IOException {
    Solution found = result.solution();
    Solution first =
        published
            .map(set -> solution(set, found))
            .filter(other -> other.weight() > found.weight())
            .orElse(found);
    Ranking.Ranks ranks =
        Ranking.of(
            problem.graph(),
            first,
            goal.question().top().orElseThrow(),
            solver,
            Endings.asking(rest, goal),
            stopped);
    // Where the first search has ended early, an exchange may have improved on it.
    Solution best = ranks.sets().isEmpty() ? first : solution(ranks.sets().get(0), first);
    return publisher
        .check(result, best, result.work() + ranks.work())
        .with(RankedSets.of(problem, goal, ranks.sets(), ranks.proved(), ranks.complete()));
  }

  /** Included vertices without weight are left out, or a set could be ranked with and without. */
  private Solution solution(BitSet set, Solution bounded) {
    Graph graph = problem.graph();
    BitSet positive = new BitSet();
    set.stream().filter(v -> graph.weight(v) > 0).forEach(positive::set);
    return new Solution(positive, graph.weightOf(positive), bounded.upperBound());
  }
}
