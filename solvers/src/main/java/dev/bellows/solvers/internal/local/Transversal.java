package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A choice of one vertex from each clique of a partition, and the conflicts among the chosen.
 *
 * <p>A clique is cut into <em>words</em> of up to 64 members, and two words of different cliques
 * with an edge between them have a <em>link</em> each way. A link holds the members of its word
 * that the choice at its other end blocks, as bits. So a move, and the count of conflicts for all
 * members of a word, cost a few operations for each link and none for each edge.
 */
final class Transversal {
  static final int NONE = -1;

  /** Counts of conflicts stop here. */
  private static final int MANY = 4;

  private static final long MOST_BLOCKS = 8_000_000;
  private static final long WORK_PER_LINK = 2;

  /** By clique, its first word. */
  final int[] words;

  /** By word, the bit of the chosen vertex, or 0. */
  final long[] chosen;

  /** The members that {@link #leastBlocked} has found. */
  long found;

  /** A running estimate of the cost, in billionths of a unit. */
  long work;

  private final CliquePartition partition;

  /** By word: its clique, and where its members and links begin. */
  private final int[] cliqueOf;

  private final int[] firstMember;
  private final int[] firstLink;

  /** By link, as are the next three: the word at the other end. */
  private final int[] other;

  private final int[] reverse;
  private final long[] blocked;
  private final int[] place;

  /** By word, what each member blocks along each link, after a row of zeros for no choice. */
  private final long[][] blocks;

  /** The lower link of each conflict. */
  private final int[] conflicts;

  /** By word, its conflicts. */
  private final int[] degree;

  private int count;

  /** Nothing is chosen at first. */
  Transversal(SearchGraph graph, CliquePartition partition) {
    this.partition = partition;
    words = new int[partition.count() + 1];
    for (int clique = 0; clique < partition.count(); clique++) {
      words[clique + 1] = words[clique] + (partition.size(clique) + 63) / 64;
    }
    int size = words[partition.count()];
    cliqueOf = new int[size];
    firstMember = new int[size + 1];
    int[] slot = new int[graph.vertexCount];
    for (int i = 0; i < slot.length; i++) {
      int clique = partition.cliqueOf[partition.members[i]];
      slot[partition.members[i]] = 64 * words[clique] + i - partition.starts[clique];
      cliqueOf[slot[partition.members[i]] >> 6] = clique;
      firstMember[(slot[partition.members[i]] >> 6) + 1] = i + 1;
    }
    firstLink = new int[size + 1];
    blocks = new long[size][];
    other = link(graph, slot);
    reverse = new int[other.length];
    int[] next = firstLink.clone();
    for (int link = 0; link < other.length; link++) {
      reverse[link] = next[other[link]]++;
    }
    chosen = new long[size];
    degree = new int[size];
    blocked = new long[other.length];
    place = new int[other.length];
    conflicts = new int[other.length / 2];
  }

  /** Returns whether {@link #blocks} is sure to stay within its limit. */
  static boolean fits(SearchGraph graph, CliquePartition partition) {
    long mostWords = partition.count() + graph.vertexCount / 64L;
    long longestWord = Math.min(partition.largestSize(), 64);
    return Math.min(graph.vertexCount * mostWords, longestWord * graph.size()) <= MOST_BLOCKS;
  }

  /** Fills {@link #blocks}, and returns the other ends of all links, ascending for each word. */
  private int[] link(SearchGraph graph, int[] slot) {
    IntArrayList ends = new IntArrayList();
    int[] linkTo = new int[blocks.length];
    Arrays.fill(linkTo, NONE);
    for (int word = 0; word < blocks.length; word++) {
      int first = ends.size();
      for (int i = firstMember[word]; i < firstMember[word + 1]; i++) {
        int v = partition.members[i];
        for (int arc = graph.offsets[v]; arc < graph.offsets[v + 1]; arc++) {
          int end = slot[graph.targets[arc]] >> 6;
          if (linkTo[end] < first && cliqueOf[end] != cliqueOf[word]) {
            linkTo[end] = first;
            ends.add(end);
          }
        }
      }
      Arrays.sort(ends.elements(), first, ends.size());
      for (int link = first; link < ends.size(); link++) {
        linkTo[ends.getInt(link)] = link;
      }
      firstLink[word + 1] = ends.size();
      int links = ends.size() - first;
      blocks[word] = new long[(1 + firstMember[word + 1] - firstMember[word]) * links];
      for (int i = firstMember[word], row = links; i < firstMember[word + 1]; i++, row += links) {
        int v = partition.members[i];
        for (int arc = graph.offsets[v]; arc < graph.offsets[v + 1]; arc++) {
          int u = slot[graph.targets[arc]];
          if (cliqueOf[u >> 6] != cliqueOf[word]) {
            blocks[word][row + linkTo[u >> 6] - first] |= 1L << u;
          }
        }
      }
    }
    return ends.toIntArray();
  }

  int conflicts() {
    return count;
  }

  /** Returns the word at one end of a conflict. */
  int head(int conflict) {
    return other[conflicts[conflict]];
  }

  int tail(int conflict) {
    return other[reverse[conflicts[conflict]]];
  }

  int clique(int word) {
    return cliqueOf[word];
  }

  /** Returns the conflicts of the vertex that is chosen in a word. */
  int conflictsAt(int word) {
    return degree[word];
  }

  /** Makes a member the choice of its word, or {@link #NONE}. */
  void choose(int word, int member) {
    chosen[word] = member == NONE ? 0 : 1L << member;
    int first = firstLink[word];
    int end = firstLink[word + 1];
    long[] table = blocks[word];
    int row = (member + 1) * (end - first) - first;
    for (int link = first; link < end; link++) {
      int back = reverse[link];
      long now = table[row + link];
      long before = blocked[back];
      blocked[back] = now;
      long there = chosen[other[link]];
      if (((now ^ before) & there) != 0) {
        int lower = Math.min(link, back);
        int change = (now & there) != 0 ? 1 : -1;
        degree[word] += change;
        degree[other[link]] += change;
        if (change > 0) {
          place[lower] = count;
          conflicts[count++] = lower;
        } else {
          conflicts[place[lower]] = conflicts[--count];
          place[conflicts[count]] = place[lower];
        }
      }
    }
    work += WORK_PER_LINK * (end - first);
  }

  /**
   * Finds the members of a word, other than the chosen one, that would have the fewest conflicts,
   * and returns how many that are.
   */
  int leastBlocked(int word) {
    long once = 0;
    long twice = 0;
    long thrice = 0;
    long often = 0;
    for (int link = firstLink[word], end = firstLink[word + 1]; link < end; link++) {
      long bits = blocked[link];
      often |= thrice & bits;
      thrice |= twice & bits;
      twice |= once & bits;
      once |= bits;
    }
    work += firstLink[word + 1] - firstLink[word];
    long all = (-1L >>> (firstMember[word] - firstMember[word + 1])) & ~chosen[word];
    if ((found = all & ~once) != 0) {
      return 0;
    } else if ((found = all & ~twice) != 0) {
      return 1;
    } else if ((found = all & ~thrice) != 0) {
      return 2;
    } else if ((found = all & ~often) != 0) {
      return 3;
    }
    found = all;
    return MANY;
  }

  /** Returns the chosen vertices without one end of each conflict. */
  BitSet independentSet() {
    work += 10L * partition.members.length;
    long[] kept = chosen.clone();
    for (int i = 0; i < count; i++) {
      if (kept[head(i)] != 0 && kept[tail(i)] != 0) {
        kept[degree[head(i)] > degree[tail(i)] ? head(i) : tail(i)] = 0;
      }
    }
    BitSet set = new BitSet(partition.members.length);
    for (int word = 0; word < kept.length; word++) {
      if (kept[word] != 0) {
        set.set(partition.members[firstMember[word] + Long.numberOfTrailingZeros(kept[word])]);
      }
    }
    return set;
  }
}
