package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.text.WeightColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A graph whose vertices are the caller's own objects, told apart by {@code equals}. Immutable.
 *
 * @param <V> the type of the vertices
 */
public final class LabeledGraph<V> {
  private final Graph graph;
  private final WeightScale scale;
  private final List<V> vertices;
  private final Map<V, Integer> numbers;

  private LabeledGraph(Graph graph, WeightScale scale, Map<V, Integer> numbers) {
    this.graph = graph;
    this.scale = scale;
    this.numbers = numbers;
    vertices = List.copyOf(numbers.keySet());
  }

  /** Starts an empty graph. */
  public static <V> Builder<V> builder() {
    return new Builder<>();
  }

  /**
   * Returns the graph with its vertices numbered in the order in which they were added, and with
   * whole weights.
   */
  public Graph graph() {
    return graph;
  }

  /** Returns the way from those weights to the caller's. */
  public WeightScale scale() {
    return scale;
  }

  /**
   * Returns the objects that a set of {@link #graph} stands for, in the order in which they were
   * added.
   */
  public Set<V> verticesOf(BitSet set) {
    return Collections.unmodifiableSet(
        new LinkedHashSet<>(set.stream().mapToObj(vertices::get).toList()));
  }

  /**
   * Returns the set of {@link #graph} that stands for some objects.
   *
   * @throws IllegalArgumentException if one is no vertex
   */
  public BitSet setOf(Collection<? extends V> members) {
    BitSet set = new BitSet();
    members.forEach(member -> set.set(numberOf(member, numbers)));
    return set;
  }

  private static <V> int numberOf(V vertex, Map<V, Integer> numbers) {
    Integer number = numbers.get(vertex);
    if (number == null) {
      throw new IllegalArgumentException(vertex + " has not been added as a vertex");
    }
    return number;
  }

  /**
   * Collects vertices, and edges and cliques of those that it has.
   *
   * @param <V> the type of the vertices
   */
  public static final class Builder<V> {
    private final Map<V, Integer> numbers = new LinkedHashMap<>();
    private final WeightColumn weights = new WeightColumn();
    private final IntArrayList ends = new IntArrayList();
    private final List<int[]> cliques = new ArrayList<>();

    private Builder() {}

    /** Adds a vertex that is not there yet. */
    public Builder<V> addVertex(V vertex, long weight) {
      return addVertex(vertex, BigDecimal.valueOf(weight));
    }

    /** Adds a vertex with the decimal weight that {@code weight} prints as. */
    public Builder<V> addVertex(V vertex, double weight) {
      if (!Double.isFinite(weight)) {
        throw new IllegalArgumentException("the weight of " + vertex + " is " + weight);
      }
      return addVertex(vertex, BigDecimal.valueOf(weight));
    }

    /** Adds a vertex with a decimal weight. */
    public Builder<V> addVertex(V vertex, BigDecimal weight) {
      BigDecimal checked;
      try {
        checked = WeightColumn.parse(weight.toString());
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException("the weight of " + vertex + " " + e.getMessage(), e);
      }
      if (numbers.putIfAbsent(Objects.requireNonNull(vertex), numbers.size()) != null) {
        throw new IllegalArgumentException(vertex + " has been added before");
      }
      weights.add(checked);
      return this;
    }

    /**
     * Adds an edge. One that is added twice counts once, and a self-loop keeps its vertex out of
     * every set.
     */
    public Builder<V> addEdge(V one, V other) {
      int u = numberOf(one, numbers);
      int v = numberOf(other, numbers);
      ends.add(u);
      ends.add(v);
      return this;
    }

    /** Adds a clique: a set may hold at most one of these. One that is named twice counts once. */
    public Builder<V> addClique(Collection<? extends V> members) {
      cliques.add(members.stream().mapToInt(member -> numberOf(member, numbers)).toArray());
      return this;
    }

    /**
     * Returns the graph. Decimal weights that 64 bits cannot hold exactly are rounded, which its
     * scale then says.
     *
     * @throws IllegalArgumentException if whole weights overflow
     */
    public LabeledGraph<V> build() {
      WeightColumn.Scaled scaled;
      try {
        scaled = weights.scale("the graph", ReadOptions.defaults());
      } catch (BadInputException e) {
        throw new IllegalArgumentException("the weights sum to more than " + Long.MAX_VALUE, e);
      }
      for (int i = 0; i < ends.size(); i += 2) {
        if (ends.getInt(i) == ends.getInt(i + 1)) {
          scaled.weights()[ends.getInt(i)] = 0;
        }
      }
      Graph.Builder graph = Graph.builder().addVertices(scaled.weights());
      for (int i = 0; i < ends.size(); i += 2) {
        if (ends.getInt(i) != ends.getInt(i + 1)) {
          graph.addEdge(ends.getInt(i), ends.getInt(i + 1));
        }
      }
      cliques.forEach(graph::addClique);
      return new LabeledGraph<>(graph.build(), scaled.scale(), new LinkedHashMap<>(numbers));
    }
  }
}
