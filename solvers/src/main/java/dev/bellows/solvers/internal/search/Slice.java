package dev.bellows.solvers.internal.search;

/**
 * What an {@link Engine} is given at a time. The two budgets share one count.
 *
 * @param turn when it should pause
 * @param limit when it must, even in a step that is then lost
 * @param threads how many it may use
 * @param reach the work that the solve has left, on all threads together
 */
public record Slice(Budget turn, Budget limit, int threads, double reach) {}
