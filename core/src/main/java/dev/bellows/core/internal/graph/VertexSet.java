package dev.bellows.core.internal.graph;

import java.util.Arrays;

/** A set of vertices in insertion order, which grows by itself and clears in its own size. */
public final class VertexSet {
  private boolean[] member = new boolean[16];
  private int[] vertices = new int[16];
  private int size;

  /** Adds v and returns whether it was new. */
  public boolean add(int v) {
    reserve(v, 1);
    if (member[v]) {
      return false;
    }
    member[v] = true;
    vertices[size++] = v;
    return true;
  }

  /** Adds the first {@code count} entries of an ascending list. */
  public void addAll(int[] sorted, int count) {
    if (count == 0) {
      return;
    }
    reserve(sorted[count - 1], count);
    int end = size;
    for (int i = 0; i < count; i++) {
      int v = sorted[i];
      vertices[end] = v;
      end += member[v] ? 0 : 1;
      member[v] = true;
    }
    size = end;
  }

  public void addAll(VertexSet other) {
    for (int i = 0; i < other.size; i++) {
      add(other.vertices[i]);
    }
  }

  public boolean contains(int v) {
    return v < member.length && member[v];
  }

  public int size() {
    return size;
  }

  public int get(int index) {
    return vertices[index];
  }

  /** The members, in the first {@link #size} entries. */
  public int[] elements() {
    return vertices;
  }

  public void clear() {
    for (int i = 0; i < size; i++) {
      member[vertices[i]] = false;
    }
    size = 0;
  }

  private void reserve(int highest, int count) {
    if (highest >= member.length) {
      member = Arrays.copyOf(member, highest + (highest >> 1));
    }
    if (size + count > vertices.length) {
      vertices = Arrays.copyOf(vertices, 2 * (size + count));
    }
  }
}
