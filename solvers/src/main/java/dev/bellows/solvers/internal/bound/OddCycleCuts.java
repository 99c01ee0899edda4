package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds odd cycles of which a {@link Relaxation} takes half or more. With 1 - x(u) - x(v) as the
 * length of an edge, those are the odd closed walks shorter than 1, and Dijkstra's algorithm finds
 * them as paths between the two copies of a vertex in the bipartite double cover.
 */
final class OddCycleCuts {
  private static final double LONGEST = 0.95;

  /** Added to each edge, so that short cycles, which cut deeper, are preferred. */
  private static final double TOLL = 0.02;

  /** A search gives up after looking at so many edges. */
  private static final int MOST_WORK = 400;

  /** A few searches go far, since a graph that is nearly bipartite has only long odd cycles. */
  private static final int FAR_EVERY = 8;

  private static final double FAR_TOLL = 0.002;
  private static final int FAR_WORK = 5000;

  private static final double LEAST_VALUE = 0.05;
  private static final int DISTANCE_STEPS = 1 << 20;

  private final SearchGraph graph;
  private final Relaxation relaxation;
  private final double[] distance;
  private final int[] parent;
  private final IntArrayList reached = new IntArrayList();
  private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
  private int searches;

  OddCycleCuts(SearchGraph graph, Relaxation relaxation) {
    this.graph = graph;
    this.relaxation = relaxation;
    this.distance = new double[2 * graph.vertexCount];
    this.parent = new int[2 * graph.vertexCount];
    Arrays.fill(distance, LONGEST);
  }

  /**
   * Adds a violated cycle through v, if one lies near, marks its vertices, and returns the work.
   */
  long separate(int v, BitSet used) {
    double[] values = relaxation.values;
    if (used.get(v) || values[v] < LEAST_VALUE || values[v] > 1 - LEAST_VALUE) {
      return 1;
    }
    boolean far = ++searches % FAR_EVERY == 0;
    double toll = far ? FAR_TOLL : TOLL;
    int mostWork = far ? FAR_WORK : MOST_WORK;
    reach(2 * v, -1, 0);
    // Searching from both ends is searching from one, by symmetry: the halves meet at a vertex.
    int meeting = -1;
    double shortest = LONGEST;
    int work = 0;
    while (work < mostWork && !queue.isEmpty()) {
      long entry = queue.dequeueLong();
      int node = (int) entry;
      if (entry != entry(node)) {
        continue;
      }
      if (2 * distance[node] >= shortest) {
        break;
      }
      int u = node >> 1;
      work += graph.degree(u);
      for (int i = graph.offsets[u]; i < graph.offsets[u + 1]; i++) {
        int t = graph.targets[i];
        int next = 2 * t + (~node & 1);
        double length = distance[node] + toll + Math.max(0, 1 - values[u] - values[t]);
        if (length < distance[next] && values[t] >= LEAST_VALUE) {
          reach(next, node, length);
          if (length + distance[next ^ 1] < shortest) {
            shortest = length + distance[next ^ 1];
            meeting = next;
          }
        }
      }
    }
    if (meeting >= 0) {
      addCycle(meeting, used);
    }
    reached.forEach(node -> distance[node] = LONGEST);
    long cost = 6L * work + 35L * reached.size();
    reached.clear();
    queue.clear();
    return cost;
  }

  private void reach(int node, int from, double length) {
    distance[node] = length;
    parent[node] = from;
    reached.add(node);
    if (2 * length < LONGEST) {
      queue.enqueue(entry(node));
    }
  }

  private long entry(int node) {
    return (long) (distance[node] * DISTANCE_STEPS) << 32 | node;
  }

  /** Joins the paths to both copies of a vertex, without the stem that they share. */
  private void addCycle(int meeting, BitSet used) {
    IntArrayList one = pathTo(meeting);
    IntArrayList other = pathTo(meeting ^ 1);
    int fork = -1;
    while (!one.isEmpty() && !other.isEmpty() && one.topInt() == other.topInt()) {
      fork = one.popInt();
      other.popInt();
    }
    one.add(fork);
    while (!other.isEmpty()) {
      one.add(other.popInt());
    }
    // The meeting vertex ends both paths, and stands in the walk once.
    int[] walk = new int[one.size() - 1];
    for (int i = 0; i < walk.length; i++) {
      walk[i] = one.getInt(i + 1) >> 1;
    }
    if (walk.length > 3 && walk.length % 2 == 1) {
      relaxation.rows.add(walk, walk.length / 2);
      for (int v : walk) {
        used.set(v);
      }
    }
  }

  /** Returns the nodes from this one back to the start. */
  private IntArrayList pathTo(int end) {
    IntArrayList path = new IntArrayList();
    for (int node = end; node >= 0; node = parent[node]) {
      path.add(node);
    }
    return path;
  }
}
