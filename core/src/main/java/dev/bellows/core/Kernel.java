package dev.bellows.core;

import dev.bellows.core.internal.trace.LiftLog;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A graph that is equivalent to an original one, with the way back to it. Immutable. */
public final class Kernel {
  private final Graph original;
  private final Graph graph;
  private final Trace trace;

  private final @Nullable ByteBuffer proof;

  Kernel(Graph original, Graph graph, Trace trace, @Nullable ByteBuffer proof) {
    this.proof = proof;
    this.original = original;
    this.graph = graph;
    this.trace = trace;
  }

  /**
   * Puts a kernel together from stored parts.
   *
   * @throws IllegalArgumentException if the trace is for graphs of other sizes
   */
  public static Kernel of(Graph original, Graph graph, Trace trace) {
    if (trace.inputVertices() != original.vertexCount()
        || trace.kernelVertices() != graph.vertexCount()) {
      throw new IllegalArgumentException(
          "the trace leads from %d to %d vertices, but the graphs have %d and %d"
              .formatted(
                  trace.inputVertices(),
                  trace.kernelVertices(),
                  original.vertexCount(),
                  graph.vertexCount()));
    }
    return new Kernel(original, graph, trace, null);
  }

  /** Returns the kernel that lacks only the vertices of weight zero or less. It keeps cliques. */
  public static Kernel unreduced(Graph original) {
    int n = original.vertexCount();
    int[] kept = IntStream.range(0, n).filter(v -> original.weight(v) > 0).toArray();
    Trace trace = new Trace(LiftLog.beside(n, List.of(), List.of(), kept, new ArrayList<>()));
    return new Kernel(
        original,
        kept.length == n ? original : original.induced(kept),
        trace,
        ByteBuffer.allocate(0));
  }

  /**
   * Joins the kernels of some components of a graph, in time linear in its size. The other vertices
   * of positive weight stay as they are.
   *
   * @param components for each kernel, the vertices of {@code original} that its own original has,
   *     in that order
   * @throws IllegalArgumentException if the kernels' originals are not disjoint unions of
   *     components of the vertices of positive weight, or the kernels' weights overflow
   */
  public static Kernel ofComponents(Graph original, List<int[]> components, List<Kernel> kernels) {
    return ComponentKernels.join(original, components, kernels);
  }

  /** Returns the graph that was reduced. */
  public Graph original() {
    return original;
  }

  /** Returns the reduced graph. Its weights are all positive. */
  public Graph graph() {
    return graph;
  }

  /** Returns the way back to the original. */
  public Trace trace() {
    return trace;
  }

  /**
   * Returns the steps of a certificate that lead from the original to the reduced graph, up to its
   * numbering, if {@link ReducerOptions#withProof} has asked for them. Traces do not store them.
   */
  public Optional<ByteBuffer> proof() {
    return Optional.ofNullable(proof).map(ByteBuffer::asReadOnlyBuffer);
  }

  /** Returns the optimum of the original minus that of the reduced graph. */
  public long offset() {
    return trace.offset();
  }

  /**
   * Turns any independent set of the reduced graph into a maximal independent set of the original
   * that weighs at least the offset more. The result is checked against the original.
   *
   * @throws IllegalArgumentException if the set is not an independent set of the reduced graph
   * @throws IllegalStateException if the check fails, as when the parts do not belong together
   */
  public BitSet lift(BitSet kernelSet) {
    Optional<Graph.Edge> given = graph.conflict(kernelSet);
    if (given.isPresent()) {
      throw new IllegalArgumentException(
          "the set is not independent: kernel vertices %d and %d (counted from 1) are adjacent"
              .formatted(given.get().u() + 1, given.get().v() + 1));
    }
    BitSet lifted = trace.lift(kernelSet);
    if (original.conflict(lifted).isPresent()
        || original.weightOf(lifted) < graph.weightOf(kernelSet) + offset()) {
      throw new IllegalStateException(
          "the lifted set is dependent or too light: the trace does not fit these graphs");
    }
    return original.makeMaximal(lifted);
  }
}
