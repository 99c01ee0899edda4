package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.Graph;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Collects a graph vertex by vertex, and mends and counts self-loops, repeated neighbours and
 * one-sided edges.
 *
 * <p>The arrays double with what is added, and stop at the expected size on the way. So a true
 * expectation wastes nothing, and a false one allocates nothing.
 */
public final class AdjacencyRows {
  static final int MAX_ARRAY = Integer.MAX_VALUE - 8;
  private static final int FIRST_CAPACITY = 1024;

  private final Reading reading;
  private final int expectedVertices;
  private final long expectedEntries;
  private int[] offsets = new int[1];
  private int[] targets = new int[0];
  private int vertices;
  private int entries;
  private boolean rowAscends = true;
  private int previous = -1;
  private long selfLoops;
  private long repeats;
  private long oneSided;
  private Graph.@Nullable Edge firstOneSided;

  public AdjacencyRows(int expectedVertices, long expectedEdges, Reading reading) {
    this.reading = reading;
    this.expectedVertices = expectedVertices;
    this.expectedEntries = 2 * expectedEdges;
  }

  /** Adds a neighbour to the vertex that the next {@link #endVertex} completes. */
  public void addNeighbor(int neighbor) throws IOException {
    if (neighbor == vertices) {
      selfLoops++;
      reading.loops().set(neighbor);
      return;
    }
    if (entries == targets.length) {
      targets = Arrays.copyOf(targets, grown(entries, expectedEntries));
    }
    rowAscends &= neighbor > previous;
    previous = neighbor;
    targets[entries++] = neighbor;
  }

  public void endVertex() throws IOException {
    if (!rowAscends) {
      sortRow();
    }
    if (vertices + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, grown(vertices, expectedVertices) + 1);
    }
    offsets[++vertices] = entries;
    rowAscends = true;
    previous = -1;
  }

  private void sortRow() {
    int from = offsets[vertices];
    Arrays.sort(targets, from, entries);
    int end = from + 1;
    for (int i = end; i < entries; i++) {
      if (targets[i] != targets[end - 1]) {
        targets[end++] = targets[i];
      }
    }
    repeats += entries - end;
    entries = end;
  }

  private int grown(int size, long expected) throws IOException {
    reading.checkSize(vertices, (entries + 1L) / 2);
    if (size < expected / 2 || size >= expected) {
      // No end is in sight, and the old array is held beside one of twice its size.
      reading.checkRoom("the graph", size / 2, 20L * size);
    }
    long doubled = Math.max(FIRST_CAPACITY, 2L * size);
    return (int) Math.min(doubled, expected > size ? expected : MAX_ARRAY);
  }

  /** Returns the graph, once exactly the expected vertices are complete. */
  public Graph build(long[] weights) {
    if (entries < targets.length) {
      targets = Arrays.copyOf(targets, entries);
    }
    try {
      return Graph.ofAdjacency(weights, offsets, targets);
    } catch (IllegalArgumentException asymmetric) {
      // Rows are sorted and in range, so only symmetry is in doubt. Asking first would check twice.
      return symmetrized(weights);
    }
  }

  private Graph symmetrized(long[] weights) {
    Graph.Builder builder = Graph.builder().addVertices(weights);
    for (int v = 0; v < vertices; v++) {
      for (int i = offsets[v]; i < offsets[v + 1]; i++) {
        int u = targets[i];
        boolean mutual = Arrays.binarySearch(targets, offsets[u], offsets[u + 1], v) >= 0;
        if (!mutual && oneSided++ == 0) {
          firstOneSided = new Graph.Edge(v, u);
        }
        if (!mutual || v < u) {
          builder.addEdge(v, u);
        }
      }
    }
    return builder.build();
  }

  /** Returns how many neighbours were added, before any mending. */
  public long listedNeighbors() {
    return entries + selfLoops + repeats;
  }

  public long selfLoops() {
    return selfLoops;
  }

  public long repeats() {
    return repeats;
  }

  /** Returns the first of the {@link #oneSided} edges, from the vertex that lists it. */
  public Graph.@Nullable Edge firstOneSided() {
    return firstOneSided;
  }

  /** Returns how many edges {@link #build} found at only one of their ends. */
  public long oneSided() {
    return oneSided;
  }
}
