package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.util.Map;

/** A reducer and a bridge on topics of their own. */
record TestPipeline(Bus bus, Worker reducer, Worker bridge) implements AutoCloseable {
  static TestPipeline start(ExternalSolvers solvers) throws IOException {
    Bus bus = Bus.connect(TestCluster.isolated(1, Map.of()));
    return new TestPipeline(bus, ReducerWorker.start(bus), SolverBridge.start(bus, solvers));
  }

  @Override
  public void close() {
    reducer.close();
    bridge.close();
    bus.close();
  }
}
