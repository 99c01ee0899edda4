package dev.bellows.core;

import java.time.Duration;
import java.util.List;

/**
 * The outcome of reducing a graph.
 *
 * @param kernel the smallest kernel found
 * @param cycles the cycles that were run, kept or not
 * @param elapsed the time it took
 * @param stopReason why it ended
 * @param ruleStatistics one entry for each rule that was on
 */
public record Reduction(
    Kernel kernel,
    long cycles,
    Duration elapsed,
    StopReason stopReason,
    List<RuleStatistics> ruleStatistics) {}
