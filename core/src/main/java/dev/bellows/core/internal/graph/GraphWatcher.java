package dev.bellows.core.internal.graph;

/** Follows a {@link WorkGraph} through changes, rollbacks and compaction. It must not change it. */
public interface GraphWatcher {
  /** Vertex v came or went, or its weight, its neighbours or one of their weights changed. */
  void changed(int v);

  /** The graph was compacted: vertex v had the id {@code oldIds[v]}. These are ascending. */
  void renumbered(int[] oldIds);
}
