package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.enqueue;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.liveKeys;
import static dev.bellows.messaging.testing.Fixtures.mesh;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
@Timeout(180)
class RetentionTest {
  @RegisterExtension final Resources test = new Resources();

  @Test
  void aSweepRemovesEndedJobsAndOrphanedChunksButNoLiveJob() throws Exception {
    Bus bus = test.connect(1);
    Graph graph = mesh(60);
    Worker reducer = test.own(ReducerWorker.start(bus));
    test.own(SolverBridge.start(bus, ExternalSolvers.none()));
    JobSettings.Builder quick = endless().setMaxCycles(0L).setSolveTimeMillis(0L);
    enqueue(bus, 0, "solved", graph, quick);
    enqueue(bus, 0, "failed", graph, endless().setPreset("nonesuch"));
    enqueue(
        bus, 0, "reduced", graph, endless().setMaxCycles(0L).setSolveMode(SolveMode.KERNEL_ONLY));
    enqueue(
        bus, 0, "live", graph, endless().setMaxCycles(0L).setSolveMode(SolveMode.EXTERNAL_ONLY));
    new Payloads(bus, "orphan").write(graph);
    first(bus, Topic.SOLUTIONS, "solved");
    first(bus, Topic.KERNELS, "live");
    Retention.expired(bus);
    assertThat(jobsIn(bus, Topic.CHUNKS)).hasSize(5);
    long cutoff = System.currentTimeMillis();
    enqueue(bus, 0, "recent", graph, quick);
    new Payloads(bus, "uploading").write(graph);
    first(bus, Topic.SOLUTIONS, "recent");

    Retention.endedBefore(bus, cutoff);

    assertThat(jobsIn(bus, Topic.GRAPHS)).containsOnly("live", "recent");
    assertThat(jobsIn(bus, Topic.KERNELS)).containsOnly("live", "recent");
    assertThat(jobsIn(bus, Topic.SOLUTIONS)).containsOnly("recent");
    assertThat(jobsIn(bus, Topic.CHUNKS)).containsOnly("live", "recent", "uploading");
    // The deletions are no jobs, and the id is free again.
    enqueue(bus, 0, "solved", PATH, quick);
    first(bus, Topic.SOLUTIONS, "solved", solution -> solution.getWeight() == 9);
    assertThat(jobsIn(bus, Topic.DEAD_LETTERS)).containsOnly("failed");
    reducer.requireAlive();
  }

  private static List<String> jobsIn(Bus bus, Topic<?> topic) throws IOException {
    return liveKeys(bus, topic).stream().map(key -> key.split("/", -1)[0]).distinct().toList();
  }
}
