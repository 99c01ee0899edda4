package dev.bellows.cli.internal.client;

import static dev.bellows.messaging.internal.job.JobLimits.ENDLESS;

import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.schemas.StatusRecord;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** How far the jobs of a batch have come, and how long the rest may take. */
record BatchProgress(int ended, int failed, int jobs, Optional<Duration> left) {
  private static final int BAR_WIDTH = 30;

  /**
   * Expects of a job that waits as much of its limit as those that have ended have used, and of one
   * that has outlasted that, half of what it has left. As many go at once as do now.
   *
   * @param jobs all of the batch, of which some may have no status yet
   */
  static BatchProgress of(Collection<StatusRecord> statuses, int jobs) {
    List<StatusRecord> open =
        statuses.stream().filter(status -> !StatusKeys.state(status).ended()).toList();
    int failed =
        (int)
            statuses.stream()
                .map(StatusKeys::state)
                .filter(state -> state.ended() && state != JobState.DONE)
                .count();
    OptionalDouble share =
        statuses.stream()
            .filter(status -> StatusKeys.state(status) == JobState.DONE)
            .mapToDouble(status -> status.getElapsedMillis() / limit(status))
            .average();
    double sum = 0;
    double longest = 0;
    for (StatusRecord status : open) {
      double expected = share.orElse(1) * limit(status);
      double millis =
          expected > status.getElapsedMillis()
              ? expected - status.getElapsedMillis()
              : limit(status) > ENDLESS.toMillis()
                  ? expected
                  : Math.max(0, limit(status) - status.getElapsedMillis()) / 2;
      sum += millis;
      longest = Math.max(longest, millis);
    }
    long atOnce = Math.max(count(open, JobState.REDUCING), count(open, JobState.SOLVING));
    double millis = Math.max(longest, sum / Math.max(1, atOnce));
    return new BatchProgress(
        statuses.size() - open.size(),
        failed,
        jobs,
        open.isEmpty() || millis > ENDLESS.toMillis()
            ? Optional.empty()
            : Optional.of(Duration.ofMillis((long) millis)));
  }

  private static double limit(StatusRecord status) {
    return status.getSettings() == null
        ? 1
        : Math.max(1, status.getSettings().getTimeLimitMillis());
  }

  private static long count(List<StatusRecord> statuses, JobState state) {
    return statuses.stream().filter(status -> StatusKeys.state(status) == state).count();
  }

  String line() {
    int filled = (int) ((long) BAR_WIDTH * ended / Math.max(1, jobs));
    return "[%s%s] %s of %s jobs ended%s%s"
        .formatted(
            "#".repeat(filled),
            "-".repeat(BAR_WIDTH - filled),
            ended,
            jobs,
            failed == 0 ? "" : ", " + failed + " without a result",
            left.map(time -> ", about " + words(time) + " left").orElse(""));
  }

  private static String words(Duration time) {
    if (time.toSeconds() < 100) {
      return (time.toSeconds() + 1) + " s";
    }
    return time.toMinutes() < 100
        ? time.plusSeconds(30).toMinutes() + " min"
        : time.toHours() + " h " + time.toMinutesPart() + " min";
  }
}
