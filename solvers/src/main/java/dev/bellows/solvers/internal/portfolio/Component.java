package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.KernelSource;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A graph that is being solved: the input, or a component of a {@link ReducedForm}. Its own engines
 * and its views all work on the same question, and it has the best of their answers.
 */
final class Component {
  private final Incumbent incumbent;
  private final List<ReducedForm> views = new CopyOnWriteArrayList<>();
  private volatile boolean abandoned;
  private volatile boolean moved;

  /** Its reducer, while somebody follows the kernels. */
  volatile @Nullable KernelSource reducing;

  Component(Incumbent incumbent) {
    this.incumbent = incumbent;
  }

  Incumbent incumbent() {
    return incumbent;
  }

  List<ReducedForm> views() {
    return views;
  }

  /**
   * Returns a part on which engines can work: this one, or else a new view's, which has the
   * vertices of positive weight and the same set.
   */
  Component positivePart() {
    Graph graph = incumbent.graph();
    BitSet positive = new BitSet();
    IntStream.range(0, graph.vertexCount()).filter(v -> graph.weight(v) > 0).forEach(positive::set);
    if (positive.cardinality() == graph.vertexCount()) {
      return this;
    }
    InducedGraph rest = InducedGraph.keepingCliques(graph, positive);
    Component part =
        new Component(new Incumbent(rest.graph(), rest.restrict(incumbent.vertices())));
    views.add(ReducedForm.of(rest, part));
    return part;
  }

  /** Leaves the work to a view, and so stops the part's own engines. */
  void moveTo(ReducedForm view) {
    views.add(view);
    moved = true;
  }

  /** Puts a core in the place of the last one. The part's own engines go on. */
  void replaceCore(ReducedForm core) {
    gatherBound();
    var unused = bestSet();
    views.forEach(ReducedForm::abandon);
    views.clear();
    views.add(core);
    core.startFrom(incumbent.vertices());
  }

  boolean viewsSolved() {
    return views.stream().allMatch(view -> view.openVertices() == 0);
  }

  /** Returns whether its own engines have nothing left to do. */
  boolean done() {
    return abandoned || moved || incumbent.settled();
  }

  void abandon() {
    abandoned = true;
    views.forEach(ReducedForm::abandon);
  }

  /** Returns a weight that {@link #bestSet} will reach. It is known without lifting any set. */
  long weight() {
    return views.stream().mapToLong(ReducedForm::weight).reduce(incumbent.weight(), Math::max);
  }

  /** Brings the bounds of the views up, and returns the part's. */
  long gatherBound() {
    for (ReducedForm view : views) {
      view.tighten(incumbent);
    }
    return incumbent.bound();
  }

  /** Tells the part and all below it that sets up to that weight are of no use. */
  void passFloor(long floor) {
    incumbent.raiseFloor(Math.max(floor, weight()));
    if (abandoned || incumbent.settled()) {
      abandon();
    } else {
      views.forEach(view -> view.passFloor(incumbent.toBeat()));
    }
  }

  /** Merges the sets of all views into the part's own, and returns that. */
  BitSet bestSet() {
    views.forEach(view -> incumbent.absorb(view.bestSet()));
    return incumbent.vertices();
  }

  /** Returns the vertices of the smallest form in which it is still being solved. */
  long openVertices() {
    return abandoned || incumbent.settled()
        ? 0
        : views.stream()
            .mapToLong(ReducedForm::openVertices)
            .min()
            .orElse(incumbent.graph().vertexCount());
  }
}
