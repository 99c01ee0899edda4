package dev.bellows.solvers.internal.dense;

import dev.bellows.core.internal.proof.Steps;
import org.jspecify.annotations.Nullable;

/**
 * Makes the children of {@link DenseNode}s by one {@link Tactic}. It holds one thread's scratch.
 */
final class Expander {
  /** Renumbered graphs may take this many words in all. Deeper nodes then make do without. */
  private static final long MOST_RENUMBERED_WORDS = 1 << 20;

  private static final int SHORTEN_FROM_BRANCHES = 4;
  private static final int SORT_FROM_BRANCHES = 7;

  /** The hints of a node in a certificate. */
  static final int ORDER = 1;

  static final int FIRST_GROUP = 2;
  private static final int LAST_HINT = 0;

  private final Tactic tactic;
  private final @Nullable Steps log;
  private final Pruner narrow = new NarrowPruner();
  private final Pruner wide;
  private final Renumbering renumbering;
  private long renumberedWords;

  Expander(BitGraph root, Tactic tactic) {
    this(root, tactic, null);
  }

  /** Logs each node that it makes, if it is given steps. */
  Expander(BitGraph root, Tactic tactic, @Nullable Steps log) {
    this.log = log;
    this.tactic = tactic;
    this.wide = new WidePruner(root.size);
    this.renumbering = new Renumbering(root.size);
    narrow.log = log;
    wide.log = log;
  }

  /** Returns a running estimate of the cost, in billionths of a unit. */
  long work() {
    return (narrow.work + wide.work + renumbering.work) * 3 / 2;
  }

  /** Returns the node of the empty set. */
  DenseNode root(BitGraph graph, long toBeat) {
    DenseNode root = new DenseNode(graph.words);
    root.graph = graph;
    graph.fill(root.candidates);
    prune(root, toBeat);
    return root;
  }

  /** Makes {@code child} the next child of {@code parent}, and returns its number of candidates. */
  int branch(DenseNode parent, DenseNode child, long toBeat) {
    BitGraph graph = parent.graph;
    int v = parent.takeBranch();
    parent.taken = graph.ids[v];
    child.graph = graph;
    child.weight = parent.weight + graph.weights[v];
    int size = 0;
    for (int word = 0; word < graph.words; word++) {
      child.candidates[word] = parent.candidates[word] & ~graph.rows[v * graph.words + word];
      size += Long.bitCount(child.candidates[word]);
    }
    int logged = log == null ? 0 : log.size();
    prune(child, toBeat);
    // A dive to a first set has no slack, and nothing to gain from a better order.
    if (worthRenumbering(child, size) && toBeat > child.weight) {
      renumber(child);
      if (log != null) {
        log.truncate(logged);
        log.number(ORDER);
        for (int i = 0; i < size; i++) {
          log.number(renumbering.order[i]);
        }
      }
      prune(child, toBeat);
    }
    return size;
  }

  private void prune(DenseNode node, long toBeat) {
    Pruner pruner = node.graph.words == BitGraph.NARROW_WORDS ? narrow : wide;
    node.branches =
        pruner.prune(
            node.graph, node.candidates, toBeat - node.weight, tactic.failures(), node.branching);
    if (log != null) {
      log.number(LAST_HINT);
    }
  }

  private boolean worthRenumbering(DenseNode node, int size) {
    int words = BitGraph.wordsFor(size);
    boolean pays =
        words < node.graph.words
            ? node.branches >= SHORTEN_FROM_BRANCHES
            : tactic.sorting() != Tactic.Sorting.NONE && node.branches >= SORT_FROM_BRANCHES;
    return pays
        && (size <= node.renumbered.weights.length
            || renumberedWords + 64L * words * words <= MOST_RENUMBERED_WORDS);
  }

  private void renumber(DenseNode node) {
    renumberedWords -= node.renumbered.rows.length;
    renumbering.induce(node.graph, node.candidates, tactic.sorting(), node.renumbered);
    renumberedWords += node.renumbered.rows.length;
    node.graph = node.renumbered;
    node.graph.fill(node.candidates);
  }

  /** Takes note that the nodes so far will soon be garbage. */
  void forgetNodes() {
    renumberedWords = 0;
  }
}
