package dev.bellows.core.internal.engine;

import dev.bellows.core.RuleStatistics;
import dev.bellows.core.internal.rules.Names;
import dev.bellows.core.internal.rules.register.RuleId;
import java.time.Duration;
import java.util.Arrays;

/** One thread's counts for each rule, indexed by its code. */
final class Tally {
  private static final int RULES = RuleId.CODE_LIMIT;

  final long[] checks = new long[RULES];
  final long[] applications = new long[RULES];
  final long[] verticesRemoved = new long[RULES];
  final long[] nanos = new long[RULES];

  void add(Tally other) {
    for (int i = 0; i < RULES; i++) {
      checks[i] += other.checks[i];
      applications[i] += other.applications[i];
      nanos[i] += other.nanos[i];
    }
  }

  void moveTo(Tally total) {
    total.add(this);
    Arrays.fill(checks, 0);
    Arrays.fill(applications, 0);
    Arrays.fill(nanos, 0);
  }

  RuleStatistics of(RuleId rule) {
    int i = rule.code();
    return new RuleStatistics(
        Names.of(rule), checks[i], applications[i], verticesRemoved[i], Duration.ofNanos(nanos[i]));
  }
}
