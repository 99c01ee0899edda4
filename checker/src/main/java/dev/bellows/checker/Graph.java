package dev.bellows.checker;

import static java.util.Arrays.binarySearch;
import static java.util.Arrays.stream;
import static java.util.stream.IntStream.range;

import java.util.Arrays;

/** A graph that a check changes. A vertex of weight 0 or less is <em>dead</em>, and stays so. */
public final class Graph {
  long[] weights;
  int size;
  private int[] degrees;

  /** The first {@code degrees[v]} entries are the neighbours of v, ascending, dead ones too. */
  private int[][] lists;

  /** Rows are cliques whose edges are not listed. These are the rows of each vertex, or none. */
  final int[][] rows;

  /**
   * Takes over, for each vertex, its weight and its neighbours. Unless the last array is empty, it
   * has the rows that hold each vertex. All lists ascend.
   */
  public Graph(long[] weights, int[][] neighbors, int[][] rows) {
    this.weights = weights;
    this.rows = rows;
    lists = neighbors;
    size = weights.length;
    degrees = stream(lists).mapToInt(list -> list.length).toArray();
  }

  boolean adjacent(int u, int v) {
    return binarySearch(lists[u], 0, degrees[u], v) >= 0;
  }

  /** Returns the living neighbours. */
  int[] neighbors(int v) {
    int count = 0;
    for (int i = 0; i < degrees[v]; i++) {
      lists[v][count] = lists[v][i];
      count += weights[lists[v][i]] > 0 ? 1 : 0;
    }
    degrees[v] = count;
    return Arrays.copyOf(lists[v], count);
  }

  int[] living() {
    return range(0, size).filter(v -> weights[v] > 0).toArray();
  }

  long weightOf(int[] set) {
    return stream(set).mapToLong(v -> weights[v]).reduce(0, Math::addExact);
  }

  void kill(int... set) {
    stream(set).forEach(v -> weights[v] = 0);
  }

  boolean isClique(int[] set) {
    for (int row : rows.length > 0 && set.length > 0 ? rows[set[0]] : new int[0]) {
      if (stream(set).allMatch(v -> binarySearch(rows[v], row) >= 0)) {
        return stream(set).distinct().count() == set.length;
      }
    }
    return range(0, set.length).allMatch(i -> stream(set, 0, i).allMatch(v -> adjacent(v, set[i])));
  }

  /** Takes ascending vertices. It must be asked before any dead neighbour is forgotten. */
  boolean isIndependent(int[] set) {
    int[] used = stream(set).filter(v -> rows.length > 0).flatMap(v -> stream(rows[v])).toArray();
    return stream(used).distinct().count() == used.length
        && stream(set).flatMap(v -> stream(lists[v])).allMatch(u -> binarySearch(set, u) < 0);
  }

  int addVertex(long weight) {
    if (size == weights.length) {
      weights = Arrays.copyOf(weights, Math.addExact(size, size / 2 + 16));
      lists = Arrays.copyOf(lists, weights.length);
      degrees = Arrays.copyOf(degrees, weights.length);
    }
    weights[size] = weight;
    lists[size] = new int[0];
    return size++;
  }

  void setEdge(int one, int other, boolean present) {
    for (int u : new int[] {one, other}) {
      int v = u == one ? other : one;
      int at = binarySearch(lists[u], 0, degrees[u], v);
      if (present && at < 0) {
        int room = degrees[u] < lists[u].length ? 0 : 2 * degrees[u] + 4;
        lists[u] = room == 0 ? lists[u] : Arrays.copyOf(lists[u], room);
        System.arraycopy(lists[u], ~at, lists[u], ~at + 1, degrees[u]++ - ~at);
        lists[u][~at] = v;
      } else if (!present && at >= 0) {
        System.arraycopy(lists[u], at + 1, lists[u], at, --degrees[u] - at);
      }
    }
  }

  /** Returns the subgraph on ascending vertices, or its complement, numbered from 0. */
  Graph induced(int[] set, boolean complement) {
    int[][] inside = new int[set.length][0];
    for (int i = 0; i < set.length; i++) {
      int v = set[i];
      Refusal.unless(i == 0 || set[i - 1] < v, "the vertices do not ascend");
      int[] near = weights[v] <= 0 ? inside[i] : complement ? set : neighbors(v);
      var joined = stream(near).filter(u -> !complement || (u != v && !adjacent(u, v)));
      inside[i] = joined.map(u -> binarySearch(set, u)).filter(j -> j >= 0).toArray();
    }
    int[][] theirRows = new int[rows.length > 0 ? set.length : 0][];
    Arrays.setAll(theirRows, i -> rows[set[i]]);
    return new Graph(stream(set).mapToLong(v -> weights[v]).toArray(), inside, theirRows);
  }

  /** Tells graphs apart for the sake of a clear message. No proof rests on it. */
  long fingerprint() {
    long hash = 0;
    for (int v : living()) {
      hash = stream(neighbors(v)).asLongStream().reduce(hash + weights[v], (h, u) -> 31 * h + u);
      hash = 31 * hash + v;
    }
    return hash & Long.MAX_VALUE;
  }

  /** Returns whether another graph has the same weights, living neighbours and rows. */
  public boolean isSameAs(Graph other) {
    return Arrays.equals(weights, 0, size, other.weights, 0, other.size)
        && Arrays.deepEquals(rows, other.rows)
        && range(0, size).allMatch(v -> Arrays.equals(neighbors(v), other.neighbors(v)));
  }
}
