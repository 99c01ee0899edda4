package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Proof;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Rows with charges, in whole numbers. An independent set meets a row at most as often as its
 * capacity, so it weighs no more than the charges times the capacities, plus the weight that they
 * leave unpaid. A set falls short of that by what its vertices are overpaid, and by what is unpaid
 * of the others.
 */
final class Cover {
  /** Charges are rounded to this many binary places, where the weights leave room. */
  private static final int FRACTION_BITS = 20;

  private final SearchGraph graph;
  private final int bits;
  private final long[] unpaid;
  private final long[] overpaid;
  private long sum;

  private final @Nullable CoverProof proof;

  Cover(SearchGraph graph, boolean certifies) {
    long total = Arrays.stream(graph.weights).sum();
    this.graph = graph;
    this.bits = Math.max(0, Math.min(FRACTION_BITS, Long.numberOfLeadingZeros(total) - 3));
    this.unpaid = Arrays.stream(graph.weights).map(weight -> weight << bits).toArray();
    this.overpaid = new long[graph.vertexCount];
    this.sum = total << bits;
    this.proof = certifies ? new CoverProof(graph, bits) : null;
  }

  /** Adds a row, unless that could overflow. Any charge gives a true bound. */
  void charge(Rows rows, int row, double amount) {
    int capacity = rows.capacities[row];
    long charge = (long) Math.ceil(Math.scalb(amount, bits));
    if (charge <= 0 || charge > (Long.MAX_VALUE - sum) / capacity) {
      return;
    }
    if (proof != null) {
      proof.add(rows, row, charge);
    }
    sum += charge * capacity;
    for (int i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
      int v = rows.members[i];
      long payment = charge * rows.sizes[i];
      long paid = Math.min(payment, unpaid[v]);
      unpaid[v] -= paid;
      sum -= paid;
      overpaid[v] += Math.min(payment - paid, Long.MAX_VALUE - overpaid[v]);
    }
  }

  long bound() {
    return sum >> bits;
  }

  /** Returns the proof of the bound, if it certifies. */
  Proof proof() {
    return proof == null ? Proof.NONE : proof.bounding(bound());
  }

  /** Returns the step that removes what is {@link #useless}, if it certifies. */
  Proof narrowing(BitSet useless, long toBeat) {
    return proof == null ? Proof.NONE : proof.removing(useless.stream().toArray(), toBeat);
  }

  /** Returns for each vertex a bound on the independent sets that hold it. */
  long[] boundsWith() {
    return Arrays.stream(overpaid).map(loss -> (sum - loss) >> bits).toArray();
  }

  /** Returns vertices that are in no independent set that outweighs {@code toBeat}. */
  BitSet useless(long toBeat) {
    BitSet useless = new BitSet();
    for (int v = 0; v < graph.vertexCount; v++) {
      if ((sum - overpaid[v]) >> bits <= toBeat) {
        useless.set(v);
      }
      if ((sum - unpaid[v]) >> bits <= toBeat) {
        for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
          useless.set(graph.targets[i]);
        }
      }
    }
    return useless;
  }
}
