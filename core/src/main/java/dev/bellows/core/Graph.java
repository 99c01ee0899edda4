package dev.bellows.core;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, simple, undirected graph with a 64-bit weight on each vertex.
 *
 * <p>Vertices are numbered from 0, neighbours are sorted, and a set of vertices is a {@link
 * BitSet}. The absolute weights sum to at most {@link Long#MAX_VALUE}, so no set's weight
 * overflows. A vertex of weight zero or less is allowed, and never chosen.
 *
 * <p>A graph can be made of {@link #cliques}. If these would give too many edges, it is not {@link
 * #isExpanded expanded}, and holds the cliques alone. All methods still work, but the neighbours of
 * a vertex are then worked out when they are asked for.
 */
public final class Graph {
  private static final int[] UNEXPANDED = {};

  private final long[] weights;
  private final int[] offsets;
  private final int[] targets;
  private final long totalWeight;
  private final Cliques cliques;

  /** Callers ask for the neighbours of one vertex many times in a row. */
  private volatile @Nullable Neighbors lastListed;

  /** An edge between the vertices {@code u} and {@code v}. */
  public record Edge(int u, int v) {}

  private static final class Neighbors {
    final int vertex;
    final int[] list;

    Neighbors(int vertex, int[] list) {
      this.vertex = vertex;
      this.list = list;
    }
  }

  /** Takes the arrays on trust; {@link #ofAdjacency} is the checked way in. */
  Graph(long[] weights, int[] offsets, int[] targets) {
    this(weights, offsets, targets, Cliques.NONE);
  }

  /** Makes a graph that is not expanded. */
  Graph(long[] weights, Cliques cliques) {
    this(weights, UNEXPANDED, UNEXPANDED, cliques);
  }

  Graph(long[] weights, int[] offsets, int[] targets, Cliques cliques) {
    this.weights = weights;
    this.offsets = offsets;
    this.targets = targets;
    this.cliques = cliques;
    this.totalWeight = sumOfPositive(weights);
  }

  /** Starts an empty graph to which vertices and edges can be added in any order. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Wraps adjacency arrays (compressed sparse rows) after checking them in linear time. The graph
   * owns the arrays from then on: they are not copied, and must not be changed.
   *
   * @param weights the weight of each vertex
   * @param offsets one entry more than {@code weights}; the neighbours of v are {@code
   *     targets[offsets[v]]} up to, but without, {@code targets[offsets[v + 1]]}
   * @param targets the neighbours of each vertex, ascending, with every edge in both directions
   * @throws IllegalArgumentException if the arrays are not such a graph, or the weights overflow
   */
  public static Graph ofAdjacency(long[] weights, int[] offsets, int[] targets) {
    int n = weights.length;
    if (offsets.length != n + 1 || offsets[0] != 0 || offsets[n] != targets.length) {
      throw new IllegalArgumentException(
          "offsets must have " + (n + 1) + " entries and run from 0 to " + targets.length);
    }
    for (int v = 0; v < n; v++) {
      if (offsets[v] > offsets[v + 1]) {
        throw new IllegalArgumentException("offsets decrease at vertex " + v);
      }
    }
    // In a sorted, symmetric graph, visiting v in order meets each u's neighbours in order. So the
    // smaller neighbours of v are ticked off when its turn comes, and each edge is looked up once.
    int[] next = Arrays.copyOf(offsets, n);
    for (int v = 0; v < n; v++) {
      if (next[v] > offsets[v + 1]) {
        throw new IllegalArgumentException("the neighbours of vertex " + v + " are not symmetric");
      }
      int previous = v;
      for (int i = next[v]; i < offsets[v + 1]; i++) {
        int u = targets[i];
        if (u <= previous || u >= n) {
          throw new IllegalArgumentException(
              "neighbour %s of vertex %s is out of range, out of order, a loop or not symmetric"
                  .formatted(u, v));
        }
        if (next[u] == targets.length || targets[next[u]++] != v) {
          throw new IllegalArgumentException(
              "the neighbours of vertices " + v + " and " + u + " are not symmetric");
        }
        previous = u;
      }
    }
    return new Graph(weights, offsets, targets);
  }

  private static long sumOfPositive(long[] weights) {
    long absolute = 0;
    long positive = 0;
    for (long weight : weights) {
      absolute += Math.abs(weight);
      if (absolute < 0 || weight == Long.MIN_VALUE) {
        throw new IllegalArgumentException("the weights sum to more than " + Long.MAX_VALUE);
      }
      positive += Math.max(weight, 0);
    }
    return positive;
  }

  /** Returns the number of vertices. */
  public int vertexCount() {
    return weights.length;
  }

  /**
   * Returns the number of edges, each counted once. In a graph that is not expanded, an edge counts
   * once for each clique that holds it.
   */
  public long edgeCount() {
    return isExpanded() ? targets.length / 2 : cliques.pairs();
  }

  /** Returns the cliques that it was made of. If there are any, they hold all its edges. */
  public Cliques cliques() {
    return cliques;
  }

  /** Returns whether its edges are stored. Only then can it be reduced. */
  public boolean isExpanded() {
    return offsets.length > 0;
  }

  /** Returns the same graph with its edges stored, unless they are more than 2^30. */
  public Graph expanded() {
    return isExpanded() ? this : Expansion.of(weights, cliques, true);
  }

  /** Returns the same graph without stored edges, or this one if it has no cliques. */
  public Graph unexpanded() {
    return isExpanded() && cliques.count() > 0 ? new Graph(weights, cliques) : this;
  }

  /**
   * Returns the subgraph on some vertices, numbered in their order. It keeps what is left of the
   * cliques, but for single vertices, and is expanded if this graph is, or its own edges are few
   * enough.
   *
   * @param vertices ascending
   */
  public Graph induced(int[] vertices) {
    return Subgraphs.induced(this, vertices);
  }

  /**
   * Returns a graph with other weights, which shares the edges and cliques of this one.
   *
   * @throws IllegalArgumentException if there is not one for each vertex, or they overflow
   */
  public Graph withWeights(long[] newWeights) {
    if (newWeights.length != weights.length) {
      throw new IllegalArgumentException("there are " + newWeights.length + " weights for " + this);
    }
    return new Graph(newWeights.clone(), offsets, targets, cliques);
  }

  /** Returns the weight of {@code v}. */
  public long weight(int v) {
    return weights[v];
  }

  /** Returns the sum of the positive weights. */
  public long totalWeight() {
    return totalWeight;
  }

  /** Returns the number of neighbours of {@code v}. */
  public int degree(int v) {
    return isExpanded() ? offsets[v + 1] - offsets[v] : listed(v).length;
  }

  /** Returns the {@code index}-th smallest neighbour of {@code v}. */
  public int neighbor(int v, int index) {
    return isExpanded()
        ? targets[offsets[v] + Objects.checkIndex(index, degree(v))]
        : listed(v)[index];
  }

  /** Returns the neighbours of {@code v} in ascending order, as a new array. */
  public int[] neighbors(int v) {
    return isExpanded()
        ? Arrays.copyOfRange(targets, offsets[v], offsets[v + 1])
        : listed(v).clone();
  }

  private int[] listed(int v) {
    Neighbors last = lastListed;
    if (last == null || last.vertex != v) {
      last = new Neighbors(v, cliques.neighbors(v));
      lastListed = last;
    }
    return last.list;
  }

  /** Returns whether there is an edge between {@code u} and {@code v}. */
  public boolean adjacent(int u, int v) {
    return isExpanded()
        ? Arrays.binarySearch(targets, offsets[u], offsets[u + 1], v) >= 0
        : u != v && cliques.holding(u, v).isPresent();
  }

  /** Returns the total weight of {@code set}. */
  public long weightOf(BitSet set) {
    requireVertices(set);
    return set.stream().mapToLong(this::weight).sum();
  }

  /** Returns the vertices not in {@code set}: a vertex cover if and only if it is independent. */
  public BitSet verticesOutside(BitSet set) {
    BitSet outside = new BitSet();
    outside.set(0, vertexCount());
    outside.andNot(set);
    return outside;
  }

  /** Returns an edge with both ends in {@code set}, or nothing if the set is independent. */
  public Optional<Edge> conflict(BitSet set) {
    requireVertices(set);
    Taken taken = new Taken(isExpanded() ? set : new BitSet());
    for (int v = set.nextSetBit(0); v >= 0; v = set.nextSetBit(v + 1)) {
      int u = taken.neighborOf(v);
      if (u >= 0) {
        return Optional.of(new Edge(Math.min(u, v), Math.max(u, v)));
      } else if (!isExpanded()) {
        taken.add(v);
      }
    }
    return Optional.empty();
  }

  /**
   * Returns two vertices of {@code set} that are not adjacent, or nothing if the set is a clique.
   */
  public Optional<Edge> missingEdge(BitSet set) {
    requireVertices(set);
    for (int v = set.nextSetBit(0); v >= 0; v = set.nextSetBit(v + 1)) {
      int i = 0;
      int degree = degree(v);
      for (int u = set.nextSetBit(v + 1); u >= 0; u = set.nextSetBit(u + 1)) {
        while (i < degree && neighbor(v, i) < u) {
          i++;
        }
        if (i == degree || neighbor(v, i) != u) {
          return Optional.of(new Edge(v, u));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Returns {@code set} without its vertices of weight zero or less, and with free vertices of
   * positive weight added, heaviest first, until none is left.
   */
  public BitSet makeMaximal(BitSet set) {
    requireVertices(set);
    BitSet result = new BitSet(vertexCount());
    Taken taken = new Taken(result);
    set.stream().filter(v -> weights[v] > 0).forEach(taken::add);
    IntArrayList free = new IntArrayList();
    for (int v = 0; v < vertexCount(); v++) {
      if (weights[v] > 0 && !result.get(v) && taken.neighborOf(v) < 0) {
        free.add(v);
      }
    }
    free.sort((int u, int v) -> Long.compare(weights[v], weights[u]));
    for (int i = 0; i < free.size(); i++) {
      int v = free.getInt(i);
      if (taken.neighborOf(v) < 0) {
        taken.add(v);
      }
    }
    return result;
  }

  /** A set that tells the neighbours that a vertex has in it. */
  private final class Taken {
    private final BitSet set;
    private final int[] holders = isExpanded() ? UNEXPANDED : cliques.noHolders();

    /** The set must be empty unless the graph is expanded. */
    Taken(BitSet set) {
      this.set = set;
    }

    void add(int v) {
      set.set(v);
      if (!isExpanded()) {
        cliques.hold(v, holders);
      }
    }

    /** Returns one of them, or -1. */
    int neighborOf(int v) {
      if (!isExpanded()) {
        return cliques.holderBeside(v, holders);
      }
      for (int i = offsets[v]; i < offsets[v + 1]; i++) {
        if (set.get(targets[i])) {
          return targets[i];
        }
      }
      return -1;
    }
  }

  private void requireVertices(BitSet set) {
    if (set.length() > vertexCount()) {
      throw new IllegalArgumentException(
          "the set holds vertex " + (set.length() - 1) + ", beyond " + this);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Graph that && Arrays.equals(weights, that.weights) && hasEdgesOf(that);
  }

  private boolean hasEdgesOf(Graph that) {
    if (isExpanded() && that.isExpanded()) {
      return Arrays.equals(offsets, that.offsets) && Arrays.equals(targets, that.targets);
    }
    return (cliques.count() > 0 && cliques.equals(that.cliques))
        || IntStream.range(0, vertexCount())
            .allMatch(v -> Arrays.equals(neighbors(v), that.neighbors(v)));
  }

  @Override
  public int hashCode() {
    // Equal graphs can be made of other cliques, and listing all edges could take too long.
    return 31 * Arrays.hashCode(weights) + (vertexCount() == 0 ? 0 : Arrays.hashCode(neighbors(0)));
  }

  @Override
  public String toString() {
    return "a graph of "
        + vertexCount()
        + " vertices and "
        + (isExpanded() ? edgeCount() + " edges" : cliques.count() + " cliques");
  }

  /** Collects vertices, edges and cliques. An edge that is added twice counts once. */
  public static final class Builder {
    private final LongArrayList weights = new LongArrayList();
    private final IntArrayList ends = new IntArrayList();

    private final IntArrayList starts = IntArrayList.of(0);
    private final IntArrayList members = new IntArrayList();

    private Builder() {}

    /** Adds one vertex for each weight; they take the next free numbers. */
    public Builder addVertices(long... newWeights) {
      weights.addElements(weights.size(), newWeights);
      return this;
    }

    /** Adds the edge between two different vertices that were added before. */
    public Builder addEdge(int u, int v) {
      if (u == v || Math.min(u, v) < 0 || Math.max(u, v) >= weights.size()) {
        throw new IllegalArgumentException(
            "edge " + u + "-" + v + " needs two different vertices below " + weights.size());
      }
      ends.add(u);
      ends.add(v);
      return this;
    }

    /**
     * Adds a clique of vertices that were added before: a set may hold at most one of them. One
     * that is named twice counts once.
     */
    public Builder addClique(int... vertices) {
      int[] sorted = vertices.clone();
      Arrays.sort(sorted);
      if (sorted.length > 0 && (sorted[0] < 0 || sorted[sorted.length - 1] >= weights.size())) {
        throw new IllegalArgumentException(
            "a clique needs vertices below %d, not %d"
                .formatted(weights.size(), sorted[sorted[0] < 0 ? 0 : sorted.length - 1]));
      }
      for (int i = 0; i < sorted.length; i++) {
        if (i == 0 || sorted[i] != sorted[i - 1]) {
          members.add(sorted[i]);
        }
      }
      starts.add(members.size());
      return this;
    }

    /**
     * Returns the graph. If it has cliques, each edge that none of them holds becomes one more.
     *
     * @throws IllegalArgumentException if the weights overflow
     */
    public Graph build() {
      return build(false);
    }

    Graph build(boolean mustExpand) {
      Graph ofEdges = ofEdges();
      if (starts.size() == 1) {
        return ofEdges;
      }
      int n = weights.size();
      Cliques cliques = new Cliques(n, starts.toIntArray(), members.toIntArray());
      if (!ends.isEmpty()) {
        IntArrayList allStarts = starts.clone();
        IntArrayList allMembers = members.clone();
        for (int v = 0; v < n; v++) {
          for (int u : ofEdges.neighbors(v)) {
            if (v < u && cliques.holding(v, u).isEmpty()) {
              allMembers.add(v);
              allMembers.add(u);
              allStarts.add(allMembers.size());
            }
          }
        }
        cliques = new Cliques(n, allStarts.toIntArray(), allMembers.toIntArray());
      }
      return Expansion.of(ofEdges.weights, cliques, mustExpand);
    }

    private Graph ofEdges() {
      int n = weights.size();
      int[] offsets = new int[n + 1];
      for (int i = 0; i < ends.size(); i++) {
        offsets[ends.getInt(i) + 1]++;
      }
      Arrays.parallelPrefix(offsets, Integer::sum);
      int[] next = Arrays.copyOf(offsets, n);
      int[] targets = new int[ends.size()];
      for (int i = 0; i < ends.size(); i++) {
        targets[next[ends.getInt(i)]++] = ends.getInt(i ^ 1);
      }
      int size = 0;
      for (int v = 0; v < n; v++) {
        int from = offsets[v];
        offsets[v] = size;
        Arrays.sort(targets, from, next[v]);
        for (int i = from; i < next[v]; i++) {
          if (size == offsets[v] || targets[size - 1] != targets[i]) {
            targets[size++] = targets[i];
          }
        }
      }
      offsets[n] = size;
      return new Graph(
          weights.toLongArray(),
          offsets,
          size == targets.length ? targets : Arrays.copyOf(targets, size));
    }
  }
}
