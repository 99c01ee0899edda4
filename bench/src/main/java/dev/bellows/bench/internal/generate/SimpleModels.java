package dev.bellows.bench.internal.generate;

import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.SplittableRandom;

/** The graph models that need no geometry. */
public final class SimpleModels {
  private SimpleModels() {}

  public static long pairs(long vertices) {
    return vertices * (vertices - 1) / 2;
  }

  /** G(n, m), by Floyd's sampling of pair numbers, which is as quick for dense as for sparse. */
  static void addUniformEdges(int n, long m, SplittableRandom random, Graph.Builder graph) {
    LongOpenHashSet taken = new LongOpenHashSet();
    for (long last = pairs(n) - m; last < pairs(n); last++) {
      long drawn = random.nextLong(last + 1);
      long pair = taken.contains(drawn) ? last : drawn;
      taken.add(pair);
      int v = (int) Math.sqrt(2.0 * pair) + 2;
      while (pairs(v) > pair) {
        v--;
      }
      graph.addEdge(v, (int) (pair - pairs(v)));
    }
  }

  /** A square lattice, row by row; the last row may be short. */
  static void addGridEdges(int n, Graph.Builder graph) {
    int width = (int) Math.ceil(Math.sqrt(n));
    for (int v = 0; v < n; v++) {
      if (v % width > 0) {
        graph.addEdge(v - 1, v);
      }
      if (v >= width) {
        graph.addEdge(v - width, v);
      }
    }
  }

  /** Each vertex joins about m / n earlier ones, chosen in proportion to their degree plus one. */
  static void addPreferentialEdges(int n, long m, SplittableRandom random, Graph.Builder graph) {
    IntArrayList tickets = new IntArrayList();
    int[] chosenBy = new int[n];
    long added = 0;
    for (int v = 0; v < n; v++) {
      int earlierTickets = tickets.size();
      long goal = added + Math.min(v, (m - added) / (n - v));
      while (added < goal) {
        int u = tickets.getInt(random.nextInt(earlierTickets));
        if (chosenBy[u] != v) {
          chosenBy[u] = v;
          graph.addEdge(u, v);
          tickets.add(u);
          tickets.add(v);
          added++;
        }
      }
      tickets.add(v);
    }
  }
}
