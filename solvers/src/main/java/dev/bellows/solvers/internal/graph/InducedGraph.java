package dev.bellows.solvers.internal.graph;

import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** The subgraph on some vertices of a parent graph, with the way there and back. */
public final class InducedGraph {
  private final int[] members;
  private final Graph graph;

  /**
   * @param members vertices of the parent, ascending
   * @param indexOf gives a parent's vertex its place among the members, or a negative number
   */
  public InducedGraph(Graph parent, int[] members, IntUnaryOperator indexOf) {
    this.members = members;
    long[] weights = new long[members.length];
    int[] offsets = new int[members.length + 1];
    // The core of a dense graph keeps few of its vertices' edges.
    int[] targets = new int[Math.min(Arrays.stream(members).map(parent::degree).sum(), 1 << 22)];
    int size = 0;
    for (int v = 0; v < members.length; v++) {
      weights[v] = parent.weight(members[v]);
      targets = IntArrays.grow(targets, size + parent.degree(members[v]), size);
      for (int i = 0, degree = parent.degree(members[v]); i < degree; i++) {
        int u = indexOf.applyAsInt(parent.neighbor(members[v], i));
        if (u >= 0) {
          targets[size++] = u;
        }
      }
      offsets[v + 1] = size;
    }
    this.graph = Graph.ofAdjacency(weights, offsets, Arrays.copyOf(targets, size));
  }

  /** Keeps the parent's cliques. */
  InducedGraph(Graph parent, int[] members) {
    this(members, parent.induced(members));
  }

  InducedGraph(int[] members, Graph graph) {
    this.members = members;
    this.graph = graph;
  }

  /** Returns a subgraph that has only its edges, if the parent has any. */
  public static InducedGraph of(Graph parent, BitSet vertices) {
    int[] members = vertices.stream().toArray();
    return parent.isExpanded()
        ? new InducedGraph(
            parent, members, v -> vertices.get(v) ? Arrays.binarySearch(members, v) : -1)
        : new InducedGraph(parent, members);
  }

  /** Returns a subgraph that has what is left of the parent's cliques. */
  public static InducedGraph keepingCliques(Graph parent, BitSet vertices) {
    return parent.cliques().count() == 0
        ? of(parent, vertices)
        : new InducedGraph(parent, vertices.stream().toArray());
  }

  public Graph graph() {
    return graph;
  }

  /** Returns what the parent calls its vertices. */
  public int[] members() {
    return members.clone();
  }

  /** Returns what the parent calls the vertex. */
  public int member(int v) {
    return members[v];
  }

  /** Returns what the subgraph calls a parent's vertex, or a negative number if it lacks it. */
  public int indexOf(int member) {
    return Arrays.binarySearch(members, member);
  }

  /** Returns a number that differs, but for a chance of 2^-64, between subgraphs of one parent. */
  public long fingerprint() {
    long hash = members.length;
    for (int member : members) {
      hash = HashCommon.murmurHash3(hash + member + 1);
    }
    return hash;
  }

  /** Returns the part of a parent's set that lies in the subgraph. */
  public BitSet restrict(BitSet parentSet) {
    BitSet set = new BitSet(members.length);
    for (int v = 0; v < members.length; v++) {
      set.set(v, parentSet.get(members[v]));
    }
    return set;
  }

  /** Makes a parent's set agree with {@code set} on the subgraph. */
  public void overwrite(BitSet parentSet, BitSet set) {
    for (int v = 0; v < members.length; v++) {
      parentSet.set(members[v], set.get(v));
    }
  }
}
