package dev.bellows.messaging.internal.snapshot;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** Counts the work of a reducer while it is being done. For one thread at a time. */
public final class ReducerMeters {
  private final Counter cycles;
  private final Counter removed;
  private long cyclesCounted;
  private int verticesLeft;

  public ReducerMeters(MeterRegistry meters) {
    cycles =
        Counter.builder("bellows.reducer.cycles")
            .description("Cycles run, kept or not")
            .register(meters);
    removed =
        Counter.builder("bellows.reducer.vertices.removed")
            .description("Vertices by which graphs have shrunk")
            .register(meters);
  }

  /** Starts on a graph of this size. */
  public void begin(int vertices) {
    cyclesCounted = 0;
    verticesLeft = vertices;
  }

  /** Takes the totals since {@link #begin}. */
  public void reached(int vertices, long cyclesSoFar) {
    cycles.increment((double) (cyclesSoFar - cyclesCounted));
    removed.increment(verticesLeft - vertices);
    cyclesCounted = cyclesSoFar;
    verticesLeft = vertices;
  }
}
