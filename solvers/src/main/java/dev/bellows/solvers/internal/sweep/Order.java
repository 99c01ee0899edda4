package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;

/**
 * An order of the vertices, with a guess at the states that a sweep along it has.
 *
 * <p>Their logarithm is about proportional to the <em>entropy</em> of the cut. To that a vertex on
 * either side adds the root of its edges across the cut, divided by its degree: vertices with many
 * neighbours are seldom taken, and are blocked together.
 */
final class Order {
  final SearchGraph graph;
  final int[] vertices;

  /** By the number of decided vertices. */
  final float[] entropies;

  final double peak;

  /** The most slots that its boundary takes. */
  final int width;

  /** The sum of the states over all steps, for a usual graph. */
  final double states;

  Order(SearchGraph graph, int[] vertices) {
    this.graph = graph;
    this.vertices = vertices;
    entropies = new float[vertices.length + 1];
    int[] across = new int[vertices.length];
    boolean[] decided = new boolean[vertices.length];
    double entropy = 0;
    double highest = 0;
    int slots = 0;
    int most = 0;
    for (int step = 0; step < vertices.length; step++) {
      int v = vertices[step];
      decided[v] = true;
      slots -= across[v] > 0 ? 1 : 0;
      entropy -= share(graph, v, across[v]);
      across[v] = graph.degree(v) - across[v];
      entropy += share(graph, v, across[v]);
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        slots += across[u] == 0 ? 1 : 0;
        entropy -= share(graph, u, across[u]);
        across[u] += decided[u] ? -1 : 1;
        entropy += share(graph, u, across[u]);
      }
      entropies[step + 1] = (float) entropy;
      highest = Math.max(highest, entropy);
      most = Math.max(most, slots);
    }
    peak = highest;
    width = most;
    states = statesAfter(0, Forecast.USUAL_BITS);
  }

  /** Returns what a vertex with so many edges across a cut adds to its entropy. */
  static double share(SearchGraph graph, int v, int across) {
    return across == 0 ? 0 : Math.sqrt(across) / graph.degree(v);
  }

  /** Returns the sum of the states over the later steps, at so many bits a unit of entropy. */
  double statesAfter(int step, double bits) {
    double sum = 0;
    for (int i = step + 1; i < entropies.length; i++) {
      double exponent = Math.min(bits * entropies[i], 500);
      sum += Math.scalb(1 + exponent - (int) exponent, (int) exponent);
    }
    return sum;
  }
}
