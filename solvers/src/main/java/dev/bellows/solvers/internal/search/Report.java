package dev.bellows.solvers.internal.search;

import dev.bellows.core.Kernel;
import dev.bellows.solvers.internal.graph.InducedGraph;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What an engine says of a slice. The work and the gain in weight are measured for it.
 *
 * @param steps the nodes, moves or cycles that it has made
 * @param hopeful whether it is too early to judge the engine by its gains
 * @param bound the lowest that it has proved itself, even if another's is lower
 * @param forecast a guess at the work that its proof still needs
 */
public record Report(
    long steps, boolean hopeful, double bound, double forecast, @Nullable Offer offer) {
  /**
   * A smaller graph on which the engines could go on.
   *
   * @param part how much of the component it keeps, or 0 if it is to be taken in any case
   * @param make is called at most once, before any other slice
   */
  public record Offer(double part, Supplier<Remainder> make) {}

  /** A kernel of a component, or of a subgraph that holds all its sets above {@code leftOut}. */
  public record Remainder(
      Kernel kernel, @Nullable InducedGraph subgraph, long leftOut, Proof narrowing) {
    public Remainder(Kernel kernel, @Nullable InducedGraph subgraph, long leftOut) {
      this(kernel, subgraph, leftOut, Proof.NONE);
    }

    /** Returns this with the step that leads to the subgraph. */
    public Remainder provedBy(Proof step) {
      return new Remainder(kernel, subgraph, leftOut, step);
    }

    public Remainder(Kernel kernel) {
      this(kernel, null, 0);
    }
  }

  /** For an engine that proves nothing. */
  public Report(long steps, boolean hopeful) {
    this(steps, hopeful, Engine.NEVER, Engine.NEVER, null);
  }
}
