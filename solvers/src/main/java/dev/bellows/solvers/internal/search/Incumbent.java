package dev.bellows.solvers.internal.search;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.graph.CliquePartition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The best independent set and the best bound so far, pieced together from all engines, and what
 * else they leave for each other.
 *
 * <p>Where two independent sets differ, the difference falls into connected regions, and either
 * set's side of each region can be taken whatever is taken elsewhere. Taking the heavier side
 * everywhere gives a set at least as heavy as both.
 *
 * <p>Every set and bound passes the {@link Gate} on its way in, so the set is always independent,
 * and never above the bound.
 */
public final class Incumbent {
  private static final String SOURCE = "an engine";

  private final Graph graph;
  private final BitSet vertices;
  private final IntArrayList region = new IntArrayList();

  /** Every weight is a multiple of this, so every set's weight is too. */
  private final long unit;

  private volatile long weight;
  private volatile long bound;
  private volatile long floor;

  /** Why the bound holds. It is null unless only bounds with a proof count. */
  private volatile @Nullable Proof proof;

  private volatile EngineName prover = EngineName.CLIQUE_BOUND;
  private volatile @Nullable CliquePartition partition;
  private volatile List<int[]> cliques = List.of();
  private volatile @Nullable Prices prices;

  /** Since the last {@link #refresh}. */
  private boolean newSet;

  private boolean newCliques;

  public Incumbent(Graph graph, BitSet start) {
    this.graph = graph;
    this.vertices = (BitSet) start.clone();
    this.weight = Gate.weigh(graph, start, SOURCE);
    this.bound = graph.totalWeight();
    long divisor = 0;
    for (int v = 0; v < graph.vertexCount() && divisor != 1; v++) {
      divisor = gcd(Math.max(graph.weight(v), 0), divisor);
    }
    this.unit = Math.max(divisor, 1);
  }

  private Incumbent(Graph graph, long unit) {
    this.graph = graph;
    this.unit = unit;
    this.vertices = new BitSet();
  }

  /** Returns a copy for one engine, which the others cannot change in the midst of its slice. */
  public Incumbent draft() {
    Incumbent draft = new Incumbent(graph, unit);
    refresh(draft);
    return draft;
  }

  /** Makes a draft that is not in use equal to this again. */
  public synchronized void refresh(Incumbent draft) {
    draft.vertices.clear();
    draft.vertices.or(vertices);
    draft.weight = weight;
    draft.bound = bound;
    draft.floor = floor;
    draft.prover = prover;
    draft.proof = proof;
    draft.partition = partition;
    draft.cliques = cliques;
    draft.prices = prices;
    draft.newSet = false;
    draft.newCliques = false;
  }

  /** Takes what has been found on a draft. */
  public synchronized void merge(Incumbent draft) {
    synchronized (draft) {
      // An old set would undo the others' moves between sets of equal weight.
      if (draft.newSet) {
        absorb(draft.vertices);
      }
      tighten(draft.bound, draft.prover, () -> Objects.requireNonNull(draft.proof));
      draft.partition().ifPresent(this::offer);
      cliques = draft.newCliques ? draft.cliques : cliques;
      prices = draft.newCliques ? draft.prices : prices;
    }
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  public long unit() {
    return unit;
  }

  public Graph graph() {
    return graph;
  }

  /** Returns a copy of the set. */
  public synchronized BitSet vertices() {
    return (BitSet) vertices.clone();
  }

  public long weight() {
    return weight;
  }

  public long bound() {
    return bound;
  }

  public boolean optimal() {
    return weight >= bound;
  }

  /** Returns the engine that gave the bound. */
  public EngineName prover() {
    return prover;
  }

  /** Takes note that no independent set weighs more than {@code proved}, unless it certifies. */
  public void tighten(long proved, EngineName by) {
    if (!certifies()) {
      tighten(proved, by, () -> Proof.NONE);
    }
  }

  /** The same for a bound with a proof, which is asked for at once if it is needed. */
  public synchronized void tighten(long proved, EngineName by, Supplier<Proof> why) {
    if (proved - proved % unit < bound) {
      Gate.requireBound(weight, proved, by.label());
      proof = certifies() ? why.get() : null;
      prover = by;
      bound = proved - proved % unit;
    }
  }

  /** Sets whether only bounds with a proof count, before it has been given any. */
  public Incumbent certifying(boolean certify) {
    proof = certify ? Proof.NONE : null;
    return this;
  }

  public boolean certifies() {
    return proof != null;
  }

  /** Returns why the bound holds, if it certifies. */
  public Proof proof() {
    return Objects.requireNonNullElse(proof, Proof.NONE);
  }

  /**
   * Writes the proof with its end, and returns the bound that this gives.
   *
   * @param fallback is written in place of a proof that is left out
   */
  public long writeProof(CertificateWriter out, Function<Graph, Proof> fallback) {
    long proved = proof().write(out);
    if (proved == Long.MAX_VALUE && bound < graph.totalWeight()) {
      proved = fallback.apply(graph).write(out);
    }
    out.write(new Steps().number(Steps.END));
    return proved == Long.MAX_VALUE ? graph.totalWeight() : proved - proved % unit;
  }

  /** Returns the partition into cliques with the lowest bound that has been offered. */
  public Optional<CliquePartition> partition() {
    return Optional.ofNullable(partition);
  }

  public synchronized void offer(CliquePartition other) {
    if (partition == null || other.bound() < partition.bound()) {
      partition = other;
    }
  }

  /** Returns cliques that a good bound has lately rested on. */
  public List<int[]> cliques() {
    return cliques;
  }

  /** Returns what that bound says of each vertex, where cores are made by it. */
  public Optional<Prices> prices() {
    return Optional.ofNullable(prices);
  }

  public synchronized void offer(List<int[]> useful, @Nullable Prices theirPrices) {
    prices = theirPrices;
    cliques = useful;
    newCliques = true;
  }

  /** Takes note that sets up to this weight are of no use, as one as good is known elsewhere. */
  public synchronized void raiseFloor(long useless) {
    floor = Math.max(floor, useless);
  }

  /** Returns the greatest weight that a search need not look for. It never falls. */
  public long toBeat() {
    long known = Math.min(Math.max(weight, floor), graph.totalWeight());
    return known == graph.totalWeight() ? known : known - known % unit + (unit - 1);
  }

  /** Returns whether no set of any use is left to find. */
  public boolean settled() {
    return toBeat() >= bound;
  }

  /**
   * Takes over each region in which {@code other} is no lighter.
   *
   * @throws IllegalStateException if it is not independent, or disproves the bound
   */
  public synchronized void absorb(BitSet other) {
    BitSet differing = (BitSet) other.clone();
    differing.xor(vertices);
    if (differing.length() > graph.vertexCount()) {
      refuse(other);
    }
    long total = weight;
    try {
      for (int v = differing.nextSetBit(0); v >= 0; v = differing.nextSetBit(v + 1)) {
        long gain = collectRegion(v, differing, other);
        if (gain >= 0) {
          Gate.requireBound(total + gain, bound, prover.label());
          region.forEach(vertices::flip);
          newSet = true;
          total += gain;
        }
      }
    } finally {
      weight = total;
    }
  }

  private void refuse(BitSet faulty) {
    var unused = Gate.weigh(graph, faulty, SOURCE);
  }

  /**
   * Moves the region of {@code start} out of the difference, and returns the gain of flipping it.
   * An edge inside {@code other} has an end that is new, so this walk also meets any that there is.
   */
  private long collectRegion(int start, BitSet differing, BitSet other) {
    region.clear();
    region.add(start);
    differing.clear(start);
    long gain = 0;
    for (int next = 0; next < region.size(); next++) {
      int v = region.getInt(next);
      boolean entering = other.get(v);
      gain += entering ? graph.weight(v) : -graph.weight(v);
      for (int u : graph.neighbors(v)) {
        if (entering && other.get(u)) {
          refuse(other);
        } else if (differing.get(u)) {
          differing.clear(u);
          region.add(u);
        }
      }
    }
    return gain;
  }
}
