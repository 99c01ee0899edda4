package dev.bellows.solvers.internal.search;

import java.util.SplittableRandom;

/**
 * The time that an {@link Engine} is given.
 *
 * @param turn when it should pause
 * @param limit when it must, even in a step that is then lost
 * @param threads how many it may use
 */
public record Slice(Budget turn, Budget limit, int threads, SplittableRandom random) {}
