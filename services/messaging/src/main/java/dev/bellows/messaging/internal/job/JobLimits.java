package dev.bellows.messaging.internal.job;

import dev.bellows.schemas.JobSettings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;

/** The limits of time and of work in the settings of a job. */
public final class JobLimits {
  /** As good as no limit, and within the whole numbers that any Avro library can read. */
  public static final Duration NO_TIME_LIMIT = Duration.ofDays(36_500);

  /** A limit beyond this stands for none. */
  public static final Duration ENDLESS = Duration.ofDays(3_650);

  /** A certificate is held in one array on its way to and from Kafka. */
  public static final long MOST_CERTIFICATE_BYTES = 1_000_000_000;

  private JobLimits() {}

  /** Returns the time limit, unless it stands for none. */
  public static Optional<Duration> time(JobSettings settings) {
    return Optional.of(Duration.ofMillis(settings.getTimeLimitMillis()))
        .filter(limit -> limit.compareTo(ENDLESS) <= 0);
  }

  /** Returns a work limit as a user would write it. It reads back as the same number. */
  public static String workText(double limit) {
    // A record from outside may hold anything, and must still be listed.
    return Double.isFinite(limit)
        ? BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString()
        : Double.toString(limit);
  }
}
