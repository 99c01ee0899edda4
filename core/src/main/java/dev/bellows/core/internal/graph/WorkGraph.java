package dev.bellows.core.internal.graph;

import dev.bellows.core.internal.trace.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The graph that rules change, with its offset and its lift steps.
 *
 * <p>Rules use the few primitives here and nothing else. Each one notes the vertices it touched
 * and, after a {@link #checkpoint}, journals its inverse, so a cycle costs what it touches. Weights
 * of living vertices are always positive.
 *
 * <p>Ids change when the graph is compacted. Lift steps therefore name vertices by <em>label</em>:
 * the input's vertices keep their numbers, and every new vertex gets the next unused one.
 */
public final class WorkGraph extends Adjacency {
  private static final int ADDED_VERTEX = 0;
  private static final int REMOVED_VERTEX = 1;
  private static final int ADDED_EDGE = 2;
  private static final int REMOVED_EDGE = 3;
  private static final int SHIFTED_WEIGHT = 4;

  /** Fewer vertices are removed faster one by one, since moving a list is cheap. */
  private static final int MANY_VERTICES = 64;

  int[] label;
  int labelCount;
  long offset;
  final IntArrayList steps;

  private final VertexSet touched = new VertexSet();
  private final VertexSet touchedAround = new VertexSet();
  private final VertexSet swept = new VertexSet();
  private final LongArrayList journal = new LongArrayList();
  private boolean journalling;
  private boolean journalHeld;
  private long version;
  private GraphWatcher[] watchers = {};
  private @Nullable ProofLog proof;

  /** A state to which the graph can be rolled back. */
  public record Checkpoint(
      int journalSize,
      int stepsSize,
      int proofSize,
      long offset,
      int idLimit,
      int vertices,
      long edges) {}

  WorkGraph(int capacity, IntArrayList steps) {
    super(capacity);
    this.label = new int[capacity];
    this.steps = steps;
  }

  public long offset() {
    return offset;
  }

  /** Differs after every change and every rollback, so that views can tell they are stale. */
  public long version() {
    return version;
  }

  /** Reports all later changes to {@code watcher}. */
  public void watch(GraphWatcher watcher) {
    watchers = Arrays.copyOf(watchers, watchers.length + 1);
    watchers[watchers.length - 1] = watcher;
  }

  /** Logs the steps of a certificate from now on, which must be before any change. */
  public void logProof() {
    proof = new ProofLog(this);
  }

  public @Nullable ProofLog proof() {
    return proof;
  }

  /** Ends an application of a rule, or one of several that a rule makes in one go. */
  public void endRule() {
    if (proof != null) {
      proof.endRule();
    }
  }

  public void addToOffset(long change) {
    offset += change;
  }

  /** Adds a vertex next to the given vertices, which must be distinct, and returns its id. */
  public int addVertex(long newWeight, int[] adjacentTo, int count) {
    int v = idLimit++;
    if (v == capacity()) {
      grow(v + (v >> 2) + 16);
    }
    if (neighbors[v] == null || neighbors[v].length < count) {
      neighbors[v] = new int[count + 4];
    }
    System.arraycopy(adjacentTo, 0, neighbors[v], 0, count);
    sortIfNeeded(neighbors[v], count);
    long around = 0;
    for (int i = 0; i < count; i++) {
      around += weight[adjacentTo[i]];
    }
    degree[v] = count;
    weight[v] = newWeight;
    neighborWeight[v] = around;
    label[v] = labelCount;
    labelCount = Math.incrementExact(labelCount);
    attach(v);
    touched.add(v);
    touchNeighbors(v);
    note(ADDED_VERTEX, v, 0);
    return v;
  }

  /** Adds a vertex next to the given, distinct vertices, and returns its id. */
  public int addVertex(long newWeight, int... adjacentTo) {
    return addVertex(newWeight, adjacentTo, adjacentTo.length);
  }

  public void removeVertex(int v) {
    detach(v);
    noteRemoval(v);
  }

  /**
   * Does what removing the first {@code count} vertices of a list would, from the last to the
   * first. However many they are, it takes no more than linear time.
   */
  public void removeVertices(int[] ascending, int count) {
    boolean together = count >= MANY_VERTICES;
    if (together) {
      detachAll(ascending, count, swept);
    }
    for (int i = count - 1; i >= 0; i--) {
      if (!together) {
        detach(ascending[i]);
      }
      noteRemoval(ascending[i]);
    }
  }

  private void noteRemoval(int v) {
    touchNeighbors(v);
    note(REMOVED_VERTEX, v, 0);
    if (!journalling) {
      neighbors[v] = NO_NEIGHBORS;
      degree[v] = 0;
    }
  }

  /** Removes N[v]. */
  public void removeClosedNeighborhood(int v) {
    int[] list = neighbors[v];
    int count = degree[v];
    removeVertex(v);
    removeVertices(list, count);
  }

  /** Adds the edge uv unless it is there. */
  public void addEdge(int u, int v) {
    if (!adjacent(u, v)) {
      connect(u, v);
      touchEdge(u, v);
      note(ADDED_EDGE, u, v);
    }
  }

  /** Removes the edge uv, which must be there. */
  public void removeEdge(int u, int v) {
    disconnect(u, v);
    touched.add(u);
    touched.add(v);
    note(REMOVED_EDGE, u, v);
  }

  /** Changes the weight of v, and removes v if that leaves zero or less. */
  public void addWeight(int v, long change) {
    if (weight[v] + change <= 0) {
      removeVertex(v);
    } else if (change != 0) {
      shiftWeight(v, change);
      touched.add(v);
      touchedAround.add(v);
      note(SHIFTED_WEIGHT, v, change);
    }
  }

  /** Appends a vertex to the lift step being written. */
  public void stepVertex(int v) {
    steps.add(label[v]);
    if (proof != null) {
      proof.name(v);
    }
  }

  /** Appends a separator to the lift step being written. */
  public void stepSeparator() {
    steps.add(Step.SEPARATOR);
  }

  /** Closes the lift step being written, under the code of the rule that lifts it. */
  public void endStep(int code) {
    steps.add(Step.terminator(code));
  }

  /** Starts journalling, if it is off, and returns the current state. */
  public Checkpoint checkpoint() {
    journalling = true;
    return new Checkpoint(
        journal.size(),
        steps.size(),
        proof == null ? 0 : proof.size(),
        offset,
        idLimit,
        vertexCount,
        edgeCount);
  }

  /** Makes all later checkpoints outlast any {@link #commit}, so that cycles can nest in them. */
  public void holdJournal() {
    journalling = true;
    journalHeld = true;
  }

  /** Keeps all changes, and stops journalling. Earlier checkpoints become void. */
  public void commit() {
    if (journalHeld) {
      return;
    }
    long[] entries = journal.elements();
    for (int i = 0; i < journal.size(); i += 2) {
      if ((int) (entries[i] >>> 32) == REMOVED_VERTEX) {
        neighbors[(int) entries[i]] = NO_NEIGHBORS;
        degree[(int) entries[i]] = 0;
      }
    }
    journal.clear();
    journalling = false;
  }

  /** Undoes everything since {@code checkpoint}, and forgets what was touched. */
  public void rollBack(Checkpoint checkpoint) {
    long[] entries = journal.elements();
    for (int i = journal.size() - 2; i >= checkpoint.journalSize(); i -= 2) {
      int v = (int) entries[i];
      int kind = (int) (entries[i] >>> 32);
      switch (kind) {
        case ADDED_VERTEX -> {
          detach(v);
          idLimit--;
          labelCount--;
        }
        case REMOVED_VERTEX -> attach(v);
        case ADDED_EDGE -> disconnect(v, (int) entries[i + 1]);
        case REMOVED_EDGE -> connect(v, (int) entries[i + 1]);
        default -> shiftWeight(v, -entries[i + 1]);
      }
      for (GraphWatcher watcher : watchers) {
        report(watcher, kind, v, entries[i + 1]);
      }
    }
    journal.size(checkpoint.journalSize());
    steps.size(checkpoint.stepsSize());
    offset = checkpoint.offset();
    if (proof != null) {
      proof.rollBack(checkpoint.proofSize());
    }
    version++;
    forgetTouched();
  }

  /**
   * The vertices whose weighted neighbourhood changed since {@link #forgetTouched}. Some may have
   * been removed since.
   */
  public VertexSet touched() {
    for (int i = 0; i < touchedAround.size(); i++) {
      if (alive[touchedAround.get(i)]) {
        touchNeighbors(touchedAround.get(i));
      }
    }
    touchedAround.clear();
    return touched;
  }

  public void forgetTouched() {
    touched.clear();
    touchedAround.clear();
  }

  void renumbered(int[] oldIds) {
    version++;
    forgetTouched();
    for (GraphWatcher watcher : watchers) {
      watcher.renumbered(oldIds);
    }
  }

  private void touchEdge(int u, int v) {
    touched.add(u);
    touched.add(v);
    // The edge also lies inside the neighbourhood of each common neighbour.
    touchedAround.add(u);
  }

  private void touchNeighbors(int v) {
    touched.addAll(neighbors[v], degree[v]);
  }

  private void note(int kind, int v, long argument) {
    version++;
    if (journalling) {
      journal.add((long) kind << 32 | v);
      journal.add(argument);
    }
    for (GraphWatcher watcher : watchers) {
      report(watcher, kind, v, argument);
    }
    if (proof != null) {
      log(proof, kind, v, argument);
    }
  }

  private void log(ProofLog to, int kind, int v, long argument) {
    switch (kind) {
      case ADDED_VERTEX -> to.addedVertex(v);
      case REMOVED_VERTEX -> to.changedWeight(v, 0, true);
      case SHIFTED_WEIGHT -> to.changedWeight(v, weight[v], argument < 0);
      default -> to.changedEdge(v, (int) argument, kind == ADDED_EDGE);
    }
  }

  private void report(GraphWatcher to, int kind, int v, long argument) {
    to.changed(v);
    if (kind == ADDED_EDGE || kind == REMOVED_EDGE) {
      to.changed((int) argument);
    } else {
      for (int i = 0; i < degree[v]; i++) {
        to.changed(neighbors[v][i]);
      }
    }
  }

  private static void sortIfNeeded(int[] list, int count) {
    for (int i = 1; i < count; i++) {
      if (list[i - 1] > list[i]) {
        Arrays.sort(list, 0, count);
        return;
      }
    }
  }

  @Override
  void grow(int capacity) {
    super.grow(capacity);
    label = Arrays.copyOf(label, capacity);
  }
}
