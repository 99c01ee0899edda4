package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A few vertices, grown around one, on which a {@link Relaxation} is likely to be no mixture of
 * independent sets. That takes high values that are closely knit, or charged rows that overlap.
 */
final class Patch {
  /** How much less each later member pulls its neighbours in, which keeps the patch round. */
  private static final double FADING = 0.1;

  private static final double NOISE = 0.3;
  private static final double LEAST_PULL = 0.04;

  final int[] members = new int[Long.SIZE];

  /** As masks of places among the members. */
  final long[] neighbors = new long[Long.SIZE];

  int size;

  private final SearchGraph graph;
  private final Relaxation relaxation;
  private final SplittableRandom random;

  /** The vertices next to the patch. They and the members have a pull, and links to members. */
  private final IntArrayList candidates = new IntArrayList();

  private final double[] pull;
  private final long[] links;

  /** The charged rows of v lie from {@code firstRow[v]} to {@code firstRow[v + 1]}. */
  private final int[] firstRow;

  private int[] rowsByVertex = {};

  /** The charged rows that have members in the patch, and how many. */
  private final IntArrayList met = new IntArrayList();

  private int[] hits = {};
  private long work;

  Patch(SearchGraph graph, Relaxation relaxation, SplittableRandom random) {
    this.graph = graph;
    this.relaxation = relaxation;
    this.random = random;
    this.pull = new double[graph.vertexCount];
    this.links = new long[graph.vertexCount];
    this.firstRow = new int[graph.vertexCount + 2];
  }

  /** Must follow each renumbering of the rows. Returns the work. */
  long indexRows() {
    Rows rows = relaxation.rows;
    Arrays.fill(firstRow, 0);
    for (int row = 0; row < rows.count; row++) {
      for (int i = rows.starts[row]; i < rows.starts[row + 1] && leads(row); i++) {
        firstRow[rows.members[i] + 2]++;
      }
    }
    for (int v = 1; v < firstRow.length; v++) {
      firstRow[v] += firstRow[v - 1];
    }
    rowsByVertex = new int[firstRow[graph.vertexCount + 1]];
    for (int row = 0; row < rows.count; row++) {
      for (int i = rows.starts[row]; i < rows.starts[row + 1] && leads(row); i++) {
        rowsByVertex[firstRow[rows.members[i] + 1]++] = row;
      }
    }
    hits = new int[rows.count];
    return relaxation.passWork();
  }

  private boolean leads(int row) {
    return relaxation.rows.charges[row] > 0 && relaxation.rows.length(row) > 2;
  }

  /**
   * Makes this a new patch of at most so many vertices, and returns the work.
   *
   * @param alongRows whether it completes charged rows first
   */
  long grow(int center, int wanted, boolean alongRows) {
    work = 0;
    size = 0;
    candidates.add(center);
    pull[center] = 1;
    int salt = random.nextInt() | 1;
    while (size < wanted && !candidates.isEmpty()) {
      int next = inFullestRow(salt);
      int v = candidates.removeInt(next >= 0 ? next : mostPulled());
      take(v);
      for (int i = firstRow[v]; alongRows && i < firstRow[v + 1]; i++) {
        if (hits[rowsByVertex[i]]++ == 0) {
          met.add(rowsByVertex[i]);
        }
      }
      work += 100 + 3L * candidates.size() + 5L * met.size() + 8L * graph.degree(v);
    }
    for (int i = 0; i < size; i++) {
      neighbors[i] = links[members[i]];
      candidates.add(members[i]);
    }
    while (!candidates.isEmpty()) {
      links[candidates.topInt()] = 0;
      pull[candidates.popInt()] = 0;
    }
    while (!met.isEmpty()) {
      hits[met.popInt()] = 0;
    }
    keepOnly(withoutSimplicial());
    return work;
  }

  private void take(int v) {
    double[] values = relaxation.values;
    for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
      int u = graph.targets[i];
      if (pull[u] == 0) {
        if (!relaxation.isMovable(u)) {
          continue;
        }
        candidates.add(u);
      }
      links[u] |= 1L << size;
      double noise = 1 + NOISE * random.nextDouble();
      pull[u] += Math.max(values[u] + values[v], LEAST_PULL) * noise / (1 + FADING * size);
    }
    members[size++] = v;
  }

  /** Returns a place among the candidates. */
  private int mostPulled() {
    int[] list = candidates.elements();
    int best = 0;
    for (int i = 1; i < candidates.size(); i++) {
      best = pull[list[i]] > pull[list[best]] ? i : best;
    }
    return best;
  }

  /** Returns the place of a candidate in the row that is nearest to being complete, or -1. */
  private int inFullestRow(int salt) {
    Rows rows = relaxation.rows;
    int fullest = -1;
    double highest = 0;
    for (int i = 0; i < met.size(); i++) {
      int row = met.getInt(i);
      int missing = rows.length(row) - hits[row];
      // The fraction breaks ties, in the same way for the whole patch.
      double present = hits[row] + ((row * salt) >>> 24) / 256.0;
      if (missing > 0 && present > highest * missing) {
        highest = present / missing;
        fullest = row;
      }
    }
    for (int i = 0; fullest >= 0 && i < rows.length(fullest); i++) {
      int v = rows.members[rows.starts[fullest] + i];
      int place = pull[v] == 0 ? -1 : candidates.indexOf(v);
      if (place >= 0) {
        return place;
      }
    }
    return -1;
  }

  /** A vertex whose neighbours form a clique is in no facet but that of its clique. */
  private long withoutSimplicial() {
    long kept = -1L >>> (Long.SIZE - size);
    for (long unchecked = kept; unchecked != 0; ) {
      int v = Long.numberOfTrailingZeros(unchecked);
      unchecked &= unchecked - 1;
      if (isClique(neighbors[v] & kept)) {
        kept &= ~(1L << v);
        unchecked |= neighbors[v] & kept;
      }
    }
    return kept;
  }

  private boolean isClique(long places) {
    for (long rest = places; rest != 0; rest &= rest - 1) {
      if ((places & ~neighbors[Long.numberOfTrailingZeros(rest)]) != Long.lowestOneBit(rest)) {
        return false;
      }
    }
    return true;
  }

  private void keepOnly(long kept) {
    size = 0;
    for (long rest = kept; rest != 0; rest &= rest - 1) {
      int v = Long.numberOfTrailingZeros(rest);
      long renumbered = 0;
      for (long around = neighbors[v] & kept; around != 0; around &= around - 1) {
        renumbered |= 1L << Long.bitCount(kept & (Long.lowestOneBit(around) - 1));
      }
      members[size] = members[v];
      neighbors[size++] = renumbered;
    }
  }
}
