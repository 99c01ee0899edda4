package dev.bellows.solvers;

import dev.bellows.core.io.LabeledGraph;
import java.math.BigDecimal;
import java.util.Set;

/**
 * An independent set of a {@link LabeledGraph}, in the caller's objects and units.
 *
 * @param <V> the type of the vertices
 * @param vertices the set
 * @param weight its total weight
 * @param upperBound no independent set weighs more
 * @param optimal whether the set is proved to be of maximum weight, which none is once weights have
 *     been rounded
 */
public record LabeledSolution<V>(
    Set<V> vertices, BigDecimal weight, BigDecimal upperBound, boolean optimal) {}
