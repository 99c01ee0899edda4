package dev.bellows.core;

import java.time.Duration;

/**
 * What one rule did.
 *
 * @param rule the rule's name
 * @param checks how often it was tried
 * @param applications how often it applied, in failed cycles too
 * @param verticesRemoved its net effect on the kernel, so without failed cycles; negative for a
 *     rule that adds vertices
 * @param time its time on all threads, or zero without {@link ReducerOptions#withRuleTiming}
 */
public record RuleStatistics(
    String rule, long checks, long applications, long verticesRemoved, Duration time) {}
