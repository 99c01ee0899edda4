package dev.bellows.messaging.internal.job;

import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.StatusRecord;
import java.math.BigDecimal;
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

  private static Thresholds units(StatusRecord status) {
    return Goals.units(
        status.getWeightUnit(), status.getRoundingError(), status.getWeightConstant());
  }

  private static ResultKeys keys(StatusRecord status) {
    Thresholds units = units(status);
    ResultKeys keys =
        new ResultKeys()
            .job(status.getName(), status.getJob())
            .state(state(status))
            .graph(
                new GraphData(
                    status.getVertices(), status.getEdges(), null, null, status.getRows()))
            .units(units);
    if (status.getReduction() != null) {
      keys.reduction(status.getReduction(), status.getBestKernel())
          .totalTime(Duration.ofMillis(status.getElapsedMillis()));
    }
    keys.work(status.getWork()).solver(status.getSolver(), status.getSolverFailure());
    if (status.getWeight() != null) {
      BigDecimal weight =
          Goals.shownNumber(status.getExactWeight()).orElse(units.valueOf(status.getWeight()));
      keys.put("weight", weight);
      // The record of an older monitor may have no bound.
      if (status.getUpperBound() != null) {
        keys.bounds(weight, units.boundOf(status.getUpperBound()));
      }
    }
    if (status.getHasSolution()) {
      keys.proof(status.getOptimal(), status.getProvedBy());
    }
    keys.put("outcome", status.getOutcome())
        .ranks(status.getRanks())
        .certificate(status.getCertificate(), status.getSettings(), state(status))
        .error(status.getError())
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
    Thresholds units = units(status);
    return keys(status)
        .put("bounds", status.getBounds().stream().map(sample -> point(sample, units)).toList())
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

  private static Map<String, Object> point(BoundSample sample, Thresholds units) {
    return new ResultKeys()
        .time(Duration.ofMillis(sample.getElapsedMillis()))
        .put("weight", units.valueOf(sample.getWeight()))
        .put("upper_bound", units.boundOf(sample.getUpperBound()))
        .toMap();
  }
}
