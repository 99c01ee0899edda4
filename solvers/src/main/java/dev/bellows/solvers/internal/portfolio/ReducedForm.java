package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.graph.Components;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A kernel of some {@link Component}, split into parts of its own. */
final class ReducedForm {
  /** The first bounds may take this part of the budget; they mostly need far less. */
  static final double BOUND_SHARE = 0.25;

  /** The work of cutting out the components and of their first sets, for each vertex and edge. */
  private static final long WORK_PER_ENTRY = 100;

  private final long offset;
  private final long mostWeight;

  /** Sets up to this weight may be missing from the view. */
  private long leftOut;

  private @Nullable Kernel kernel;
  private @Nullable InducedGraph subgraph;
  private @Nullable Proof proof;

  private final UnaryOperator<BitSet> lift;
  private final List<InducedGraph> components;
  private final List<Component> parts = new ArrayList<>();

  private ReducedForm(
      long mostWeight, long offset, UnaryOperator<BitSet> lift, List<InducedGraph> components) {
    this.offset = offset;
    this.mostWeight = mostWeight;
    this.lift = lift;
    this.components = components;
  }

  private ReducedForm(
      Graph above,
      Graph graph,
      long offset,
      UnaryOperator<BitSet> lift,
      boolean certifies,
      Budget budget) {
    this(above.totalWeight(), offset, lift, Components.of(graph));
    // A graph with too many edges is neither cut up nor covered.
    budget.charge(
        (Sizes.hasTooManyEdges(graph) ? 5 : WORK_PER_ENTRY)
            * (graph.vertexCount() + Edges.stored(graph)));
    Budget forBounds = budget.share(BOUND_SHARE);
    for (InducedGraph component : components) {
      Graph part = component.graph();
      Incumbent incumbent = new Incumbent(part, Greedy.independentSet(part)).certifying(certifies);
      CliqueCoverBound.tighten(incumbent, forBounds);
      parts.add(new Component(incumbent));
    }
  }

  static ReducedForm of(Kernel kernel, boolean certifies, Budget budget) {
    // A checker that is given rows has no edges, however few the kernel would have.
    Graph graph =
        certifies && !kernel.original().isExpanded() ? kernel.graph().unexpanded() : kernel.graph();
    ReducedForm view =
        new ReducedForm(kernel.original(), graph, kernel.offset(), kernel::lift, certifies, budget);
    view.proof = certifies ? new FormProof(view, null, kernel) : null;
    view.kernel = kernel;
    return view;
  }

  /** Returns the graph as a view of itself. */
  static ReducedForm of(Graph graph, boolean certifies, Budget budget) {
    return certifies
        ? of(Kernel.unreduced(graph), true, budget)
        : new ReducedForm(graph, graph, 0, set -> set, false, budget);
  }

  /** Returns the view whose only part is a subgraph with all the vertices of positive weight. */
  static ReducedForm of(InducedGraph positive, Component part) {
    ReducedForm view =
        new ReducedForm(positive.graph().totalWeight(), 0, set -> set, List.of(positive));
    view.parts.add(part);
    return view;
  }

  /** Returns the form of what an engine has left of a graph. */
  static ReducedForm of(Incumbent above, Report.Remainder remainder, Budget budget) {
    Kernel kernel = remainder.kernel();
    InducedGraph rest = remainder.subgraph();
    if (rest == null) {
      return of(kernel, above.certifies(), budget);
    }
    UnaryOperator<BitSet> lift =
        set -> {
          BitSet lifted = new BitSet();
          rest.overwrite(lifted, kernel.lift(set));
          return lifted;
        };
    boolean certifies = above.certifies() && !remainder.narrowing().equals(Proof.NONE);
    ReducedForm view =
        new ReducedForm(above.graph(), kernel.graph(), kernel.offset(), lift, certifies, budget);
    view.proof = certifies ? new FormProof(view, remainder.narrowing(), kernel) : null;
    view.leftOut = remainder.leftOut();
    view.subgraph = rest;
    return view;
  }

  /** Returns the kernel that it shows, unless it has left sets out or has no trace. */
  @Nullable Kernel kernel() {
    return kernel;
  }

  /** Gives a set of the graph above to the parts of a subgraph that was not reduced. */
  void startFrom(BitSet above) {
    BitSet set = Objects.requireNonNull(subgraph).restrict(above);
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).incumbent().absorb(components.get(i).restrict(set));
    }
  }

  List<Component> parts() {
    return parts;
  }

  InducedGraph component(int part) {
    return components.get(part);
  }

  long weight() {
    return offset + parts.stream().mapToLong(Component::weight).sum();
  }

  /** Gives its bound to the incumbent of the graph above. */
  void tighten(Incumbent above) {
    Proof why = proof;
    if (why == null) {
      above.tighten(gatherBound(), prover());
    } else {
      above.tighten(gatherBound(), prover(), () -> why);
    }
  }

  long gatherBound() {
    long sum = parts.stream().mapToLong(Component::gatherBound).sum();
    // A kernel's bound can be the looser one, and is then the one that could overflow.
    return offset > 0 && sum > mostWeight - offset ? mostWeight : Math.max(offset + sum, leftOut);
  }

  /**
   * Returns what gave the bound of the largest part that the reducer has not emptied. So the
   * reducer is named only for an empty kernel.
   */
  EngineName prover() {
    for (int i = parts.size() - 1; i >= 0; i--) {
      EngineName prover = parts.get(i).incumbent().prover();
      if (prover != EngineName.REDUCER) {
        return prover;
      }
    }
    return leftOut > 0 ? EngineName.RELAXATION : EngineName.REDUCER;
  }

  /**
   * A part's set is of no use if even the bounds of the others would not lift it over the floor.
   */
  void passFloor(long floor) {
    long[] bounds = parts.stream().mapToLong(part -> part.incumbent().bound()).toArray();
    long sum = Arrays.stream(bounds).sum();
    long needed = offset < 0 && floor > Long.MAX_VALUE + offset ? Long.MAX_VALUE : floor - offset;
    for (int i = 0; i < bounds.length; i++) {
      long others = sum - bounds[i];
      parts.get(i).passFloor(needed > others ? needed - others : 0);
    }
  }

  BitSet bestSet() {
    BitSet set = new BitSet();
    for (int i = 0; i < parts.size(); i++) {
      components.get(i).overwrite(set, parts.get(i).bestSet());
    }
    return lift.apply(set);
  }

  long openVertices() {
    return parts.stream().mapToLong(Component::openVertices).sum();
  }

  void abandon() {
    parts.forEach(Component::abandon);
  }
}
