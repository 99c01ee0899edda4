package dev.bellows.solvers.internal.dense;

/**
 * A node of the dense search: the weight of a set, and the candidates that could join it. Its
 * children each add one of the branching vertices, from the last to the first, and that vertex is
 * then no candidate for the later children.
 */
final class DenseNode {
  final long[] candidates;
  final long[] branching;

  /** Room for its own copy of the graph. Otherwise it uses its parent's. */
  final BitGraph renumbered = new BitGraph();

  BitGraph graph = renumbered;
  long weight;
  int branches;

  /** The id of the vertex that the current child has added. */
  int taken;

  DenseNode(int words) {
    candidates = new long[words];
    branching = new long[words];
  }

  /** Takes the next vertex out of the branching vertices and the candidates. */
  int takeBranch() {
    int word = graph.words - 1;
    while (branching[word] == 0) {
      word--;
    }
    int bit = 63 - Long.numberOfLeadingZeros(branching[word]);
    branching[word] ^= 1L << bit;
    candidates[word] ^= 1L << bit;
    branches--;
    return 64 * word + bit;
  }

  /** Moves the later half of the branches to an unused node on the same graph, or a copy of it. */
  void splitInto(DenseNode other) {
    System.arraycopy(candidates, 0, other.candidates, 0, graph.words);
    System.arraycopy(branching, 0, other.branching, 0, graph.words);
    other.weight = weight;
    other.branches = branches;
    branches /= 2;
    for (int i = 0; i < branches; i++) {
      other.takeBranch();
    }
    for (int word = 0; word < graph.words; word++) {
      branching[word] &= ~other.branching[word];
    }
  }
}
