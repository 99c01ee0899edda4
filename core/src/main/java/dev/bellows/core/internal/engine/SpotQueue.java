package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.VertexQueue;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Decides where the next cycle starts. Each vertex has a level that rises as cycles fail there and
 * drops to 0 when its neighbourhood changes. The lowest level goes first.
 */
final class SpotQueue {
  /** Vertices that reach this level stay on it, and take turns. */
  static final int TOP_LEVEL = 31;

  private final WorkGraph graph;
  private final VertexQueue[] queues =
      Stream.generate(VertexQueue::new).limit(TOP_LEVEL + 1).toArray(VertexQueue[]::new);
  private byte[] level = {};

  SpotQueue(WorkGraph graph) {
    this.graph = graph;
  }

  int level(int v) {
    return level[v];
  }

  void put(int v, int newLevel) {
    if (v >= level.length) {
      level = Arrays.copyOf(level, graph.capacity());
    }
    level[v] = (byte) Math.min(newLevel, TOP_LEVEL);
    queues[level[v]].add(v);
  }

  /** Gives the living ones among these vertices a fresh start. */
  void reset(VertexSet vertices) {
    for (int i = 0; i < vertices.size(); i++) {
      int v = vertices.get(i);
      if (v < graph.idLimit() && graph.alive(v)) {
        put(v, 0);
      }
    }
  }

  /** Takes out the next spot, which must be {@link #put} back; -1 if all are out. */
  int poll() {
    for (int at = 0; at <= TOP_LEVEL; at++) {
      while (!queues[at].isEmpty()) {
        int v = queues[at].poll();
        if (graph.alive(v) && level[v] == at) {
          return v;
        }
      }
    }
    return -1;
  }

  /** Follows a compaction, given the old id of each new id. The order of turns is kept. */
  void renumber(int[] oldIds) {
    byte[] oldLevel = level;
    int[] newId = new int[oldLevel.length];
    Arrays.fill(newId, -1);
    for (int v = 0; v < oldIds.length; v++) {
      newId[oldIds[v]] = v;
    }
    level = new byte[graph.capacity()];
    for (int at = 0; at <= TOP_LEVEL; at++) {
      VertexQueue old = queues[at];
      queues[at] = new VertexQueue();
      while (!old.isEmpty()) {
        int v = old.poll();
        if (newId[v] >= 0 && oldLevel[v] == at) {
          put(newId[v], at);
        }
      }
    }
  }
}
