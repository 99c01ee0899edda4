package dev.bellows.core;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cliques that a {@link Graph} was made of: the rows of a set packing, each of which allows at
 * most one of its members. They are numbered from 0, in the order in which they were added.
 * Immutable.
 */
public final class Cliques {
  static final Cliques NONE = new Cliques(0, new int[1], new int[0]);

  private final int[] starts;
  private final int[] members;

  /** The transpose: the cliques of v lie from {@code vertexStarts[v]} on. */
  private final int[] vertexStarts;

  private final int[] vertexCliques;

  /** Takes the arrays on trust. The members of each clique ascend. */
  Cliques(int vertexCount, int[] starts, int[] members) {
    this.starts = starts;
    this.members = members;
    vertexStarts = new int[vertexCount + 1];
    for (int v : members) {
      vertexStarts[v + 1]++;
    }
    for (int v = 0; v < vertexCount; v++) {
      vertexStarts[v + 1] += vertexStarts[v];
    }
    int[] next = Arrays.copyOf(vertexStarts, vertexCount);
    vertexCliques = new int[members.length];
    for (int clique = 0; clique < count(); clique++) {
      for (int i = starts[clique]; i < starts[clique + 1]; i++) {
        vertexCliques[next[members[i]]++] = clique;
      }
    }
  }

  /** Returns the number of cliques, which is 0 for a graph that was made of edges alone. */
  public int count() {
    return starts.length - 1;
  }

  /** Returns the sum of the cliques' sizes. */
  public int entries() {
    return members.length;
  }

  /** Returns the vertices of a clique in ascending order, as a new array. */
  public int[] members(int clique) {
    return Arrays.copyOfRange(members, starts[clique], starts[clique + 1]);
  }

  /** Returns the cliques that hold {@code v} in ascending order, as a new array. */
  public int[] holding(int v) {
    return count() == 0
        ? new int[0]
        : Arrays.copyOfRange(vertexCliques, vertexStarts[v], vertexStarts[v + 1]);
  }

  /** Returns the first clique that holds both vertices, if there is one. */
  public OptionalInt holding(int u, int v) {
    if (count() == 0) {
      return OptionalInt.empty();
    }
    int i = vertexStarts[u];
    int j = vertexStarts[v];
    while (i < vertexStarts[u + 1] && j < vertexStarts[v + 1]) {
      if (vertexCliques[i] == vertexCliques[j]) {
        return OptionalInt.of(vertexCliques[i]);
      } else if (vertexCliques[i] < vertexCliques[j]) {
        i++;
      } else {
        j++;
      }
    }
    return OptionalInt.empty();
  }

  /** Returns the edges, each counted once for every clique that holds it. */
  long pairs() {
    long pairs = 0;
    for (int clique = 0; clique < count(); clique++) {
      long size = (long) starts[clique + 1] - starts[clique];
      pairs += size * (size - 1) / 2;
    }
    return pairs;
  }

  /** Returns the neighbours of v, ascending. */
  int[] neighbors(int v) {
    IntArrayList all = new IntArrayList();
    for (int i = vertexStarts[v]; i < vertexStarts[v + 1]; i++) {
      int from = starts[vertexCliques[i]];
      all.addElements(all.size(), members, from, starts[vertexCliques[i] + 1] - from);
    }
    int[] list = all.elements();
    // Bits sort a long list sooner, but would cost a short one a pass over all vertices.
    if (all.size() > vertexStarts.length / Long.SIZE) {
      BitSet marks = new BitSet(vertexStarts.length);
      all.forEach(marks::set);
      marks.clear(v);
      return marks.stream().toArray();
    }
    Arrays.sort(list, 0, all.size());
    return IntStream.range(0, all.size())
        .filter(i -> list[i] != v && (i == 0 || list[i] != list[i - 1]))
        .map(i -> list[i])
        .toArray();
  }

  /** Lists each neighbour of v once, where {@code seen} holds v for none, and returns how many. */
  int listNeighbors(int v, int[] seen, int[] list) {
    int size = 0;
    seen[v] = v;
    for (int i = vertexStarts[v]; i < vertexStarts[v + 1]; i++) {
      int clique = vertexCliques[i];
      for (int j = starts[clique]; j < starts[clique + 1]; j++) {
        int u = members[j];
        if (seen[u] != v) {
          seen[u] = v;
          list[size++] = u;
        }
      }
    }
    return size;
  }

  /** Returns a table for {@link #holderBeside} and {@link #hold}, in which all cliques are free. */
  int[] noHolders() {
    int[] holders = new int[count()];
    Arrays.fill(holders, -1);
    return holders;
  }

  /** Returns a vertex that holds a clique of v, or -1. */
  int holderBeside(int v, int[] holders) {
    for (int i = vertexStarts[v]; i < vertexStarts[v + 1]; i++) {
      if (holders[vertexCliques[i]] >= 0) {
        return holders[vertexCliques[i]];
      }
    }
    return -1;
  }

  void hold(int v, int[] holders) {
    for (int i = vertexStarts[v]; i < vertexStarts[v + 1]; i++) {
      holders[vertexCliques[i]] = v;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cliques that
        && Arrays.equals(starts, that.starts)
        && Arrays.equals(members, that.members);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(members);
  }
}
