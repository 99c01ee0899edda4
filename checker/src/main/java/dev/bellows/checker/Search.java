package dev.bellows.checker;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Branch and bound on sets of bits. A node shows that no independent set of its candidates
 * outweighs its slack. It spends the slack on charges for cliques, which pay their members'
 * weights. A set meets a clique once at most, so a heavier one holds a vertex that is not fully
 * paid, and the node branches on those. Finding the cliques greedily is faster than reading them.
 */
final class Search {
  private final Input in;
  private final long[] lacking;
  private final long[] charges;
  private final long[][] cliques;
  private final int[] members;
  private int count;

  /** Checks that no set of a graph without dead vertices outweighs the bound. */
  Search(Graph graph, long bound, Input in) {
    this.in = in;
    Refusal.unless(graph.size <= 1 << 15, "the graph is too large for a search");
    lacking = new long[graph.size];
    charges = new long[graph.size + 1];
    members = new int[graph.size + 1];
    cliques = new long[graph.size + 1][(graph.size + 63) / 64];
    long[][] rows = new long[graph.size][(graph.size + 63) / 64];
    for (int v = 0; v < graph.size; v++) {
      for (int u : graph.neighbors(v)) {
        rows[v][u / 64] |= 1L << u;
      }
    }
    node(rows, graph.weights, all(graph.size), bound);
  }

  private static long[] all(int size) {
    BitSet all = new BitSet();
    all.set(0, size);
    return all.toLongArray();
  }

  private static long bit(long[] set, int v) {
    return (set[v >> 6] >>> v) & 1;
  }

  private static long[] without(long[] set, long[] others) {
    long[] rest = new long[set.length];
    for (int word = 0; word < set.length; word++) {
      rest[word] = set[word] & ~others[word];
    }
    return rest;
  }

  private void node(long[][] rows, long[] weights, long[] candidates, long slack) {
    Refusal.unless(slack >= 0, "a set outweighs the bound of the search");
    int hint = in.below(rows.length + 2);
    if (hint == 1) {
      renumber(rows, weights, candidates, slack);
      return;
    }
    long[] unpaid = candidates.clone();
    System.arraycopy(weights, 0, lacking, 0, rows.length);
    count = 0;
    for (long left = slack; left > 0 && chargeClique(rows, unpaid, left); ) {
      left -= charges[count++];
    }
    for (int last = 2; hint != 0; last = hint, hint = in.below(rows.length + 2)) {
      Refusal.unless(hint >= last && bit(unpaid, hint - 2) != 0, "a group is out of turn");
      payByGroup(rows, hint - 2, candidates, unpaid);
    }
    for (int word = unpaid.length - 1; word >= 0; word--) {
      for (long bits = unpaid[word]; bits != 0; bits ^= Long.highestOneBit(bits)) {
        int v = 64 * word + 63 - Long.numberOfLeadingZeros(bits);
        candidates[word] ^= 1L << v;
        node(rows, weights, without(candidates, rows[v]), slack - weights[v]);
      }
    }
  }

  private void renumber(long[][] rows, long[] weights, long[] candidates, long slack) {
    int[] order = new int[Arrays.stream(candidates).mapToInt(Long::bitCount).sum()];
    long[][] newRows = new long[order.length][(order.length + 63) / 64];
    for (int i = 0; i < order.length; i++) {
      order[i] = in.below(rows.length);
      Refusal.unless(bit(candidates, order[i]) != 0, "an order does not list each candidate once");
      candidates[order[i] >> 6] ^= 1L << order[i];
      for (int j = 0; j < i; j++) {
        long adjacent = bit(rows[order[i]], order[j]);
        newRows[i][j >> 6] |= adjacent << j;
        newRows[j][i >> 6] |= adjacent << i;
      }
    }
    long[] newWeights = Arrays.stream(order).mapToLong(v -> weights[v]).toArray();
    node(newRows, newWeights, all(order.length), slack);
  }

  /** A clique takes each unpaid vertex that fits, in order, and gets the least that one lacks. */
  private boolean chargeClique(long[][] rows, long[] unpaid, long most) {
    int size = 0;
    charges[count] = most;
    for (int word = 0; word < unpaid.length; word++) {
      long fitting = unpaid[word];
      for (int i = 0; i < size; i++) {
        fitting &= rows[members[i]][word];
      }
      for (cliques[count][word] = 0; fitting != 0; fitting &= rows[members[size++]][word]) {
        members[size] = 64 * word + Long.numberOfTrailingZeros(fitting);
        cliques[count][word] |= Long.lowestOneBit(fitting);
        charges[count] = Math.min(charges[count], lacking[members[size]]);
      }
    }
    for (int i = 0; i < size; i++) {
      pay(members[i], charges[count], unpaid);
    }
    return size > 0;
  }

  private void pay(int v, long amount, long[] unpaid) {
    lacking[v] -= amount;
    unpaid[v >> 6] ^= ((lacking[v] - 1) >>> 63) << v;
  }

  /**
   * A set with v misses a clique of the group, if each leaves one choice until one leaves none. So
   * an amount that is taken off all their charges can go to v. Unpaid vertices before v are no
   * choice: no later group pays them, so their sets are left to the branches.
   */
  private void payByGroup(long[][] rows, int v, long[] candidates, long[] unpaid) {
    long[] possible = without(candidates, rows[v]);
    for (int word = 0; word <= v >> 6; word++) {
      possible[word] &= ~(unpaid[word] & (word < v >> 6 ? -1 : (1L << v) - 1));
    }
    int size = in.below(count + 1);
    long amount = lacking[v];
    boolean missed = false;
    for (int i = 0; i < size; i++) {
      members[i] = in.below(count);
      amount = Math.min(amount, charges[members[i]]);
      int choices = 0;
      int choice = v;
      for (int word = 0; word < possible.length; word++) {
        long bits = cliques[members[i]][word] & possible[word];
        choices += Long.bitCount(bits);
        choice = bits == 0 ? choice : 64 * word + Long.numberOfTrailingZeros(bits);
      }
      Refusal.unless(choices <= 1, "a clique of a group leaves more than one choice");
      missed |= choices == 0;
      possible = without(possible, rows[choice]);
    }
    Refusal.unless(missed, "a set can meet all cliques of a group");
    for (int i = 0; i < size; i++) {
      charges[members[i]] -= amount;
      Refusal.unless(charges[members[i]] >= 0, "a group takes more than a clique's charge");
    }
    pay(v, amount, unpaid);
  }
}
