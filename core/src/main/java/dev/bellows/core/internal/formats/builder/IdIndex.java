package dev.bellows.core.internal.formats.builder;

import java.util.HashMap;
import java.util.Map;

/** Finds vertices by the ids of their file. */
public final class IdIndex {
  /** Unlike an open-addressing table, this one stays quick when ids are chosen to collide. */
  private final Map<String, Integer> vertices = new HashMap<>();

  private int count;

  /** Gives {@code id} to the next vertex, and returns that. */
  public int add(String id) {
    vertices.put(id, count);
    return count++;
  }

  /** Returns the vertex, or -1 if none has this id. */
  public int find(String id) {
    return vertices.getOrDefault(id, -1);
  }
}
