package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.Candidates;
import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Finds the rows of a graph that has too many edges: first cliques that cover its vertices, and
 * then those of which a {@link Relaxation} takes more than one. Each is filled up to a maximal one.
 */
final class LargeCliqueCuts implements Cuts {
  private static final double LEAST_VIOLATION = 0.01;
  private static final int WORK_PER_SORTED = 100;

  private final SearchGraph graph;
  private final Relaxation relaxation;
  private final Candidates candidates;
  private final IntArrayList clique = new IntArrayList();
  private final BitSet covered = new BitSet();

  LargeCliqueCuts(SearchGraph graph, Relaxation relaxation) {
    this.graph = graph;
    this.relaxation = relaxation;
    candidates = new Candidates(graph);
  }

  @Override
  public long separate(int v, boolean always, SplittableRandom random) {
    long before = candidates.work++;
    if (always && !covered.get(v)) {
      start(v);
      fill((a, b) -> Long.compare(rank(a), rank(b)));
      clique.forEach(covered::set);
    } else if (!always && relaxation.values[v] >= LEAST_VIOLATION) {
      separateViolated(v, random);
    }
    return candidates.work - before;
  }

  private long rank(int v) {
    return covered.get(v) ? Integer.MAX_VALUE : graph.degree(v);
  }

  /** Grows a clique from v and a random neighbour, the highest values first. */
  private void separateViolated(int v, SplittableRandom random) {
    double[] values = relaxation.values;
    int[] support =
        Arrays.stream(graph.targets, graph.offsets[v], graph.offsets[v + 1])
            .filter(u -> values[u] > 0)
            .toArray();
    IntArrays.stableSort(support, (a, b) -> Double.compare(values[b], values[a]));
    candidates.work += 3L * graph.degree(v) + (long) WORK_PER_SORTED * support.length;
    start(v);
    double draw = random.nextDouble();
    double sum = values[v];
    sum += support.length == 0 ? 0 : take(support[(int) (draw * draw * support.length)]);
    for (int u : support) {
      sum += take(u);
    }
    if (sum > 1 + LEAST_VIOLATION) {
      // Those that are nearest to getting a value would be the next to escape the row.
      fill((a, b) -> Double.compare(relaxation.pushed[b], relaxation.pushed[a]));
    }
  }

  private void start(int v) {
    candidates.start(v);
    clique.clear();
    clique.add(v);
  }

  /** Returns the value that the clique gains. */
  private double take(int v) {
    return candidates.take(v) && clique.add(v) ? relaxation.values[v] : 0;
  }

  private void fill(IntComparator order) {
    int[] rest = candidates.toArray();
    IntArrays.stableSort(rest, order);
    candidates.work += (long) WORK_PER_SORTED * rest.length;
    for (int u : rest) {
      var unused = take(u);
    }
    relaxation.rows.add(clique.intStream().sorted().toArray(), 1);
  }
}
