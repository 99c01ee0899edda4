package dev.bellows.solvers.internal.registry;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.function.BooleanSupplier;

/**
 * A component that is to get its engines.
 *
 * @param tied whether nearly all its weights are equal
 * @param part how much it is of its view, by vertices
 * @param expectedWork that part of what one thread has left
 * @param viewsSolved whether the smaller graphs that its engines have offered need no more work
 */
public record Workload(
    SearchGraph graph,
    boolean tied,
    Selection chosen,
    Reducing reducing,
    double part,
    double expectedWork,
    BooleanSupplier viewsSolved) {
  /** What becomes of its kernel. */
  public enum Reducing {
    /** It is reduced further. */
    ON,

    /** The same, and the kernels are owed work because they are published. */
    PUBLISHED,

    /** It is in the light view, where a reducer begins with the gains that cost few edges. */
    SPARING,

    /** It is kept for being light. Only where weights tie is sparing worth a second try. */
    SPARING_IF_TIED,
    /** It is kept for its cliques, which a reducer would lose. */
    OFF
  }
}
