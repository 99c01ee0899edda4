package dev.bellows.cli.internal.console;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Times as users write and read them. Every flag of type {@link Duration} is parsed here. */
public final class Durations {
  private static final Pattern TIME = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)(ms|s|m|h|d|)");

  /** A century: as good as no limit, and safe to add to a clock's nanoseconds. */
  private static final BigDecimal MAX_NANOS = BigDecimal.valueOf(Duration.ofDays(36_500).toNanos());

  private Durations() {}

  /** Parses seconds, or a number with one of the units ms, s, m, h and d. */
  public static Duration parse(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw new TypeConversionException(
          "'" + text + "' is not a time; write seconds, or a unit as in 500ms, 90s, 5m or 2h");
    }
    Duration unit =
        switch (time.group(2)) {
          case "ms" -> Duration.ofMillis(1);
          case "m" -> Duration.ofMinutes(1);
          case "d" -> Duration.ofDays(1);
          case "h" -> Duration.ofHours(1);
          default -> Duration.ofSeconds(1);
        };
    BigDecimal nanos = new BigDecimal(time.group(1)).multiply(BigDecimal.valueOf(unit.toNanos()));
    return Duration.ofNanos(nanos.min(MAX_NANOS).longValue());
  }
}
