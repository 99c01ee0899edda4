package dev.bellows.reducer.internal;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.awaitNoBacklog;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.enqueue;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.liveKeys;
import static dev.bellows.messaging.testing.Fixtures.mesh;
import static dev.bellows.messaging.testing.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.embedded.internal.EmbeddedRegistry;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.MisconfiguredException;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.KernelChecks;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Resumed jobs, duplicates and outages. */
@ExtendWith(TestCluster.class)
@Timeout(180)
class RecoveryTest {
  private static final String JOB = "job";
  private static final Graph MESH = mesh(100);

  @RegisterExtension final Resources test = new Resources();

  @Test
  void aResumedJobHasOnlyTheTimeAndTheCyclesThatAreLeft() throws IOException {
    Bus bus = test.connect(1);
    enqueue(bus, 0, "time", MESH, endless());
    enqueue(bus, 0, "cycles", MESH, endless().setMaxCycles(1_000_000_000L));
    publishSnapshot(bus, "time", 1_800_000 - 200, 0);
    publishSnapshot(bus, "cycles", 0, 1_000_000_000L - 10);

    test.own(ReducerWorker.start(bus));

    assertThat(first(bus, Topic.KERNELS, "time").getReduction().getStopReason())
        .isEqualTo("TIME_LIMIT");
    assertThat(first(bus, Topic.KERNELS, "cycles").getReduction().getCycles())
        .isEqualTo(1_000_000_000L);
    KernelChecks.assertSound(bus, "time");
  }

  @Test
  void aJobWhoseSnapshotIsDamagedStartsAgain() throws IOException {
    Bus bus = test.connect(1);
    enqueue(bus, 0, JOB, MESH, endless().setMaxCycles(0L));
    KernelRecord whole = publishSnapshot(bus, JOB, 0, 0);
    ChunkRange damaged =
        ChunkRange.newBuilder(whole.getGraph().getChunks()).setChecksum("00000000").build();
    GraphData graph = GraphData.newBuilder(whole.getGraph()).setChunks(damaged).build();
    bus.publish(Topic.SNAPSHOTS, JOB, KernelRecord.newBuilder(whole).setGraph(graph).build());

    test.own(ReducerWorker.start(bus));

    assertThat(Kernels.read(bus, first(bus, Topic.KERNELS, JOB)).original()).isEqualTo(MESH);
  }

  @Test
  void aWorkerThatHasBeenOvertakenPublishesNothingWorse() throws IOException {
    Bus bus = test.connect(1);
    Map<String, Boolean> noRules =
        ReducerOptions.ruleNames().stream()
            .collect(Collectors.toMap(rule -> rule, rule -> rule.startsWith("backward")));
    enqueue(bus, 0, JOB, MESH, endless().setRules(noRules).setSnapshotIntervalMillis(0L));
    test.own(ReducerWorker.start(bus));
    first(bus, Topic.SNAPSHOTS, JOB);

    KernelRecord better = publishSnapshot(bus, JOB, 0, 0);
    new JobClient(bus).order(JOB, ControlAction.FINISH);

    assertThat(first(bus, Topic.KERNELS, JOB).getGraph().getVertices())
        .isEqualTo(better.getGraph().getVertices())
        .isLessThan(MESH.vertexCount());
    KernelChecks.assertSound(bus, JOB);
  }

  @Test
  void twoWorkersOnOneJobLeaveTheBestLastAndALateDuplicateAddsNothing() throws IOException {
    Bus bus = test.connect(2);
    Worker one = test.own(ReducerWorker.start(bus));
    test.own(ReducerWorker.start(bus));
    for (int partition = 0; partition < 2; partition++) {
      enqueue(
          bus,
          partition,
          JOB,
          MESH,
          endless().setSeed("" + partition).setSnapshotIntervalMillis(0L));
    }
    eventually(
        () ->
            read(bus, Topic.PROGRESS, JOB).stream()
                .filter(event -> event.getSequence() == 6)
                .count(),
        workers -> workers == 2);
    new JobClient(bus).order(JOB, ControlAction.FINISH);
    awaitNoBacklog(bus, Topic.GRAPHS);
    KernelChecks.assertSound(bus, JOB);
    List<KernelRecord> kernels = read(bus, Topic.KERNELS, JOB);

    enqueue(bus, 0, JOB, MESH, endless());
    awaitNoBacklog(bus, Topic.GRAPHS);

    assertThat(read(bus, Topic.KERNELS, JOB)).hasSameSizeAs(kernels);
    one.requireAlive();
  }

  @Test
  void aJobWaitsForAnAbsentRegistryWithoutBeingBlamed() throws IOException {
    Connection direct = TestCluster.isolated(1, Map.of());
    Bus bus = test.own(Bus.connect(direct));
    HttpServer relay = relayToRegistry(0);
    int port = relay.getAddress().getPort();
    Worker reducer = test.own(ReducerWorker.start(connect(direct, "http://127.0.0.1:" + port)));
    relay.stop(0);
    enqueue(bus, 0, JOB, PATH, endless());
    assertThat(eventually(reducer::fault, Objects::nonNull))
        .contains("cannot reach the schema registry");
    HttpServer back = relayToRegistry(port);
    test.own(() -> back.stop(0));
    assertThat(first(bus, Topic.KERNELS, JOB).getReduction().getOffset()).isEqualTo(9);
    assertThat(read(bus, Topic.DEAD_LETTERS, JOB)).isEmpty();
    assertThat(reducer.fault()).isNull();
  }

  @Test
  void aWorkerWithTheWrongRegistryFailsNoJobAndSaysWhy() throws IOException {
    Connection direct = TestCluster.isolated(1, Map.of());
    Bus bus = test.own(Bus.connect(direct));
    // With no jobs yet, nothing shows at the start. It then fills its registry with other ids.
    Worker early =
        test.own(ReducerWorker.start(connect(direct, test.own(EmbeddedRegistry.start(0)).url())));
    List<String> jobs = List.of("a", "b", "c");
    for (String job : jobs) {
      enqueue(bus, 0, job, PATH, endless());
    }
    assertThat(eventually(early::fault, Objects::nonNull)).contains("check registry-url");
    Bus empty = connect(direct, test.own(EmbeddedRegistry.start(0)).url());
    assertThatThrownBy(() -> ReducerWorker.start(empty))
        .isInstanceOf(MisconfiguredException.class)
        .hasMessageContainingAll("not the one", "not found");
    test.own(ReducerWorker.start(bus));
    for (String job : jobs) {
      assertThat(first(bus, Topic.KERNELS, job).getAttempt()).isOne();
    }
    assertThat(liveKeys(bus, Topic.DEAD_LETTERS)).isEmpty();
  }

  @Test
  void aFailedJobStaysFailedWhenOffsetsLeasesAndItsDeadLetterAreGone() throws IOException {
    Bus bus = test.connect(1);
    Admin admin = test.admin();
    // As release 0.1.0 leaves a failed job: with a letter alone.
    enqueue(bus, 0, "old", PATH, endless());
    bus.publish(
        Topic.DEAD_LETTERS,
        "old",
        new DeadLetter(
            "old", "no heap", true, false, bus.name(Topic.GRAPHS), 0, 0L, null, "w", 1, 1L));
    enqueue(bus, 0, JOB, PATH, endless().setPreset("nonesuch"));
    try (Worker unused = ReducerWorker.start(bus)) {
      awaitNoBacklog(bus, Topic.GRAPHS);
    }
    Indexer.index(bus, 1);
    bus.await(admin.deleteConsumerGroups(List.of(bus.group(Topic.GRAPHS))).all());
    for (Topic<?> topic : List.of(Topic.DEAD_LETTERS, Topic.GRAPHS.leases())) {
      bus.await(
          admin
              .deleteRecords(
                  Map.of(new TopicPartition(bus.name(topic), 0), RecordsToDelete.beforeOffset(-1)))
              .all());
    }
    test.own(ReducerWorker.start(bus));
    awaitNoBacklog(bus, Topic.GRAPHS);
    assertThat(liveKeys(bus, Topic.KERNELS)).isEmpty();
    assertThat(liveKeys(bus, Topic.DEAD_LETTERS)).isEmpty();
    assertThat(Fixtures.jobs(test.own(new JobClient(bus))))
        .extracting(JobStatus::state)
        .containsExactly(JobState.FAILED, JobState.FAILED);
  }

  private Bus connect(Connection cluster, String registryUrl) throws IOException {
    return test.own(
        Bus.connect(
            new Connection(
                cluster.bootstrapServers(), registryUrl, cluster.topicPrefix(), 1, Map.of())));
  }

  /** Publishes the first reduction of the mesh, as a worker that is gone might have. */
  private static KernelRecord publishSnapshot(Bus bus, String job, long elapsedMillis, long cycles)
      throws IOException {
    Kernel kernel = Reducer.reduce(MESH, ReducerOptions.defaults().withMaxCycles(0)).kernel();
    Graph graph = kernel.graph();
    Payloads payloads = new Payloads(bus, job);
    ByteArrayOutputStream trace = new ByteArrayOutputStream();
    kernel.trace().writeTo(trace);
    ReductionState state =
        new ReductionState(
            graph.vertexCount(),
            graph.edgeCount(),
            kernel.offset(),
            cycles,
            1,
            elapsedMillis,
            List.of(),
            null);
    KernelRecord record =
        new KernelRecord(
            job,
            "other",
            payloads.write(graph),
            state,
            List.of(payloads.write(trace.toByteArray())),
            first(bus, Topic.GRAPHS, job),
            "other",
            1,
            0L);
    bus.publish(Topic.SNAPSHOTS, job, record);
    return record;
  }

  /** Returns a way to the shared registry that a test can close. */
  private static HttpServer relayToRegistry(int port) throws IOException {
    HttpClient client = HttpClient.newHttpClient();
    HttpServer relay =
        HttpServer.create(new InetSocketAddress(InetAddress.getAllByName("127.0.0.1")[0], port), 0);
    relay.createContext(
        "/",
        exchange -> {
          try (exchange) {
            HttpRequest request =
                HttpRequest.newBuilder(
                        URI.create(TestCluster.registryUrl() + exchange.getRequestURI()))
                    .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                    .method(
                        exchange.getRequestMethod(),
                        HttpRequest.BodyPublishers.ofByteArray(
                            exchange.getRequestBody().readAllBytes()))
                    .build();
            HttpResponse<byte[]> response =
                client.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
            exchange.sendResponseHeaders(response.statusCode(), response.body().length);
            exchange.getResponseBody().write(response.body());
          }
        });
    relay.start();
    return relay;
  }
}
