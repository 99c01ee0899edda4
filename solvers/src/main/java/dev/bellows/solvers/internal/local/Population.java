package dev.bellows.solvers.internal.local;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.policy.Policy;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Improves an incumbent with samples: sets that are annealed, then refined by iterated local
 * search. Each sample is better than the incumbent in some places. Every few samples, the vertices
 * on which they and the incumbent disagree form a core, a much smaller graph that is solved in
 * turn.
 */
public final class Population {
  /** Improves the incumbent of a core. */
  public interface CoreSolver {
    void improve(Incumbent core, long sweeps, SplittableRandom random, Budget budget);
  }

  private static final int SAMPLES = 6;
  private static final int SAMPLES_PER_CRYSTAL = 8;

  /** While samples are this short, they are cheap enough to try many crystals. */
  private static final long EARLY_SWEEPS = 150;

  private static final int SAMPLES_PER_EARLY_CRYSTAL = 2;

  /**
   * Cool starts keep much of the incumbent and hot ones little; each sample draws its own.
   *
   * @param refining the work of the iterated local search, relative to that of annealing
   */
  private record Schedule(double leastHot, double mostHot, double cold, double refining) {}

  private static final Schedule WEIGHTED = new Schedule(0.2, 0.45, 0.02, 0.5);

  /** Among large cliques, annealing mostly moves within them, and forced moves do better. */
  private static final Schedule OF_CLIQUES = new Schedule(0.05, 0.11, 0.005, 10);

  /** With equal weights there are no small differences for the cold to settle. */
  private static final Schedule UNWEIGHTED = new Schedule(0.14, 0.45, 0.09, 0.5);

  /** Samples may take up to this many times as long when whole generations bring nothing. */
  private static final int MOST_STRETCH = 8;

  private static final long START_WORK_PER_ENTRY = 6;
  private static final long FIRST_SWEEPS = 16;
  private static final double GROWTH = 1.3;

  /** A core is searched only if it is at most this part of its graph, which ends the recursion. */
  private static final double LARGEST_CORE = 0.8;

  private final Incumbent incumbent;
  private final SearchGraph arrays;
  private final CoreSolver coreSolver;
  private final Schedule usual;
  private final double longestSample;
  private final List<BitSet> samples = new ArrayList<>();
  private long sweeps = FIRST_SWEEPS;
  private int stretch = 1;
  private long weightBeforeGeneration;

  /**
   * @param longestSample samples are annealed ever more slowly, until one takes this much work
   */
  public Population(
      Incumbent incumbent, SearchGraph arrays, CoreSolver coreSolver, double longestSample) {
    this.incumbent = incumbent;
    this.arrays = arrays;
    this.usual = SearchGraph.isNearlyUnweighted(incumbent.graph()) ? UNWEIGHTED : WEIGHTED;
    this.coreSolver = coreSolver;
    this.longestSample = longestSample;
  }

  /** Solves a core by one generation of its own, whose core is solved in the same way. */
  public static void searchCore(
      Incumbent core, long sweeps, SplittableRandom random, Budget budget) {
    Population population =
        new Population(core, new SearchGraph(core.graph()), Population::searchCore, 0);
    population.sweeps = sweeps;
    for (int i = 0; i < SAMPLES && !budget.spent(); i++) {
      population.step(random, budget);
    }
  }

  /** Draws one sample, and recombines if that completes a generation. */
  public void step(SplittableRandom random, Budget budget) {
    long before = budget.work();
    budget.charge(START_WORK_PER_ENTRY * arrays.size());
    long length = sweeps;
    Schedule schedule = isOfLargeCliques() && samples.size() % 3 != 1 ? OF_CLIQUES : usual;
    boolean grown =
        longestSample > 0
            && !Sizes.hasTooManyEdges(incumbent.graph())
            && random.nextInt(
                    length < EARLY_SWEEPS ? SAMPLES_PER_EARLY_CRYSTAL : SAMPLES_PER_CRYSTAL)
                == 0;
    Annealer annealer = Annealer.of(arrays, grown ? crystal(random) : incumbent.vertices(), random);
    double hot =
        grown ? schedule.leastHot() : random.nextDouble(schedule.leastHot(), schedule.mostHot());
    BitSet annealed = annealer.cool(hot, schedule.cold(), length, budget);
    BitSet sample =
        arrays.expanded
            ? new IteratedSearch(arrays, annealed, random)
                .run((long) (schedule.refining() * annealer.work), budget)
            : incumbent.graph().makeMaximal(annealed);
    incumbent.absorb(sample);
    List<BitSet> generation = add(sample, (budget.work() - before) / 1e9);
    if (!generation.isEmpty() && !budget.spent()) {
      recombine(generation, length, random, budget);
    }
  }

  /** A dense graph that lacks them has no bound near its weight. */
  private boolean isOfLargeCliques() {
    Graph graph = incumbent.graph();
    return usual.equals(WEIGHTED)
        && graph.isExpanded()
        && Policy.isDense(graph.vertexCount(), graph.edgeCount())
        && incumbent.bound() / 2 < incumbent.weight();
  }

  /**
   * Grows a set outwards from one vertex. On a lattice that gives one pattern throughout, where
   * annealing leaves domains whose walls it can hardly move.
   */
  private BitSet crystal(SplittableRandom random) {
    return Greedy.inOrder(arrays, Greedy.breadthFirst(arrays, random.nextInt(arrays.vertexCount)));
  }

  /** Returns the generation that the sample completes, or nothing. */
  private List<BitSet> add(BitSet sample, double work) {
    if (work / stretch < longestSample) {
      sweeps = (long) (sweeps * GROWTH);
    }
    samples.add(sample);
    if (samples.size() < SAMPLES) {
      return List.of();
    }
    if (incumbent.weight() == weightBeforeGeneration) {
      stretch = Math.min(2 * stretch, MOST_STRETCH);
    }
    weightBeforeGeneration = incumbent.weight();
    List<BitSet> generation = List.copyOf(samples);
    samples.clear();
    return generation;
  }

  private void recombine(
      List<BitSet> generation, long length, SplittableRandom random, Budget budget) {
    Graph graph = incumbent.graph();
    BitSet best = incumbent.vertices();
    BitSet disputed = new BitSet();
    for (BitSet sample : generation) {
      sample.xor(best);
      disputed.or(sample);
    }
    if (disputed.isEmpty() || disputed.cardinality() > LARGEST_CORE * graph.vertexCount()) {
      return;
    }
    // A disputed vertex is in some set, so it is adjacent to no vertex that is in all of them.
    InducedGraph core = InducedGraph.of(graph, disputed);
    Incumbent ofCore = new Incumbent(core.graph(), core.restrict(best));
    coreSolver.improve(ofCore, length, random, budget);
    core.overwrite(best, ofCore.vertices());
    incumbent.absorb(best);
  }
}
