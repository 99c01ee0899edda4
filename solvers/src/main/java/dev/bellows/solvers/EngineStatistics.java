package dev.bellows.solvers;

import java.time.Duration;

/**
 * What one engine of a built-in solver has done, over all components and threads.
 *
 * @param engine its name, as in {@link SolverResult#provedBy}
 * @param nodes its steps: the nodes of a search tree, the samples of the local search, the cycles
 *     of the reducer and so on
 * @param time summed over the threads
 */
public record EngineStatistics(String engine, long nodes, Duration time) {}
