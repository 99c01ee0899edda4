package dev.bellows.bench.internal.reduce;

import dev.bellows.bench.internal.runner.Setting;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One finished run of Bellows or the peer on one graph.
 *
 * @param curve kernel sizes over time, from the input to the result
 * @param rival the peer's run that this one is compared with
 */
record ReduceRun(
    String graph,
    Setting setting,
    long seed,
    List<Sample> curve,
    long cycles,
    String stopReason,
    @Nullable ReduceRun rival) {

  /** The size of the best kernel at one time. */
  record Sample(Duration time, int vertices, long edges) {}

  Sample input() {
    return curve.get(0);
  }

  Sample result() {
    return curve.get(curve.size() - 1);
  }

  /** Returns the last sample up to that time, so the true size was at most this. */
  Sample at(Duration time) {
    Sample latest = input();
    for (Sample sample : curve) {
      if (sample.time().compareTo(time) <= 0) {
        latest = sample;
      }
    }
    return latest;
  }
}
