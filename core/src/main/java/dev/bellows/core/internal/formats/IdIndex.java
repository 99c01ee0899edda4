package dev.bellows.core.internal.formats;

import dev.bellows.core.io.VertexIds;
import java.util.HashMap;
import java.util.Map;

/** Finds vertices by the ids of their file. */
final class IdIndex {
  /** Unlike an open-addressing table, this one stays quick when ids are chosen to collide. */
  private final Map<String, Integer> vertices = new HashMap<>();

  IdIndex(VertexIds ids) {
    for (int v = 0; v < ids.size(); v++) {
      vertices.put(ids.get(v), v);
    }
  }

  /** Returns the vertex, or -1 if none has this id. */
  int find(String id) {
    return vertices.getOrDefault(id, -1);
  }
}
