package dev.bellows.solvers.internal.policy;

import dev.bellows.solvers.internal.search.Report;

/**
 * What a slice has cost and given.
 *
 * @param cost in the units of the budget, summed over its threads
 * @param work as the engine has counted it, which a cold or loaded machine does not raise
 * @param gained whether it has found a heavier set
 * @param weight the best of the component after the slice, as is the {@code bound}
 */
public record Outcome(
    double cost, double work, boolean gained, long weight, long bound, Report report) {}
