package dev.bellows.core;

import java.time.Duration;
import java.util.List;

/** What becomes of a graph that is not expanded: the rules need its edges. */
final class UnreducedProgress implements Progress {
  private final Kernel kernel;

  UnreducedProgress(Graph original) {
    kernel = Kernel.unreduced(original);
  }

  StopReason stopReason() {
    return vertices() == 0 ? StopReason.EMPTY : StopReason.STALLED;
  }

  @Override
  public Phase phase() {
    return Phase.FIRST_REDUCTION;
  }

  @Override
  public int vertices() {
    return kernel.graph().vertexCount();
  }

  @Override
  public long edges() {
    return kernel.graph().edgeCount();
  }

  @Override
  public long offset() {
    return 0;
  }

  @Override
  public long cycles() {
    return 0;
  }

  @Override
  public Duration elapsed() {
    return Duration.ZERO;
  }

  @Override
  public List<RuleStatistics> ruleStatistics() {
    return List.of();
  }

  @Override
  public Kernel snapshot() {
    return kernel;
  }
}
