package dev.bellows.solvers.internal.sweep;

import static dev.bellows.solvers.internal.sweep.States.BLOCKED;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;

/**
 * Up to 64 slots of the boundary. States that agree on all others form a <em>group</em>, and are
 * compared on these alone, packed into one word.
 */
final class Window {
  /** By packed bit. The last entry stands for no vertex, which is what an empty word yields. */
  final long[] weights = new long[65];

  /** The same, with the bits of all other vertices that are not its neighbours. */
  final long[] strangers = new long[65];

  private long all;

  private long[] outside = new long[0];

  /** Packing is a few moves, each of some bits of one word, rotated to where there is room. */
  private final int[] words = new int[64];

  private final long[] masks = new long[64];
  private final int[] turns = new int[64];
  private int moves;
  private int[] packed = new int[0];

  void open(Boundary boundary, long[] slots) {
    outside = new long[slots.length];
    if (packed.length == 0) {
      packed = new int[64 * slots.length];
    }
    Arrays.fill(packed, -1);
    all = 0;
    moves = 0;
    int[] vertices = new int[64];
    for (int word = 0; word < slots.length; word++) {
      outside[word] = ~slots[word];
      for (long rest = slots[word]; rest != 0; rest &= ~masks[moves++]) {
        int turn = bestTurn(rest);
        words[moves] = BLOCKED + word;
        turns[moves] = turn;
        masks[moves] = rest & ~Long.rotateRight(all, turn);
        all |= Long.rotateLeft(rest, turn);
        for (long bits = masks[moves]; bits != 0; bits &= bits - 1) {
          int slot = 64 * word + Long.numberOfTrailingZeros(bits);
          packed[slot] = (slot + turn) & 63;
          vertices[packed[slot]] = boundary.holder(slot);
        }
      }
    }
    SearchGraph graph = boundary.graph;
    for (long bits = all; bits != 0; bits &= bits - 1) {
      int bit = Long.numberOfTrailingZeros(bits);
      int v = vertices[bit];
      weights[bit] = graph.weights[v];
      strangers[bit] = ~(1L << bit);
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int slot = boundary.slot(graph.targets[i]);
        if (slot >= 0 && packed[slot] >= 0) {
          strangers[bit] &= ~(1L << packed[slot]);
        }
      }
      boundary.arcs += graph.degree(v);
    }
  }

  private int bestTurn(long bits) {
    int best = 0;
    int fewest = Long.bitCount(all & bits);
    for (int turn = 1; turn < 64 && fewest > 0; turn++) {
      int clashes = Long.bitCount(all & Long.rotateLeft(bits, turn));
      if (clashes < fewest) {
        fewest = clashes;
        best = turn;
      }
    }
    return best;
  }

  long pack(long[] data, int at) {
    long bits = 0;
    for (int i = 0; i < moves; i++) {
      bits |= Long.rotateLeft(data[at + words[i]] & masks[i], turns[i]);
    }
    return bits;
  }

  /** Unblocks those vertices of the window. */
  void unblock(long[] data, int at, long bits) {
    for (int i = 0; i < moves; i++) {
      data[at + words[i]] &= ~(Long.rotateRight(bits, turns[i]) & masks[i]);
    }
  }

  /** Returns a hash of the state's group. */
  long hash(long[] data, int at) {
    long hash = 0;
    for (int i = 0; i < outside.length; i++) {
      hash = (hash ^ (data[at + BLOCKED + i] & outside[i])) * 0x9E37_79B9_7F4A_7C15L;
      hash ^= hash >>> 32;
    }
    return hash * 0x9E37_79B9_7F4A_7C15L;
  }

  int part(long[] data, int at, int parts) {
    return (int) (hash(data, at) >>> 48) * parts / (1 << 16);
  }

  boolean sameGroup(long[] data, int first, int second) {
    long differing = 0;
    for (int i = 0; i < outside.length; i++) {
      differing |= (data[first + BLOCKED + i] ^ data[second + BLOCKED + i]) & outside[i];
    }
    return differing == 0;
  }
}
