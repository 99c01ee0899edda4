package dev.bellows.core.internal.settings;

/** What reducing is to lower. */
public enum Objective {
  VERTICES,
  EDGES,
  /** The vertices plus the edges. */
  SIZE;

  /** Returns the measure of a graph, or its change. */
  public long of(long vertices, long edges) {
    return switch (this) {
      case VERTICES -> vertices;
      case EDGES -> edges;
      case SIZE -> vertices + edges;
    };
  }
}
