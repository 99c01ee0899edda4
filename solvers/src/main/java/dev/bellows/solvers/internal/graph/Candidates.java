package dev.bellows.solvers.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The vertices that are adjacent to all of a growing clique, in a graph of high degrees. Lists of
 * neighbours are packed into words of 64, which makes them far shorter where numbers lie close.
 */
public final class Candidates {
  /** A running estimate of the cost, in billionths of a unit. */
  public long work;

  private final SearchGraph graph;

  /** For each vertex, the place and the bits of each word that is not 0. */
  private final long[] @Nullable [] packed;

  private final long[] scratch;
  private final long[] bits;
  private final int[] places;
  private int size;

  /** What is kept may take half as much memory as the lists do. */
  private long room;

  public Candidates(SearchGraph graph) {
    this.graph = graph;
    packed = new long[graph.vertexCount][];
    bits = new long[graph.vertexCount / Long.SIZE + 1];
    places = new int[bits.length];
    scratch = new long[2 * bits.length];
    room = graph.targets.length / 4;
  }

  private long[] words(int v) {
    long[] words = packed[v];
    if (words == null) {
      int end = 0;
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        int place = u >>> 6;
        if (end == 0 || scratch[end - 2] != place) {
          scratch[end++] = place;
          scratch[end++] = 0;
        }
        scratch[end - 1] |= 1L << u;
      }
      words = Arrays.copyOf(scratch, end);
      room -= end;
      packed[v] = room < 0 ? null : words;
      work += 2L * graph.degree(v);
    }
    return words;
  }

  /** Starts the clique of v alone. */
  public void start(int v) {
    while (size > 0) {
      bits[places[--size]] = 0;
    }
    long[] words = words(v);
    for (int i = 0; i < words.length; i += 2) {
      places[size++] = (int) words[i];
      bits[(int) words[i]] = words[i + 1];
    }
    work += words.length;
  }

  /** Adds v to the clique if it is a candidate, and returns whether it was. */
  public boolean take(int v) {
    if ((bits[v >>> 6] & 1L << v) == 0) {
      return false;
    }
    long[] words = words(v);
    int kept = 0;
    int i = 0;
    for (int k = 0; k < size; k++) {
      int place = places[k];
      while (i < words.length && words[i] < place) {
        i += 2;
      }
      bits[place] &= i < words.length && words[i] == place ? words[i + 1] : 0;
      places[kept] = place;
      kept += bits[place] == 0 ? 0 : 1;
    }
    work += 80 + i + 3L * size;
    size = kept;
    return true;
  }

  /** Returns them in ascending order. */
  public int[] toArray() {
    IntArrayList list = new IntArrayList();
    for (int k = 0; k < size; k++) {
      for (long word = bits[places[k]]; word != 0; word &= word - 1) {
        list.add(places[k] * Long.SIZE + Long.numberOfTrailingZeros(word));
      }
    }
    work += 3L * list.size();
    return list.toIntArray();
  }
}
