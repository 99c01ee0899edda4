package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.StatusRecord;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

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
    return keys(status).toMap();
  }

  private static ResultKeys keys(StatusRecord status) {
    ResultKeys keys =
        new ResultKeys()
            .job(status.getName(), status.getJob())
            .state(state(status))
            .graph(
                new GraphData(
                    status.getVertices(), status.getEdges(), null, null, status.getRows()))
            .scale(JobInputs.shownScale(status.getWeightUnit(), status.getRoundingError()));
    if (status.getReduction() != null) {
      keys.reduction(status.getReduction(), status.getBestKernel())
          .totalTime(Duration.ofMillis(status.getElapsedMillis()));
    }
    keys.work(status.getWork()).solver(status.getSolver(), status.getSolverFailure());
    if (status.getWeight() != null) {
      keys.bounds(status.getWeight(), status.getUpperBound());
    }
    if (status.getHasSolution()) {
      keys.proof(status.getOptimal(), status.getProvedBy());
    }
    keys.error(status.getError())
        .put("submitted", status.getSubmitted())
        .put("updated", status.getUpdated());
    JobSettings settings = status.getSettings();
    if (settings != null) {
      keys.settings(settings).put("settings", SettingKeys.texts(settings));
    }
    return keys.batch(status.getBatch())
        .warnings(status.getWarnings())
        .readAs(status.getReadAs())
        .put("engine", status.getEngine())
        .put("bridges", status.getBridges())
        .put("worker", status.getWorker())
        .put("attempt", status.getAttempt())
        .put("shrink_rate", status.getShrinkRate())
        .put("stalled", status.getStalled())
        .put("silent", status.getSilent())
        .put("has_solution", status.getHasSolution());
  }

  /** Returns the summary with {@code bounds}, {@code history} and {@code rules}. */
  public static Map<String, Object> detail(StatusRecord status) {
    ReductionState reduction = status.getReduction();
    WeightScale scale = JobInputs.shownScale(status.getWeightUnit(), status.getRoundingError());
    return keys(status)
        .put("bounds", status.getBounds().stream().map(sample -> point(sample, scale)).toList())
        .put("history", status.getHistory().stream().map(StatusKeys::point).toList())
        .rules(reduction == null ? List.of() : ResultKeys.rulesOf(reduction))
        .toMap();
  }

  private static Map<String, Object> point(KernelSize size) {
    return new ResultKeys()
        .time(Duration.ofMillis(size.getElapsedMillis()))
        .kernel(size.getVertices(), size.getEdges())
        .toMap();
  }

  private static Map<String, Object> point(BoundSample sample, WeightScale scale) {
    return new ResultKeys()
        .time(Duration.ofMillis(sample.getElapsedMillis()))
        .put("weight", scale.valueOf(sample.getWeight()))
        .put("upper_bound", scale.boundOf(sample.getUpperBound()))
        .toMap();
  }
}
