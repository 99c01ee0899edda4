package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.SplitMix;
import dev.bellows.core.internal.settings.Objective;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Local cycles. While many succeed they run one after another; once most fail they run in batches
 * on all threads. Neither choice looks at the clock or the number of threads, so neither changes
 * the kernel.
 */
final class LocalStrategy implements Strategy {
  /** Attempts per vertex between sweeps. The gap doubles, up to a limit, when one finds nothing. */
  private static final int MIN_SWEEP_GAP = 8;

  private static final int MAX_SWEEP_GAP = 128;

  /** Attempts per vertex without one expansion, after which none is taken to apply anywhere. */
  private static final int MAX_IDLE_ATTEMPTS = 64;

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final BooleanSupplier pulse;
  private final WholeGraphPasses passes;
  private final LocalCycle cycle;
  private final SpotQueue spots;
  private final Replicas replicas;
  private final SplitMix seeds;
  private final Pacing pacing = new Pacing();
  private final SparingStages prices;
  private boolean started;
  private int sweepGap = MIN_SWEEP_GAP;
  private long attemptsSinceSweep;
  private long idleAttempts;
  private int roundSize;

  /** What is left of the round: attempts to make in turn, or else a batch. */
  private int turnsLeft;

  private @Nullable Batch batch;
  private int cycles;
  private int successes;

  LocalStrategy(RuleRunner runner, BooleanSupplier pulse) {
    this.runner = runner;
    this.graph = runner.graph();
    this.pulse = pulse;
    this.passes = new WholeGraphPasses(runner, pulse);
    this.prices = new SparingStages(graph, runner.settings());
    this.cycle = new LocalCycle(runner);
    this.spots = new SpotQueue(graph);
    this.replicas = new Replicas(runner.context(), runner.settings());
    this.seeds = new SplitMix(runner.settings().seed());
  }

  @Override
  public void reduceFirst() {
    runner.setPrice(prices.current());
    passes.reduceFirst();
  }

  @Override
  public boolean sparesInVain() {
    return prices.isSparing()
        && runner.settings().objective() == Objective.VERTICES
        && passes.shrinksAtAnyPrice();
  }

  @Override
  public long cycle(long maxCycles, long stride) {
    if (!isWithinRound()) {
      if (idleAttempts > (long) MAX_IDLE_ATTEMPTS * (graph.vertexCount() + Pacing.MIN_ROUND)) {
        return -1;
      }
      beginRound(maxCycles);
    }
    int before = cycles;
    if (batch != null) {
      runBatch(batch, stride);
    } else {
      runInTurn(stride);
    }
    if (!isWithinRound()) {
      endRound();
    }
    return (long) cycles - before;
  }

  @Override
  public boolean isWithinRound() {
    return batch != null || turnsLeft > 0;
  }

  private void beginRound(long maxCycles) {
    maintain();
    roundSize = (int) Math.min(pacing.roundSize(graph.vertexCount()), maxCycles);
    cycles = 0;
    successes = 0;
    if (pacing.batched()) {
      batch = new Batch(roundSize, pacing.share(graph.vertexCount()));
      for (int spot; batch.size < roundSize && (spot = spots.poll()) >= 0; ) {
        batch.add(spot, spots.level(spot), seeds.nextLong());
      }
    } else {
      turnsLeft = roundSize;
    }
  }

  private void endRound() {
    attemptsSinceSweep += roundSize;
    idleAttempts = cycles + successes == 0 ? idleAttempts + roundSize : 0;
    pacing.record(roundSize, cycles, successes);
    if (prices.record(roundSize, graph.vertexCount())) {
      raisePrice();
    }
  }

  @Override
  public void finish() {
    if (prices.skipToLast()) {
      raisePrice();
    }
  }

  /** What was too costly before may now pay anywhere. */
  private void raisePrice() {
    long before = runner.price();
    runner.setPrice(prices.current());
    if (runner.price() > before) {
      passes.reduceAll();
      replicas.invalidate();
      resetSpots();
    }
  }

  private void resetSpots() {
    for (int v : WorkGraphs.livingVertices(graph)) {
      spots.put(v, 0);
    }
  }

  /** Work on the whole graph, spaced so that it adds a constant to the cost of an attempt. */
  private void maintain() {
    if (!started) {
      started = true;
      WorkGraphs.compact(graph);
      resetSpots();
    }
    if (attemptsSinceSweep > (long) sweepGap * graph.vertexCount()) {
      attemptsSinceSweep = 0;
      long version = graph.version();
      spots.reset(passes.sweep());
      if (graph.version() == version) {
        sweepGap = Math.min(2 * sweepGap, MAX_SWEEP_GAP);
      } else {
        replicas.invalidate();
      }
    }
    if (graph.idLimit() > 2 * graph.vertexCount() + Pacing.MAX_ROUND) {
      spots.renumber(WorkGraphs.compact(graph));
      replicas.invalidate();
    }
  }

  private void runInTurn(long stride) {
    long before = graph.work();
    for (; turnsLeft > 0 && graph.vertexCount() > 0 && !pulse.getAsBoolean(); turnsLeft--) {
      if (graph.work() - before >= stride) {
        return;
      }
      int spot = spots.poll();
      LocalCycle.Outcome outcome = cycle.attempt(spot, spots.level(spot), seeds.nextLong());
      settle(spot, outcome);
      if (outcome.improved()) {
        runner.keep();
        replicas.follow(runner.script());
        spots.reset(cycle.changed());
      }
    }
    turnsLeft = 0;
  }

  private void runBatch(Batch open, long stride) {
    replicas.run(open, cycle, stride, pulse);
    if (open.isDone() || pulse.getAsBoolean()) {
      batch = null;
      settle(open);
    }
  }

  private void settle(Batch done) {
    for (int i = 0; i < done.size; i++) {
      LocalCycle.Outcome outcome = done.outcomes[i];
      if (outcome == null) {
        spots.put(done.spots[i], done.levels[i]);
      } else {
        settle(done.spots[i], outcome);
      }
    }
    for (Script script : done.scripts) {
      if (script != null && cycle.replay(script)) {
        replicas.follow(script);
        spots.reset(graph.touched());
      }
    }
  }

  private void settle(int spot, LocalCycle.Outcome outcome) {
    cycles += outcome.expanded() ? 1 : 0;
    successes += outcome.improved() ? 1 : 0;
    spots.put(spot, spots.level(spot) + 1);
  }

  @Override
  public void useThreads(int count) {
    replicas.useThreads(count);
  }

  @Override
  public long workElsewhere() {
    return replicas.work();
  }

  @Override
  public void addTallies(Tally total) {
    total.add(replicas.tally());
  }

  @Override
  public void close() {
    replicas.close();
  }
}
