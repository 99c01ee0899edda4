package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.RuleId;
import dev.bellows.core.internal.rules.SplitMix;
import dev.bellows.core.internal.rules.Stage;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Local cycles. While many succeed they run one after another; once most fail they run in batches
 * on all threads. Neither choice looks at the clock or the number of threads, so neither changes
 * the kernel.
 */
final class LocalStrategy implements Strategy {
  private static final int MIN_BATCH = 32;
  private static final int MAX_BATCH = 512;
  private static final int VERTICES_PER_SPOT = 8;

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final BooleanSupplier pulse;
  private final LocalCycle cycle;
  private final SpotQueue spots;
  private final Replicas replicas;
  private final SplitMix seeds;
  private final DecreasingPhase local;
  private long attemptsSinceSweep;
  private long idleAttempts;
  private int sweepSpacing = 1;
  private int cyclesRun;
  private int improved;
  private boolean sequential = true;

  LocalStrategy(RuleRunner runner, BooleanSupplier pulse) {
    this.runner = runner;
    this.graph = runner.graph();
    this.pulse = pulse;
    this.cycle = new LocalCycle(runner);
    this.spots = new SpotQueue(graph);
    this.replicas = new Replicas(runner.context());
    this.seeds = new SplitMix(runner.context().settings().seed());
    this.local = new DecreasingPhase(runner, LocalCycle.tiers(runner), 0);
  }

  @Override
  public void reduceFirst() {
    DecreasingPhase cheap = new DecreasingPhase(runner, LocalCycle.tiers(runner).subList(0, 2), 0);
    cheap.queueAll();
    cheap.run(Long.MAX_VALUE, pulse);
    sweep();
    local.queueAll();
    local.run(Long.MAX_VALUE, pulse);
    sweep();
    WorkGraphs.compact(graph);
    for (int v = 0; v < graph.idLimit(); v++) {
      spots.put(v, 0);
    }
  }

  private void sweep() {
    local.changed().clear();
    graph.forgetTouched();
    for (RuleId rule : runner.rulesIn(Stage.GLOBAL)) {
      if (graph.vertexCount() > 0 && !pulse.getAsBoolean() && runner.apply(rule, 0)) {
        local.run(Long.MAX_VALUE, pulse);
      }
    }
  }

  @Override
  public long cycle(long maxCycles) {
    if (runner.rulesIn(Stage.EXPANSION).length == 0
        || idleAttempts > 64L * (graph.vertexCount() + MIN_BATCH)) {
      return -1;
    }
    maintain();
    int size = Math.max(MIN_BATCH, Math.min(MAX_BATCH, graph.vertexCount() / VERTICES_PER_SPOT));
    size = (int) Math.min(size, maxCycles);
    cyclesRun = 0;
    improved = 0;
    if (sequential) {
      runInTurn(size);
    } else {
      runBatch(size);
    }
    attemptsSinceSweep += size;
    idleAttempts = cyclesRun == 0 ? idleAttempts + size : 0;
    sequential = 4 * improved > cyclesRun;
    return cyclesRun;
  }

  private void maintain() {
    if (attemptsSinceSweep > 8L * sweepSpacing * graph.vertexCount()) {
      attemptsSinceSweep = 0;
      long version = graph.version();
      sweep();
      if (graph.version() == version) {
        sweepSpacing = Math.min(2 * sweepSpacing, 16);
      } else {
        spots.reset(local.changed());
        replicas.invalidate();
      }
    }
    if (graph.idLimit() > 2 * graph.vertexCount() + 1024) {
      spots.renumber(WorkGraphs.compact(graph));
      replicas.invalidate();
    }
  }

  private void runInTurn(int size) {
    for (int i = 0; i < size && graph.vertexCount() > 0 && !pulse.getAsBoolean(); i++) {
      int spot = spots.poll();
      int level = spots.level(spot);
      LocalCycle.Outcome outcome = cycle.attempt(spot, level, seeds.nextLong());
      settle(spot, level, outcome);
      if (outcome == LocalCycle.Outcome.IMPROVED) {
        runner.keep();
        replicas.follow(runner.script());
        spots.reset(cycle.changed());
      }
    }
  }

  private void runBatch(int size) {
    Batch batch = new Batch(size);
    while (batch.size < size) {
      int spot = spots.poll();
      if (spot < 0) {
        break;
      }
      batch.add(spot, spots.level(spot), seeds.nextLong());
    }
    replicas.run(batch, cycle, pulse);
    for (int i = 0; i < batch.size; i++) {
      settle(batch.spots[i], batch.levels[i], batch.outcomes[i]);
    }
    for (Script script : batch.scripts) {
      if (script != null && cycle.replay(script)) {
        replicas.follow(script);
        spots.reset(graph.touched());
      }
    }
  }

  private void settle(int spot, int level, LocalCycle.@Nullable Outcome outcome) {
    if (outcome == LocalCycle.Outcome.IMPROVED) {
      improved++;
      cyclesRun++;
      spots.put(spot, level);
    } else if (outcome == LocalCycle.Outcome.FAILED) {
      cyclesRun++;
      spots.put(spot, Math.max(level + 1, LocalCycle.RANDOM_LEVEL));
    } else {
      spots.put(spot, level + 1);
    }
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
