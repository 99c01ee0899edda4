package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.WeightScale;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the topics say about a job at one moment.
 *
 * @param name as given at submission
 * @param reduction the best kernel so far, or the one that the solution was lifted from
 * @param solution the best so far, without its members
 * @param progress the latest event, whose weight and bound count until there is a solution
 * @param error why the job has failed or was cancelled
 */
public record JobStatus(
    String job,
    String name,
    JobState state,
    int vertices,
    long edges,
    WeightScale scale,
    @Nullable ReductionState reduction,
    @Nullable SolutionRecord solution,
    @Nullable ProgressEvent progress,
    @Nullable String error) {
  /** Returns the JSON keys: {@code state}, and those of {@code run} that are known by now. */
  public Map<String, Object> keys() {
    ResultKeys keys =
        new ResultKeys().job(name, job).state(state).graph(vertices, edges).scale(scale);
    if (reduction != null) {
      keys.result(reduction, solution);
    }
    if (solution == null && progress != null && progress.getWeight() != null) {
      keys.bounds(progress.getWeight(), progress.getUpperBound());
    }
    return keys.error(error).toMap();
  }
}
