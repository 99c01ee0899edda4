package dev.bellows.core.internal.graph;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.trace.LiftLog;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Moves graphs into, between and out of {@link WorkGraph}s. All of it takes linear time. */
public final class WorkGraphs {
  /** Makes a graph from the arrays that {@link Graph#ofAdjacency} takes. */
  @FunctionalInterface
  public interface GraphFactory {
    Graph make(long[] weights, int[] offsets, int[] targets);
  }

  private WorkGraphs() {}

  /** Loads a graph, without its vertices of weight zero or less. */
  public static WorkGraph load(Graph input) {
    int n = input.vertexCount();
    WorkGraph graph = new WorkGraph(withRoom(n), new IntArrayList());
    for (int v = 0; v < n; v++) {
      graph.weight[v] = Math.max(input.weight(v), 0);
      graph.label[v] = v;
    }
    for (int v = 0; v < n; v++) {
      graph.neighbors[v] = Adjacency.NO_NEIGHBORS;
      if (graph.weight[v] > 0) {
        int[] list = input.neighbors(v);
        int size = 0;
        long around = 0;
        for (int u : list) {
          around += graph.weight[u];
          list[size] = u;
          size += graph.weight[u] > 0 ? 1 : 0;
        }
        graph.neighbors[v] = list;
        graph.degree[v] = size;
        graph.neighborWeight[v] = around;
        graph.alive[v] = true;
        graph.vertexCount++;
        graph.edgeCount += size;
      }
    }
    graph.edgeCount /= 2;
    graph.totalWeight = input.totalWeight();
    graph.idLimit = n;
    graph.labelCount = n;
    graph.chargePass();
    return graph;
  }

  /** Copies the graph with the same ids, and without its lift steps. */
  public static WorkGraph replicate(WorkGraph graph) {
    WorkGraph copy = new WorkGraph(graph.capacity(), new IntArrayList());
    for (int v = 0; v < graph.idLimit; v++) {
      copy.neighbors[v] =
          graph.alive[v]
              ? Arrays.copyOf(graph.neighbors[v], graph.degree[v] + 4)
              : Adjacency.NO_NEIGHBORS;
    }
    System.arraycopy(graph.degree, 0, copy.degree, 0, graph.idLimit);
    System.arraycopy(graph.weight, 0, copy.weight, 0, graph.idLimit);
    System.arraycopy(graph.neighborWeight, 0, copy.neighborWeight, 0, graph.idLimit);
    System.arraycopy(graph.alive, 0, copy.alive, 0, graph.idLimit);
    copy.idLimit = graph.idLimit;
    copy.vertexCount = graph.vertexCount;
    copy.edgeCount = graph.edgeCount;
    copy.totalWeight = graph.totalWeight;
    return copy;
  }

  /** Drops the lift steps of a replica, which nobody reads. */
  public static void discardSteps(WorkGraph replica) {
    replica.steps.clear();
  }

  /**
   * Renumbers the living vertices from 0, in their order. No checkpoint may be open.
   *
   * @return the old id of each new id
   */
  public static int[] compact(WorkGraph graph) {
    int[] living = livingVertices(graph);
    int[] newId = inverse(living, graph.idLimit);
    for (int v = 0; v < living.length; v++) {
      int old = living[v];
      // Fresh lists, in id order, put neighbours close together in memory again.
      int[] list = new int[graph.degree[old] + 4];
      for (int i = 0; i < graph.degree[old]; i++) {
        list[i] = newId[graph.neighbors[old][i]];
      }
      graph.neighbors[v] = list;
      graph.degree[v] = graph.degree[old];
      graph.weight[v] = graph.weight[old];
      graph.neighborWeight[v] = graph.neighborWeight[old];
      graph.label[v] = graph.label[old];
      graph.alive[v] = true;
    }
    Arrays.fill(graph.neighbors, living.length, graph.capacity(), Adjacency.NO_NEIGHBORS);
    Arrays.fill(graph.alive, living.length, graph.capacity(), false);
    graph.idLimit = living.length;
    graph.grow(withRoom(living.length));
    graph.renumbered(living);
    graph.chargePass();
    return living;
  }

  /** The current graph, with the living vertices numbered from 0 in their order. */
  public static Graph export(WorkGraph graph, GraphFactory factory) {
    int[] living = livingVertices(graph);
    int[] newId = inverse(living, graph.idLimit);
    long[] weights = new long[living.length];
    int[] offsets = new int[living.length + 1];
    int[] targets = new int[Math.toIntExact(2 * graph.edgeCount)];
    int size = 0;
    for (int v = 0; v < living.length; v++) {
      int old = living[v];
      weights[v] = graph.weight[old];
      for (int i = 0; i < graph.degree[old]; i++) {
        targets[size++] = newId[graph.neighbors[old][i]];
      }
      offsets[v + 1] = size;
    }
    return factory.make(weights, offsets, targets);
  }

  /**
   * The lift steps that lead from the input to {@link #export}. They share the graph's log, whose
   * committed part is never written again, so no checkpoint may have changes behind it.
   */
  public static LiftLog exportSteps(WorkGraph graph, int inputVertices) {
    int[] labels = livingVertices(graph);
    Arrays.setAll(labels, v -> graph.label[labels[v]]);
    return new LiftLog(
        inputVertices,
        graph.labelCount,
        graph.steps.elements(),
        graph.steps.size(),
        labels,
        graph.offset);
  }

  /** The ids of the living vertices, ascending. */
  public static int[] livingVertices(WorkGraph graph) {
    int[] living = new int[graph.vertexCount];
    for (int v = 0, size = 0; size < living.length; v++) {
      if (graph.alive[v]) {
        living[size++] = v;
      }
    }
    return living;
  }

  /** The index of each of {@code vertices} in that array, by id. */
  public static int[] inverse(int[] vertices, int idLimit) {
    int[] index = new int[idLimit];
    for (int i = 0; i < vertices.length; i++) {
      index[vertices[i]] = i;
    }
    return index;
  }

  private static int withRoom(int vertices) {
    return vertices + (vertices >> 2) + 16;
  }
}
