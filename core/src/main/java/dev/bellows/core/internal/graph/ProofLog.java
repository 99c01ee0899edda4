package dev.bellows.core.internal.graph;

import dev.bellows.core.internal.proof.Steps;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.ByteBuffer;

/**
 * The steps of a certificate for the changes of a {@link WorkGraph}. It rolls back with the
 * journal, so failed cycles leave nothing.
 *
 * <p>By itself it makes one replacement of each application of a rule, whose region is what the
 * rule has changed or has named in its lift step. So most rules need not know of it. Where that
 * region would be too large, or the reason lies outside it, the rule gives steps of its own, which
 * then stand for all its changes.
 */
public final class ProofLog {
  private static final int ADD_VERTEX = 1;
  private static final int SET_WEIGHT = 2;
  private static final int ADD_EDGE = 3;
  private static final int DROP_EDGE = 4;

  private final WorkGraph graph;
  private final Steps steps = new Steps();
  private final Steps edits = new Steps();
  private final IntArrayList region = new IntArrayList();
  private int[] labels = {};
  private long offsetBefore;
  private int firstNewLabel;
  private boolean explained;

  /** Whether a set of the graph could have got lighter or dependent. */
  private boolean narrowed;

  ProofLog(WorkGraph graph) {
    this.graph = graph;
    begin();
  }

  int size() {
    return steps.size();
  }

  void rollBack(int size) {
    steps.truncate(size);
    begin();
  }

  /** Returns the steps so far. No checkpoint may have changes behind it. */
  public ByteBuffer view() {
    return steps.view();
  }

  private void begin() {
    edits.truncate(0);
    region.clear();
    offsetBefore = graph.offset;
    firstNewLabel = graph.labelCount;
    explained = false;
    narrowed = false;
  }

  /** Ends one application of a rule. */
  public void endRule() {
    if (!explained && edits.size() > 0) {
      long loss = graph.offset - offsetBefore;
      int size = narrowed || loss < 0 ? region.size() : 0;
      steps.number(Steps.REPLACE).signed(loss);
      steps.vertices(region.elements(), 0, distinct(region.elements(), size));
      steps.append(edits.view()).number(0);
    }
    begin();
  }

  private static int distinct(int[] list, int size) {
    IntArrays.quickSort(list, 0, size);
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (count == 0 || list[count - 1] != list[i]) {
        list[count++] = list[i];
      }
    }
    return count;
  }

  void name(int v) {
    if (!explained && graph.label[v] < firstNewLabel) {
      region.add(graph.label[v]);
    }
  }

  void addedVertex(int v) {
    edits.number(ADD_VERTEX).number(graph.weight[v]);
    vertices(edits, graph.neighbors[v], graph.degree[v]);
  }

  /** A removed vertex has the weight 0. */
  void changedWeight(int v, long weight, boolean fell) {
    if (!explained) {
      name(v);
      narrowed |= fell;
      edits.number(SET_WEIGHT).number(graph.label[v]).number(weight);
    }
  }

  /** Of an added edge, only the first end is taken into the region. */
  void changedEdge(int u, int v, boolean added) {
    if (added) {
      name(u);
      narrowed |= graph.label[u] < firstNewLabel;
    }
    edits.number(added ? ADD_EDGE : DROP_EDGE).number(graph.label[u]).number(graph.label[v]);
  }

  private void vertices(Steps to, int[] ids, int count) {
    labels = IntArrays.grow(labels, count, 0);
    for (int i = 0; i < count; i++) {
      labels[i] = graph.label[ids[i]];
    }
    to.vertices(labels, 0, count);
  }

  /** Explains that the members of a clique each lose an amount, which goes to the offset. */
  public void charge(long amount, int... clique) {
    explained = true;
    if (amount > 0) {
      vertices(steps.number(Steps.CHARGE).number(amount), clique, clique.length);
    }
  }

  /** Explains that v goes, since its neighbour {@code child} can take its place in any set. */
  public void exchange(int v, int child) {
    exchange(v, IntArrayList.of(child, 0));
  }

  /**
   * Explains that some optimum lacks v.
   *
   * @param refutation for each vertex that is supposed in, depth first: the child, the number of
   *     its satellites, and these
   */
  public void exchange(int v, IntArrayList refutation) {
    explained = true;
    steps.number(Steps.EXCHANGE).number(graph.label[v]);
    for (int at = 0; at < refutation.size(); at += 2 + refutation.getInt(at + 1)) {
      int count = refutation.getInt(at + 1);
      steps.number(graph.label[refutation.getInt(at)]);
      vertices(steps, refutation.subList(at + 2, at + 2 + count).toIntArray(), count);
    }
  }
}
