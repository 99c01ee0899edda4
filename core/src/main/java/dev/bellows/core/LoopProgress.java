package dev.bellows.core;

import dev.bellows.core.internal.engine.ReductionLoop;
import dev.bellows.core.internal.graph.ProofLog;
import dev.bellows.core.internal.graph.WorkGraphs;
import java.time.Duration;
import java.util.List;

/** The public view of a running engine. */
final class LoopProgress implements Progress {
  private final Graph original;
  private final ReductionLoop engine;

  LoopProgress(Graph original, ReductionLoop engine) {
    this.original = original;
    this.engine = engine;
  }

  @Override
  public Phase phase() {
    return engine.isCycling() ? Phase.CYCLES : Phase.FIRST_REDUCTION;
  }

  @Override
  public int vertices() {
    return engine.graph().vertexCount();
  }

  @Override
  public long edges() {
    return engine.graph().edgeCount();
  }

  @Override
  public long offset() {
    return engine.graph().offset();
  }

  @Override
  public long cycles() {
    return engine.cycles();
  }

  @Override
  public double work() {
    return engine.work() / 1e9;
  }

  @Override
  public Duration elapsed() {
    return engine.elapsed();
  }

  @Override
  public List<RuleStatistics> ruleStatistics() {
    return engine.ruleStatistics();
  }

  @Override
  public Kernel snapshot() {
    ProofLog proof = engine.graph().proof();
    return new Kernel(
        original,
        WorkGraphs.export(engine.graph(), Graph::new),
        new Trace(WorkGraphs.exportSteps(engine.graph(), original.vertexCount())),
        proof == null ? null : proof.view());
  }
}
