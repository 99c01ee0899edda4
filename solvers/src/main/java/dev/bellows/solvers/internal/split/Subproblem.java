package dev.bellows.solvers.internal.split;

import dev.bellows.solvers.internal.branching.BranchingSearch;
import dev.bellows.solvers.internal.dense.BitGraph;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.spread.Note.Split;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * What is left of a component once some vertices are taken and others left out, with an exact
 * search of it.
 */
final class Subproblem {
  private final Incumbent incumbent;
  private final BitSet taken;
  private final BitSet free;
  private final InducedGraph rest;
  private final int method;
  private final Search search;

  private Subproblem(Incumbent incumbent, BitSet taken, BitSet free, int method) {
    this.incumbent = incumbent;
    this.taken = taken;
    this.free = free;
    this.method = method;
    rest = InducedGraph.of(incumbent.graph(), free);
    if (isDense(method)) {
      Tactic tactic = Tactic.ALL.get(method);
      SearchGraph arrays = new SearchGraph(rest.graph());
      BitGraph matrix =
          free.isEmpty()
              ? BitGraph.of(arrays, new int[0])
              : tactic.order().matrix(arrays, Budget.endless(incumbent::settled));
      search = new DenseSearch(budget -> matrix, tactic, null);
    } else {
      search =
          new BranchingSearch(
              rest.graph(), method > Tactic.ALL.size(), BranchingSearch.DENSE_WORK, false);
    }
  }

  /** Returns the whole component, to be searched by the method of that number. */
  static Subproblem whole(Incumbent incumbent, int method) {
    return new Subproblem(
        incumbent, new BitSet(), incumbent.graph().verticesOutside(new BitSet()), method);
  }

  /** Returns the number by which workers tell each other of a method. */
  static int methodOf(Search search) {
    return search instanceof DenseSearch dense
        ? Tactic.ALL.indexOf(dense.tactic())
        : Tactic.ALL.size() + (((BranchingSearch) search).cycles() ? 1 : 0);
  }

  static boolean isDense(int method) {
    return method < Tactic.ALL.size();
  }

  /** Returns a part of a split of this one. */
  Subproblem part(Split split, int part) {
    BitSet nowTaken = (BitSet) taken.clone();
    BitSet nowFree = (BitSet) free.clone();
    int[] vertices = local(split);
    Arrays.stream(vertices, 0, part).forEach(v -> nowFree.clear(rest.member(v)));
    if (part < vertices.length) {
      int v = rest.member(vertices[part]);
      nowTaken.set(v);
      nowFree.clear(v);
      Arrays.stream(incumbent.graph().neighbors(v)).forEach(nowFree::clear);
    }
    return new Subproblem(incumbent, nowTaken, nowFree, method);
  }

  /** A search, and what it has to beat. */
  record Task(Search search, Goal goal) {}

  /**
   * Returns the work on a part of a split of this one, or nothing if that has no vertex left to
   * choose.
   */
  Optional<Task> task(Split split, int part) {
    // The matrix of a part would often cost more than its search.
    if (search instanceof DenseSearch dense && part < split.vertices().size()) {
      return Optional.of(new Task(dense.taking(local(split), part), goal()));
    }
    Subproblem smaller = part(split, part);
    smaller.goal().accept(new BitSet(), 0);
    return smaller.free.isEmpty()
        ? Optional.empty()
        : Optional.of(new Task(smaller.search, smaller.goal()));
  }

  private int[] local(Split split) {
    int[] vertices =
        split.vertices().stream().mapToInt(rest::indexOf).filter(v -> v >= 0).distinct().toArray();
    if (vertices.length < split.vertices().size()) {
      throw new IllegalStateException("a split names vertices that its problem lacks");
    }
    return vertices;
  }

  private Goal goal() {
    return Goal.of(incumbent, 0)
        .below(
            incumbent.graph().weightOf(taken),
            set -> {
              BitSet lifted = (BitSet) taken.clone();
              rest.overwrite(lifted, set);
              return lifted;
            });
  }

  /**
   * Returns the vertices of the component by which to split this. There are none if it needs no
   * search.
   */
  List<Integer> branching() {
    return free.isEmpty()
        ? List.of()
        : Arrays.stream(search.branching(goal().toBeat())).map(rest::member).boxed().toList();
  }
}
