package dev.bellows.core.internal.engine;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.SplitMix;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.settings.Settings;
import dev.bellows.core.internal.trace.LiftLog;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.BooleanSupplier;

/**
 * The reducer's journalled graph as a search sees it: decide vertices, reduce around them, and go
 * back at the cost of what that touched. It is the one class here that {@code solvers} may use.
 */
public final class BranchingGraph {
  /** The moves of these levels need no luck, so each is worth one attempt at a spot. */
  private static final int CYCLE_LEVELS = 2;

  /** The graph at one moment, with its vertices numbered from 0. */
  public static final class Snapshot {
    private final Graph graph;
    private final int[] ids;
    private final LiftLog log;

    private Snapshot(Graph graph, int[] ids, LiftLog log) {
      this.graph = graph;
      this.ids = ids;
      this.log = log;
    }

    public Graph graph() {
      return graph;
    }

    public long offset() {
      return log.offset();
    }

    /** Returns the id by which {@link #include} and {@link #exclude} know the vertex. */
    public int id(int v) {
      return ids[v];
    }

    /**
     * Returns a set of the input that weighs at least the offset more. This holds until the search
     * goes back beyond the snapshot, or for ever if that is {@link #detached}.
     */
    public BitSet lift(BitSet set) {
      return log.lift(set, RuleId::liftOf);
    }

    public Snapshot detached() {
      return new Snapshot(graph, ids, log.copy());
    }
  }

  private final int inputVertices;
  private final WorkGraph graph;
  private final RuleRunner runner;
  private final DecreasingPhase decreasing;
  private final LocalCycle cycle;
  private final BooleanSupplier stopped;
  private final Deque<WorkGraph.Checkpoint> checkpoints = new ArrayDeque<>();
  private final SplitMix seeds;

  /**
   * Loads a graph.
   *
   * @param stopped cuts reducing short, which leaves a larger graph but never a wrong one
   */
  public BranchingGraph(Graph input, long seed, BooleanSupplier stopped) {
    this.inputVertices = input.vertexCount();
    this.graph = WorkGraphs.load(input);
    this.stopped = stopped;
    long meanWeight = input.totalWeight() / Math.max(1, graph.vertexCount());
    this.runner = new RuleRunner(graph, Settings.defaults(seed), meanWeight, stopped);
    this.decreasing = new DecreasingPhase(runner, Tiers.local(runner), 0);
    this.cycle = new LocalCycle(runner);
    this.seeds = new SplitMix(seed);
    graph.holdJournal();
  }

  /** Returns the work so far, loading and snapshots included, in billionths of a unit. */
  public long work() {
    return graph.work();
  }

  /** Notes the state, for {@link #pop}. */
  public void push() {
    checkpoints.push(graph.checkpoint());
  }

  /** Goes back to the state of the last {@link #push}, and forgets it. */
  public void pop() {
    graph.rollBack(checkpoints.pop());
  }

  /** Puts a vertex into the set. */
  public void include(int id) {
    graph.stepVertex(id);
    graph.endStep(RuleId.NEIGHBORHOOD_REMOVAL.code());
    graph.addToOffset(graph.weight(id));
    graph.removeClosedNeighborhood(id);
  }

  /** Removes a vertex, unless it is gone already. */
  public void exclude(int id) {
    if (graph.alive(id)) {
      graph.removeVertex(id);
    }
  }

  /**
   * Applies the forward rules around what has changed.
   *
   * @param cycles whether to go on with cycles there, for as long as they succeed
   */
  public void reduce(boolean cycles) {
    decreasing.changed().clear();
    decreasing.run(Long.MAX_VALUE, stopped);
    if (cycles) {
      runCycles();
    }
  }

  private void runCycles() {
    SpotQueue spots = new SpotQueue(graph);
    spots.reset(decreasing.changed());
    for (int spot = spots.poll(); spot >= 0 && !stopped.getAsBoolean(); spot = spots.poll()) {
      int level = spots.level(spot);
      if (level + 1 < CYCLE_LEVELS) {
        spots.put(spot, level + 1);
      }
      if (cycle.attempt(spot, level, seeds.nextLong()).improved()) {
        runner.keep();
        spots.reset(cycle.changed());
      }
    }
    graph.forgetTouched();
  }

  public Snapshot snapshot() {
    graph.chargePass();
    return new Snapshot(
        WorkGraphs.export(graph, Graph::ofAdjacency),
        WorkGraphs.livingVertices(graph),
        WorkGraphs.exportSteps(graph, inputVertices));
  }
}
