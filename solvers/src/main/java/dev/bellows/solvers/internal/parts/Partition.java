package dev.bellows.solvers.internal.parts;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Disjoint parts of a graph. While they hold all vertices, their optima sum to a bound, which
 * exceeds the weight of a set by the <em>slack</em> that the set leaves in the parts.
 *
 * <p>A round grows parts until no vertex is free, moves the vertices that have gone astray, and
 * dissolves the parts in which a good set, {@code known}, still leaves slack.
 */
final class Partition {
  private static final long STEP_WORK = 80;

  private enum Stage {
    GROW,
    MOVE,
    DISSOLVE
  }

  /** The other part that has most neighbours of a vertex, and how many for each in its own. */
  private record Pull(Part to, double strength) {}

  private final Graph graph;
  private final BlockGrower grower;
  private final SplittableRandom random;
  private final Part none = new Part(new int[0], 0);
  private final Part[] partOf;

  /** The vertices whose part is {@link #none}. */
  private final BitSet free = new BitSet();

  private long sum;
  private long bound;
  private Stage stage = Stage.GROW;
  private int nextVertex;
  private int idleRounds;
  private long solved;
  private int firstParts;

  /** The vertices that have had a part. */
  private int surveyed;

  Partition(Graph graph, BlockGrower grower, SplittableRandom random) {
    this.graph = graph;
    this.grower = grower;
    this.random = random;
    bound = graph.totalWeight();
    partOf = new Part[graph.vertexCount()];
    Arrays.fill(partOf, none);
    free.set(0, graph.vertexCount());
  }

  /** Returns the lowest bound so far. */
  long bound() {
    return bound;
  }

  Stream<Part> parts() {
    return Stream.of(partOf).distinct();
  }

  /** Returns the rounds since the bound last fell. */
  int idleRounds() {
    return idleRounds;
  }

  /** Returns how many parts it has solved. */
  long solved() {
    return solved;
  }

  /** Returns how many parts the first round has grown. */
  int firstParts() {
    return firstParts;
  }

  /** Returns the fraction of the vertices that those hold. */
  double surveyed() {
    return (double) surveyed / partOf.length;
  }

  /** Returns the slack in the best partition, or in the parts that the first has so far. */
  long slack(BitSet known) {
    if (surveyed == partOf.length) {
      return bound - graph.weightOf(known);
    }
    BitSet inParts = (BitSet) known.clone();
    inParts.andNot(free);
    return sum - graph.weightOf(inParts);
  }

  /** Grows one part, or visits one vertex. */
  void step(BitSet known, Budget budget) {
    if (stage == Stage.GROW) {
      if (free.isEmpty()) {
        stage = Stage.MOVE;
      } else {
        grow(known, budget);
      }
    } else if (nextVertex == partOf.length) {
      nextVertex = 0;
      idleRounds += stage == Stage.DISSOLVE ? 1 : 0;
      stage = stage == Stage.MOVE ? Stage.DISSOLVE : Stage.GROW;
    } else if (stage == Stage.MOVE) {
      move(nextVertex++, known, budget);
    } else {
      dissolve(nextVertex++, known, budget);
    }
    if (free.isEmpty() && sum < bound) {
      bound = sum;
      idleRounds = 0;
    }
    budget.charge(STEP_WORK);
  }

  private void grow(BitSet known, Budget budget) {
    int seed = free.nextSetBit(random.nextInt(free.length()));
    Part part = solve(grower.grow(seed, free, budget), known, budget);
    add(part);
    if (surveyed < partOf.length) {
      surveyed += part.members.length;
      firstParts++;
    }
  }

  /**
   * Moves a vertex to a part where it has more neighbours, unless that raises the sum. A vertex of
   * the set may have too few in its true block, so once rounds are idle its part is merged with it.
   */
  void move(int v, BitSet known, Budget budget) {
    Pull pull = pull(v, budget);
    Part from = partOf[v];
    Part to = pull.to();
    if (pull.strength() > 1 && to.members.length < Part.MOST_VERTICES) {
      IntArrayList members = new IntArrayList(from.members);
      members.rem(v);
      Part smaller = solve(members.toIntArray(), known, budget);
      members = new IntArrayList(to.members);
      members.add(v);
      Part larger = solve(members.toIntArray(), known, budget);
      if (smaller.optimum + larger.optimum <= from.optimum + to.optimum) {
        remove(from);
        remove(to);
        add(smaller);
        add(larger);
      }
    } else if (idleRounds > 1 && known.get(v) && to.slack(graph, known) > 0) {
      merge(from, to, known, budget);
    }
  }

  private void merge(Part one, Part other, BitSet known, Budget budget) {
    IntArrayList members = new IntArrayList(one.members);
    members.addElements(0, other.members);
    if (members.size() <= Part.MOST_VERTICES) {
      Part both = solve(members.toIntArray(), known, budget);
      if (both.optimum < one.optimum + other.optimum) {
        remove(one);
        remove(other);
        add(both);
      }
    }
  }

  /** Frees a part that begins at v and has slack, and a close one that may hold what it lacks. */
  void dissolve(int v, BitSet known, Budget budget) {
    Part part = partOf[v];
    if (!free.get(v) && part.members[0] == v && part.slack(graph, known) > 0) {
      remove(closeTo(part, budget));
      remove(part);
    }
  }

  /** Returns a part that pulls hard at one of the members, or {@link #none}. */
  private Part closeTo(Part part, Budget budget) {
    Part closest = none;
    double most = 0;
    for (int v : part.members) {
      Pull pull = pull(v, budget);
      double strength = pull.strength() * random.nextDouble(1, 2);
      if (strength > most) {
        most = strength;
        closest = pull.to();
      }
    }
    return closest;
  }

  private Pull pull(int v, Budget budget) {
    Part own = partOf[v];
    Part best = none;
    int degree = graph.degree(v);
    for (int i = 0; i < degree; i++) {
      int u = graph.neighbor(v, i);
      if (!free.get(u) && ++partOf[u].links > best.links && !partOf[u].equals(own)) {
        best = partOf[u];
      }
    }
    Pull pull = new Pull(best, best.links / (own.links + 0.5));
    for (int i = 0; i < degree; i++) {
      partOf[graph.neighbor(v, i)].links = 0;
    }
    budget.charge(6L * degree);
    return pull;
  }

  private void add(Part part) {
    sum += part.optimum;
    for (int v : part.members) {
      partOf[v] = part;
      free.clear(v);
    }
  }

  private void remove(Part part) {
    sum -= part.optimum;
    for (int v : part.members) {
      partOf[v] = none;
      free.set(v);
    }
  }

  private Part solve(int[] members, BitSet known, Budget budget) {
    solved++;
    return Part.solve(graph, members, known, budget);
  }
}
