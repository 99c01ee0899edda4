package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.awaitNoBacklog;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.job.JobAnswer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The records of a deleted job come late, as from a worker that was paused, under a reused id. */
@ExtendWith(TestCluster.class)
@Timeout(180)
class ReusedIdTest {
  private static final String JOB = "job";

  /** Its optimum is 7, and the path's is 9. */
  private static final Graph LIGHT = Graph.builder().addVertices(3, 7).addEdge(0, 1).build();

  @RegisterExtension final Resources test = new Resources();
  private Bus bus;
  private JobClient client;
  private KernelRecord oldKernel;
  private SolutionRecord oldSolution;

  @BeforeEach
  void connect() throws IOException {
    bus = test.connect(1);
    client = test.own(new JobClient(bus));
  }

  private void submit(Graph graph) throws IOException {
    assertThat(client.submit(JOB, "graph", GraphFile.of(graph), endless().build()).created())
        .isTrue();
  }

  private void solveAndDelete(Graph graph) throws IOException {
    submit(graph);
    workOff();
    oldKernel = first(bus, Topic.KERNELS, JOB);
    oldSolution = finalSolution(bus, JOB);
    client.delete(List.of(client.status(JOB).orElseThrow()));
  }

  private void workOff() throws IOException {
    try (var unused = ReducerWorker.start(bus);
        var bridge = SolverBridge.start(bus, ExternalSolvers.none())) {
      eventually(() -> Fixtures.state(client, JOB), JobState::ended);
      awaitNoBacklog(bus, Topic.GRAPHS);
      awaitNoBacklog(bus, Topic.KERNELS);
      bridge.requireAlive();
    }
  }

  private void assertSolved(long optimum) throws IOException {
    JobStatus status = client.status(JOB).orElseThrow();
    assertThat(status.keys()).containsEntry("state", "done").containsEntry("optimal", true);
    assertThat(status.solution().getWeight()).isEqualTo(optimum);
    JobAnswer answer = client.answer(status);
    assertThat(answer.graph().graph().weightOf(answer.set())).isEqualTo(optimum);
    assertThat(client.kernel(JOB).kernel().offset()).isEqualTo(optimum);
  }

  @Test
  void aLateKernelGivesTheNewJobNoProof() throws IOException {
    solveAndDelete(LIGHT);
    submit(PATH);
    bus.publish(Topic.KERNELS, JOB, oldKernel);
    assertThat(Fixtures.state(client, JOB)).isEqualTo(JobState.QUEUED);

    workOff();

    assertSolved(9);
  }

  @Test
  void lateRecordsChangeNothingOfAFinishedJob() throws IOException {
    solveAndDelete(PATH);
    submit(LIGHT);
    workOff();

    bus.publish(Topic.KERNELS, JOB, oldKernel);
    bus.publish(
        Topic.SOLUTIONS,
        JOB,
        SolutionRecord.newBuilder(oldSolution).setTimestamp(System.currentTimeMillis()).build());

    assertSolved(7);
  }

  @Test
  void anOrderOrADeletionThatWasMeantForTheOldJobSparesTheNewOne() throws IOException {
    submit(PATH);
    JobStatus waiting = client.status(JOB).orElseThrow();
    List<JobStatus> cancelled = client.orderUnlessEnded(List.of(waiting), ControlAction.CANCEL);
    client.delete(cancelled);
    submit(LIGHT);

    client.orderUnlessEnded(List.of(waiting), ControlAction.CANCEL);
    client.delete(cancelled);

    assertThat(client.status(JOB)).map(JobStatus::state).contains(JobState.QUEUED);
    workOff();
    assertSolved(7);
  }
}
