package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.awaitState;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.enqueue;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.liveKeys;
import static dev.bellows.messaging.testing.Fixtures.mesh;
import static dev.bellows.messaging.testing.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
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
    finalSolution(bus, "solved");
    first(bus, Topic.KERNELS, "live");
    first(bus, Topic.FAILURES, "failed");
    Retention.sweep(bus, null);
    Retention.sweep(bus, Duration.ofHours(1));
    assertThat(jobsIn(bus, Topic.CHUNKS)).hasSize(5);
    long cutoff = System.currentTimeMillis();
    enqueue(bus, 0, "recent", graph, quick);
    new Payloads(bus, "uploading").write(graph);
    finalSolution(bus, "recent");

    Retention.deleteEndedBefore(bus, cutoff);
    Retention.deleteOrphansBefore(bus, cutoff);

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

  @Test
  void jobsAreKeptWhateverProgressKeepsAndGoOnlyUnderTheirOwnSetting() throws Exception {
    Bus bus = test.connect(1);
    JobClient client = test.own(new JobClient(bus));
    test.own(ReducerWorker.start(bus));
    ConfigResource progress =
        new ConfigResource(ConfigResource.Type.TOPIC, bus.name(Topic.PROGRESS));
    bus.await(
        test.admin()
            .incrementalAlterConfigs(
                Map.of(
                    progress,
                    List.of(
                        new AlterConfigOp(
                            new ConfigEntry("retention.ms", "1"), AlterConfigOp.OpType.SET))))
            .all());
    client.submitNew("job", "path", PATH, endless().setSolveMode(SolveMode.KERNEL_ONLY).build());
    awaitState(client, "job", JobState.DONE);
    Retention.sweep(bus, null);
    assertThat(client.status("job")).isPresent();
    test.own(SolverBridge.start(bus, ExternalSolvers.none(), Duration.ofMillis(1)));
    eventually(() -> client.status("job"), Optional::isEmpty);
  }

  @Test
  void aDeletedJobLeavesNothingAndItsIdStartsAfreshHoweverItHadEnded() throws Exception {
    Bus bus = test.connect(2);
    JobClient client = test.own(new JobClient(bus));
    JobSettings quick = endless().setMaxCycles(0L).setSolveTimeMillis(0L).build();
    GraphFile large = GraphFile.of(mesh(60));
    client.submit("queued", "old", large, quick);
    assertThatThrownBy(() -> client.delete(List.of(client.status("queued").orElseThrow())))
        .hasMessageContaining("cancel it first");
    client.delete(
        client.orderUnlessEnded(
            List.of(client.status("queued").orElseThrow()), ControlAction.CANCEL));
    test.own(ReducerWorker.start(bus));
    test.own(SolverBridge.start(bus, ExternalSolvers.none()));
    client.submit("done", "old", large, quick);
    client.submit("failed", "old", large, endless().setPreset("nonesuch").build());
    awaitState(client, "done", JobState.DONE);
    first(bus, Topic.FAILURES, "failed");
    client.submit("running", "old", large, endless().setSnapshotIntervalMillis(0L).build());
    first(bus, Topic.SNAPSHOTS, "running");
    client.order("running", ControlAction.CANCEL);
    first(bus, Topic.FAILURES, "running");
    Indexer.index(bus, 1);
    for (JobStatus status : Fixtures.jobs(client)) {
      client.delete(List.of(status));
    }
    assertThat(Fixtures.jobs(client)).isEmpty();
    assertThat(read(bus, Topic.PROGRESS, "queued")).isEmpty();
    for (Topic<?> topic :
        List.of(
            Topic.GRAPHS,
            Topic.CHUNKS,
            Topic.SNAPSHOTS,
            Topic.KERNELS,
            Topic.SOLUTIONS,
            Topic.CONTROL,
            Topic.FAILURES)) {
      assertThat(jobsIn(bus, topic)).as(topic.name()).isEmpty();
    }
    JobClient later = test.own(new JobClient(bus));
    for (String job : List.of("queued", "done", "failed", "running")) {
      assertThat(later.submit(job, "new", GraphFile.of(PATH), quick).created()).as(job).isTrue();
      JobStatus status =
          eventually(() -> later.status(job).orElseThrow(), now -> now.state().ended());
      assertThat(status.keys()).as(job).containsEntry("weight", BigDecimal.valueOf(9));
    }
  }

  private static List<String> jobsIn(Bus bus, Topic<?> topic) throws IOException {
    return liveKeys(bus, topic).stream().map(key -> key.split("/", -1)[0]).distinct().toList();
  }
}
