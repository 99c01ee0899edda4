package dev.bellows.messaging.internal.job;

import dev.bellows.core.RuleStatistics;
import dev.bellows.core.io.WeightScale;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The JSON keys that describe a result, the same wherever it is reported. */
public final class ResultKeys {
  private ResultKeys() {}

  /** Returns the keys of a kernel, and of its solution if there is one. */
  public static Map<String, Object> of(
      ReductionState kernel, @Nullable SolutionRecord solution, WeightScale scale) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("kernel_vertices", kernel.getVertices());
    keys.put("kernel_edges", kernel.getEdges());
    keys.put("offset", scale.valueOf(kernel.getOffset()));
    keys.putAll(WeightKeys.of(scale));
    keys.put("cycles", kernel.getCycles());
    keys.put("snapshots", kernel.getSnapshots());
    keys.put("seconds", seconds(kernel.getElapsedMillis()));
    keys.put(
        "total_seconds",
        seconds(solution == null ? kernel.getElapsedMillis() : solution.getElapsedMillis()));
    // Only a snapshot has no reason, and an outside answer to one can be the best.
    keys.put(
        "stop_reason",
        Objects.requireNonNullElse(kernel.getStopReason(), "snapshot").toLowerCase(Locale.ROOT));
    if (solution != null) {
      keys.put("solver", solution.getSolver());
      keys.putAll(
          WeightKeys.of(
              scale,
              solution.getWeight(),
              solution.getUpperBound(),
              solution.getOptimal(),
              solution.getProvedBy()));
      if (solution.getSolverFailure() != null) {
        keys.put("solver_failure", solution.getSolverFailure());
      }
    }
    return keys;
  }

  /** Returns what each rule has done for a kernel. */
  public static List<RuleStatistics> rules(ReductionState kernel) {
    return kernel.getRules().stream()
        .map(
            rule ->
                new RuleStatistics(
                    rule.getRule(),
                    rule.getChecks(),
                    rule.getApplications(),
                    rule.getVerticesRemoved(),
                    Duration.ofNanos(rule.getMicros() * 1_000)))
        .toList();
  }

  static BigDecimal seconds(long millis) {
    return BigDecimal.valueOf(millis / 1e3);
  }
}
