package dev.bellows.core.internal.graph;

import java.util.Arrays;

/** A first-in first-out queue that holds each vertex at most once, and never shrinks. */
public final class VertexQueue {
  private boolean[] queued = new boolean[16];
  private int[] ring = new int[16];
  private int head;
  private int size;

  /** Adds the members of {@code set} that are not waiting already, last first. */
  public void addAll(VertexSet set, int idLimit) {
    reserve(idLimit, set.size());
    int mask = ring.length - 1;
    int[] vertices = set.elements();
    int tail = head + size;
    for (int i = set.size() - 1; i >= 0; i--) {
      int v = vertices[i];
      ring[tail & mask] = v;
      tail += queued[v] ? 0 : 1;
      queued[v] = true;
    }
    size = tail - head;
  }

  public void add(int v) {
    reserve(v + 1, 1);
    if (!queued[v]) {
      queued[v] = true;
      ring[(head + size++) & (ring.length - 1)] = v;
    }
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public int poll() {
    int v = ring[head];
    head = (head + 1) & (ring.length - 1);
    size--;
    queued[v] = false;
    return v;
  }

  public void clear() {
    while (size > 0) {
      poll();
    }
  }

  private void reserve(int idLimit, int count) {
    if (idLimit > queued.length) {
      queued = Arrays.copyOf(queued, idLimit + (idLimit >> 1));
    }
    if (size + count >= ring.length) {
      int[] larger = new int[Integer.highestOneBit(size + count) << 1];
      for (int i = 0; i < size; i++) {
        larger[i] = ring[(head + i) & (ring.length - 1)];
      }
      ring = larger;
      head = 0;
    }
  }
}
