package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.internal.question.Decimals;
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
import java.util.stream.IntStream;

/**
 * A graph whose vertices are the caller's own objects, told apart by {@code equals}. Immutable.
 *
 * @param <V> the type of the vertices
 */
public final class LabeledGraph<V> {
  private final GraphFile file;
  private final List<V> vertices;
  private final Map<V, Integer> numbers;

  private LabeledGraph(GraphFile file, Map<V, Integer> numbers) {
    this.file = file;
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
    return file.graph();
  }

  /** Returns the way from those weights to the caller's. */
  public WeightScale scale() {
    return file.scale();
  }

  /** Returns the graph with its scale, its exact weights and its self-loops, but without labels. */
  public GraphFile unlabeled() {
    return file;
  }

  /** Returns the object that a vertex of {@link #graph} stands for. */
  public V vertex(int number) {
    return vertices.get(number);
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
      return addVertex(vertex, Decimals.weight(weight, vertex::toString));
    }

    /** Adds a vertex with a decimal weight. */
    public Builder<V> addVertex(V vertex, BigDecimal weight) {
      BigDecimal checked = Decimals.weight(weight, vertex::toString);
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
      BitSet looped = new BitSet();
      for (int i = 0; i < ends.size(); i += 2) {
        if (ends.getInt(i) == ends.getInt(i + 1)) {
          looped.set(ends.getInt(i));
        }
      }
      SelfLoops loops = SelfLoops.of(looped, v -> scaled.weights()[v]).keepingOut();
      looped.stream().forEach(v -> scaled.weights()[v] = 0);
      Graph.Builder graph = Graph.builder().addVertices(scaled.weights());
      for (int i = 0; i < ends.size(); i += 2) {
        if (ends.getInt(i) != ends.getInt(i + 1)) {
          graph.addEdge(ends.getInt(i), ends.getInt(i + 1));
        }
      }
      cliques.forEach(graph::addClique);
      GraphFile file = GraphFile.of(graph.build(), null, scaled.scale()).withSelfLoops(loops);
      if (scaled.exact() != null) {
        // The builder may go on, so its column cannot be shared.
        file =
            file.withExactWeights(
                IntStream.range(0, weights.size()).mapToObj(weights::get).toList()::get);
      }
      return new LabeledGraph<>(file, new LinkedHashMap<>(numbers));
    }
  }
}
