package dev.bellows.solvers.internal.question;

import dev.bellows.core.Graph;
import dev.bellows.core.Outcome;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.StopCondition;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.search.Gate;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells a solver when a question lets it end, and tells why it has ended without an answer. */
public final class Endings {
  /** An external program is stopped a little early, so that it has time to write its set. */
  private static final double NEARLY = 0.8;

  private Endings() {}

  /** Returns the options with the question's cutoff and early stops. */
  public static SolverOptions asking(SolverOptions options, Thresholds thresholds) {
    SolverOptions cut = thresholds.floor() < 0 ? options : options.withCutoff(thresholds.floor());
    return thresholds.mayStopEarly()
        ? cut.withStopCondition((weight, bound) -> thresholds.outcome(weight, bound).isPresent())
        : cut;
  }

  /** Returns a first set, if it meets the stop condition whatever the bound is. */
  public static Optional<BitSet> goodEnough(Graph graph, SolverOptions options) {
    StopCondition stop = options.stopCondition();
    long total = graph.totalWeight();
    // This spares a pass over the graph where no condition is set.
    if (!stop.isMet(total, total)) {
      return Optional.empty();
    }
    return Stream.of(Gate.initial(graph, options), Greedy.independentSet(graph))
        .max(Comparator.comparingLong(graph::weightOf))
        .filter(set -> graph.weightOf(set) < total && stop.isMet(graph.weightOf(set), total));
  }

  /** Returns what has ended a search that had these limits, and has spent that work and time. */
  public static Outcome limitReached(
      SolverOptions limits, double work, Duration elapsed, boolean cancelled) {
    if (cancelled) {
      return Outcome.STOPPED;
    } else if (limits.clockLimit().filter(limit -> elapsed.compareTo(limit) >= 0).isPresent()) {
      return Outcome.TIME_LIMIT;
    } else if (work >= NEARLY * limits.workLimit().orElse(Double.POSITIVE_INFINITY)) {
      return Outcome.WORK_LIMIT;
    }
    return elapsed.toMillis() >= NEARLY * limits.timeLimit().toMillis()
        ? Outcome.TIME_LIMIT
        : Outcome.SOLVER_ENDED;
  }
}
