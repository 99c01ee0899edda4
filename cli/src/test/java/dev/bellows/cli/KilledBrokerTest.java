package dev.bellows.cli;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.assertSolves;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.enqueue;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.mesh;

import dev.bellows.bench.internal.soak.Fleet;
import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.KernelChecks;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.ControlAction;
import dev.bellows.solvers.ExternalSolvers;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class KilledBrokerTest {
  private static final String JOB = "job";
  private static final Graph MESH = mesh(100);

  @Test
  void jobsThatRunAndJobsThatWaitOutlastAKilledBroker(@TempDir Path folder) throws Exception {
    try (Fleet fleet = new Fleet(folder);
        Bus bus = fleet.connect();
        Worker reducer = ReducerWorker.start(bus);
        Worker bridge = SolverBridge.start(bus, ExternalSolvers.none())) {
      enqueue(bus, 0, JOB, MESH, endless().setSnapshotIntervalMillis(50L).setSolveTimeMillis(0L));
      enqueue(bus, 0, "waiting", PATH, endless());
      first(bus, Topic.SNAPSHOTS, JOB);

      fleet.restartCluster();
      new JobClient(bus).order(JOB, ControlAction.FINISH);

      assertSolves(bus, MESH, finalSolution(bus, JOB));
      assertSolves(bus, PATH, finalSolution(bus, "waiting"));
      KernelChecks.assertSound(bus, JOB);
      reducer.requireAlive();
      bridge.requireAlive();
    }
  }
}
