package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.RuleCount;
import dev.bellows.schemas.StatusRecord;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The JSON keys of a record of {@code status}. What is not known is left out. */
public final class StatusKeys {
  /** The order in which jobs are listed. */
  public static final Comparator<StatusRecord> OLDEST_FIRST =
      Comparator.comparingLong(StatusRecord::getSubmitted).thenComparing(StatusRecord::getJob);

  private StatusKeys() {}

  public static JobState state(StatusRecord status) {
    return JobState.valueOf(status.getState().name());
  }

  /** Returns the keys that fit a row of a table. */
  public static Map<String, Object> summary(StatusRecord status) {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    keys.put("file", status.getName());
    keys.put("job", status.getJob());
    keys.put("state", state(status).label());
    keys.put("vertices", status.getVertices());
    keys.put("edges", status.getEdges());
    WeightScale scale = JobInputs.shownScale(status.getWeightUnit(), status.getRoundingError());
    keys.putAll(WeightKeys.of(scale));
    ReductionState reduction = status.getReduction();
    if (reduction != null) {
      keys.putAll(ResultKeys.of(reduction, null, scale));
      keys.put("total_seconds", ResultKeys.seconds(status.getElapsedMillis()));
      boolean lifted = status.getHasSolution() && state(status).ended();
      if (!lifted && reduction.getStopReason() == null) {
        keys.remove("stop_reason");
      }
    }
    keys.put("solver", status.getSolver());
    if (status.getWeight() != null) {
      keys.putAll(WeightKeys.of(scale, status.getWeight(), status.getUpperBound()));
    }
    keys.put("optimal", status.getHasSolution() ? status.getOptimal() : null);
    keys.put("proved_by", status.getProvedBy());
    keys.put("solver_failure", status.getSolverFailure());
    keys.put("error", status.getError());
    keys.put("submitted", status.getSubmitted());
    keys.put("updated", status.getUpdated());
    JobSettings settings = status.getSettings();
    if (settings != null) {
      keys.put("time_limit", ResultKeys.seconds(settings.getTimeLimitMillis()));
      keys.put("solve_mode", settings.getSolveMode().name().toLowerCase(Locale.ROOT));
      keys.put("preset", settings.getPreset());
      keys.put("seed", settings.getSeed());
    }
    keys.put("worker", status.getWorker());
    keys.put("attempt", status.getAttempt());
    keys.put("shrink_rate", status.getShrinkRate());
    keys.put("stalled", status.getStalled());
    keys.put("silent", status.getSilent());
    keys.put("has_solution", status.getHasSolution());
    keys.values().removeIf(Objects::isNull);
    return new LinkedHashMap<>(keys);
  }

  /** Returns the summary with {@code history} and {@code rules}. */
  public static Map<String, Object> detail(StatusRecord status) {
    Map<String, Object> keys = summary(status);
    keys.put("history", status.getHistory().stream().map(StatusKeys::point).toList());
    ReductionState reduction = status.getReduction();
    List<RuleCount> rules = reduction == null ? List.of() : reduction.getRules();
    keys.put("rules", rules.stream().map(StatusKeys::rule).toList());
    return keys;
  }

  private static Map<String, Object> point(KernelSize size) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("seconds", ResultKeys.seconds(size.getElapsedMillis()));
    keys.put("kernel_vertices", size.getVertices());
    keys.put("kernel_edges", size.getEdges());
    return keys;
  }

  private static Map<String, Object> rule(RuleCount count) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("rule", count.getRule());
    keys.put("checks", count.getChecks());
    keys.put("applications", count.getApplications());
    keys.put("vertices_removed", count.getVerticesRemoved());
    keys.put("seconds", BigDecimal.valueOf(count.getMicros(), 6));
    return keys;
  }
}
