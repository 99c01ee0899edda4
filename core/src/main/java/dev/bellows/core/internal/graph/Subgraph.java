package dev.bellows.core.internal.graph;

import java.util.Arrays;

/**
 * A small induced subgraph with its adjacency as bitsets.
 *
 * <p>Members are indexed from heaviest to lightest, so the lowest bit of a set is its heaviest
 * vertex. Rows are built on first use, because most checks fail after looking at a few.
 */
public final class Subgraph {
  /** The most vertices that a subgraph can hold. */
  public static final int CAPACITY = 1024;

  /** The length of a bitset over a full subgraph. */
  public static final int MAX_WORDS = CAPACITY / Long.SIZE;

  private static final int SCAN_RATIO = 16;

  private final WorkGraph graph;
  private final int[] vertices = new int[CAPACITY];
  private final long[] weights = new long[CAPACITY];
  private final long[][] rows = new long[CAPACITY][];
  private final boolean[] rowReady = new boolean[CAPACITY];
  private final long[] spill = new long[MAX_WORDS + 1];
  private final WeightSort sort = new WeightSort(CAPACITY);

  /** The index of each member by vertex id, and -1 for all other vertices. */
  private int[] index = {};

  private int size;
  private int words;
  private int rowsMade;
  private int center = -1;
  private long loadedVersion;

  public Subgraph(WorkGraph graph) {
    this.graph = graph;
  }

  /** Becomes G[N(v)]. Free if it is that already, so rules that run in a row share the work. */
  public void loadNeighborhood(int v) {
    if (center != v || loadedVersion != graph.version()) {
      load(graph.neighbors(v), graph.degree(v));
      center = v;
      loadedVersion = graph.version();
    }
  }

  /** Makes the next {@link #loadNeighborhood} do its work, whatever came before. */
  public void forget() {
    center = -1;
  }

  /** Becomes the subgraph induced by the first {@code count} of {@code members}. */
  public void load(int[] members, int count) {
    for (int i = 0; i < size; i++) {
      index[vertices[i]] = -1;
    }
    if (index.length < graph.idLimit()) {
      index = new int[graph.capacity()];
      Arrays.fill(index, -1);
    }
    // Rows are made as they are needed, which keeps the reducer light for small graphs.
    for (; rowsMade < count; rowsMade++) {
      rows[rowsMade] = newSet();
    }
    graph.charge(Cost.MEMBER, count);
    center = -1;
    size = count;
    words = Math.max(1, (count + Long.SIZE - 1) / Long.SIZE);
    for (int i = 0; i < count; i++) {
      vertices[i] = members[i];
      weights[i] = graph.weight(members[i]);
    }
    sort.heaviestFirst(vertices, weights, count);
    for (int i = 0; i < count; i++) {
      index[vertices[i]] = i;
      rowReady[i] = false;
    }
  }

  public int size() {
    return size;
  }

  /** How many words of a bitset are in use. */
  public int words() {
    return words;
  }

  public int vertex(int member) {
    return vertices[member];
  }

  public long weight(int member) {
    return weights[member];
  }

  /** The member index of vertex v, or -1. */
  public int indexOf(int v) {
    return index[v];
  }

  /** The closed neighbourhood of a member, itself included. Callers must not change it. */
  public long[] row(int member) {
    graph.charge(Cost.ROW, 1);
    long[] row = rows[member];
    if (!rowReady[member]) {
      neighborsOf(vertices[member], row);
      row[member >>> 6] |= 1L << member;
      rowReady[member] = true;
    }
    return row;
  }

  /** Writes the members adjacent to v, which may be any vertex, into {@code set}. */
  public void neighborsOf(int v, long[] set) {
    int[] list = graph.neighbors(v);
    int degree = graph.degree(v);
    graph.charge(Cost.ENTRY, Math.min(degree, SCAN_RATIO * size));
    if (degree > SCAN_RATIO * size) {
      Arrays.fill(set, 0, words, 0);
      for (int i = 0; i < size; i++) {
        if (graph.adjacent(v, vertices[i])) {
          set[i >>> 6] |= 1L << i;
        }
      }
    } else if (words == 1) {
      long bits = 0;
      for (int i = 0; i < degree; i++) {
        int member = index[list[i]];
        bits |= (long) (~member >>> 31) << member;
      }
      set[0] = bits;
    } else {
      // Strangers (-1) land in word 0 of the spill, which saves an unpredictable branch.
      Arrays.fill(spill, 0, words + 1, 0);
      for (int i = 0; i < degree; i++) {
        int member = index[list[i]];
        spill[(member >> 6) + 1] |= 1L << member;
      }
      System.arraycopy(spill, 1, set, 0, words);
    }
  }

  /** Writes all members into {@code set}. */
  public void fill(long[] set) {
    for (int word = 0; word < words; word++) {
      int left = size - word * Long.SIZE;
      set[word] = left >= Long.SIZE ? -1L : (1L << left) - 1;
    }
  }

  /** The heaviest member of {@code set}, or -1 if it is empty. */
  public int first(long[] set) {
    for (int word = 0; word < words; word++) {
      if (set[word] != 0) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(set[word]);
      }
    }
    return -1;
  }

  /** Removes and returns the heaviest member of {@code set}, or -1 if it is empty. */
  public int poll(long[] set) {
    int member = first(set);
    if (member >= 0) {
      set[member >>> 6] &= ~(1L << member);
    }
    return member;
  }

  public int count(long[] set) {
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += Long.bitCount(set[word]);
    }
    return count;
  }

  public long weightOf(long[] set) {
    long sum = 0;
    for (int word = 0; word < words; word++) {
      for (long bits = set[word]; bits != 0; bits &= bits - 1) {
        sum += weights[word * Long.SIZE + Long.numberOfTrailingZeros(bits)];
      }
    }
    return sum;
  }

  /** {@code result = a \ b}. */
  public void subtract(long[] a, long[] b, long[] result) {
    for (int word = 0; word < words; word++) {
      result[word] = a[word] & ~b[word];
    }
  }

  /** {@code result = a ∩ b}. */
  public void intersect(long[] a, long[] b, long[] result) {
    for (int word = 0; word < words; word++) {
      result[word] = a[word] & b[word];
    }
  }

  public void copy(long[] from, long[] to) {
    intersect(from, from, to);
  }

  public static boolean contains(long[] set, int member) {
    return (set[member >>> 6] >>> member & 1) != 0;
  }

  /** An empty bitset that fits any subgraph. */
  public static long[] newSet() {
    return new long[MAX_WORDS];
  }
}
