package dev.bellows.cli.internal.service;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.awaitState;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.liveKeys;
import static dev.bellows.messaging.testing.Fixtures.mesh;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.cli.Client;
import dev.bellows.cli.Outcome;
import dev.bellows.cli.Running;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.embedded.internal.EmbeddedCluster;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.kafka.TopicLayout;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.ByHand;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.LeaseRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.GroupType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.apache.kafka.common.quota.ClientQuotaFilter;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What operators do to a cluster while a fleet runs on it, and a slow way to it. */
@Timeout(180)
class OperatedClusterTest {
  @RegisterExtension final Resources test = new Resources();
  @TempDir static Path folder;
  private static EmbeddedCluster cluster;
  private static SlowLink link;
  private static Admin admin;

  @BeforeAll
  static void start() throws IOException {
    int port = Running.freePort();
    link = new SlowLink(port);
    cluster =
        EmbeddedCluster.open(
            folder.resolve("data"),
            port,
            0,
            Map.of(
                "advertised.listeners",
                "PLAINTEXT://" + link.address(),
                "auto.create.topics.enable",
                "true",
                "log.cleaner.backoff.ms",
                "100"));
    admin = Admin.create(Map.of("bootstrap.servers", link.address()));
  }

  @AfterAll
  static void stop() throws IOException {
    admin.close();
    cluster.close();
    link.close();
  }

  private static Connection connection(String prefix, Map<String, String> settings) {
    return new Connection(
        link.address(),
        cluster.registryUrl(),
        prefix,
        new TopicLayout(1, null, settings),
        Map.of());
  }

  @Test
  void oldAndNewJobsFinishWhenPartitionsAreAdded() throws Exception {
    Connection connection = connection("grown.", Map.of());
    Bus bus = test.own(Bus.connect(connection));
    JobClient client = test.own(new JobClient(bus));
    Running monitor = test.own(new Running(Client.of(connection), "monitor")).await("/ready", 200);
    test.own(ReducerWorker.start(bus));
    test.own(SolverBridge.start(bus, ExternalSolvers.none()));
    Graph mesh = mesh(60);
    JobSettings quick = endless().setMaxCycles(0L).setSolveTimeMillis(0L).build();
    List<String> jobs = new ArrayList<>(List.of("running"));
    client.submitNew(
        "running",
        "mesh",
        mesh,
        endless().setSnapshotIntervalMillis(0L).setSolveTimeMillis(0L).build());
    first(bus, Topic.SNAPSHOTS, "running");
    for (String job : List.of("a", "b", "c")) {
      client.submitNew(job, "mesh", mesh, quick);
      jobs.add(job);
    }
    monitor.await("/api/status/c", 200);
    Indexer.index(bus, 1);
    List<Topic<?>> growing = Topic.ALL.stream().filter(topic -> topic.partitions() == 0).toList();
    bus.await(
        admin
            .createPartitions(
                growing.stream()
                    .collect(Collectors.toMap(bus::name, topic -> NewPartitions.increaseTo(4))))
            .all());
    // First, since a new client keeps the count that it is told.
    eventually(() -> bus.partitionsNow(growing).size(), count -> count == 4 * growing.size());
    JobClient later = test.own(new JobClient(test.own(Bus.connect(connection))));
    assertThat(later.bus().partitions(Topic.CHUNKS)).hasSize(4);
    for (String job : List.of("d", "e", "f")) {
      later.submit(job, "mesh", GraphFile.of(mesh), quick);
      jobs.add(job);
    }
    assertThat(later.submit("a", "again", GraphFile.of(PATH), quick).created()).isFalse();
    later.order("running", ControlAction.FINISH);
    for (String job : jobs) {
      awaitState(client, job, JobState.DONE);
      assertThat(client.answer(client.status(job).orElseThrow()).graph().graph()).isEqualTo(mesh);
      eventually(
          () -> monitor.get("/api/status/" + job).body(),
          body -> body.contains("\"state\":\"done\""));
    }
    assertThat(liveKeys(bus, Topic.DEAD_LETTERS)).isEmpty();
    assertThat(monitor.get("/api/status?limit=2").headers().firstValue("Link")).isPresent();
    client.delete(List.of(client.status("a").orElseThrow()));
    assertThat(later.status("a")).isEmpty();
    monitor.await("/api/status/a", 404);
  }

  @Test
  void anIdIsFreeAgainForThoseWhoWereIdleUntilItsDeletionWasCompactedAway() throws Exception {
    Bus bus =
        test.own(
            Bus.connect(
                connection(
                    "idle.",
                    Map.of(
                        "min.compaction.lag.ms",
                        "0",
                        "delete.retention.ms",
                        "1",
                        "segment.ms",
                        "50",
                        "min.cleanable.dirty.ratio",
                        "0"))));
    JobClient idle = test.own(new JobClient(bus));
    JobClient other = test.own(new JobClient(bus));
    JobSettings settings = endless().setSolveMode(SolveMode.KERNEL_ONLY).build();
    test.own(ReducerWorker.start(bus));
    idle.submit("job", "old", GraphFile.of(PATH), settings);
    awaitState(idle, "job", JobState.DONE);
    other.delete(List.of(other.status("job").orElseThrow()));
    awaitCompactedAway(bus, Topic.GRAPHS, "job");
    awaitCompactedAway(bus, Topic.KERNELS, "job");
    assertThat(idle.status("job")).isEmpty();
    assertThat(
            idle.submit(
                    "job", "new", GraphFile.of(Graph.builder().addVertices(42).build()), settings)
                .created())
        .isTrue();
    awaitState(idle, "job", JobState.DONE);
    assertThat(idle.kernel("job").kernel().offset()).isEqualTo(42);
  }

  private static void awaitCompactedAway(Bus bus, Topic<?> topic, String key) {
    eventually(
        () -> {
          // Only closed segments are compacted, and only a record closes one.
          bus.await(bus.send(topic, 0, "filler", null));
          List<String> keys = new ArrayList<>();
          try (Tail tail = Tail.fromStart(bus, topic)) {
            tail.catchUp(record -> keys.add(record.key()));
          }
          return keys;
        },
        keys -> !keys.contains(key));
  }

  private static void awaitSetting(String topic, String name, String value) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    eventually(
        () -> admin.describeConfigs(List.of(resource)).all().get().get(resource).get(name).value(),
        value::equals);
  }

  @Test
  void aDeletedJobLeavesATopicThatWasMadeWithoutADeadlineForCompaction() throws Exception {
    // This ratio is never reached, like the default one where most jobs stay.
    ByHand.createTopic(
        admin,
        "freed.graphs",
        Map.of(
            "cleanup.policy", "compact",
            "min.cleanable.dirty.ratio", "1",
            "min.compaction.lag.ms", "0",
            "delete.retention.ms", "1"));
    Bus bus =
        test.own(Bus.connect(connection("freed.", Map.of("graphs:max.compaction.lag.ms", "50"))));
    SetupCheck.require(bus, Role.CLIENT);
    awaitSetting("freed.chunks", "max.compaction.lag.ms", "86400000");
    new JobClient(bus).submitNew("job", "path", PATH, endless().build());
    bus.await(bus.send(Topic.GRAPHS, 0, "job", null));
    awaitCompactedAway(bus, Topic.GRAPHS, "job");
  }

  /** Deletes a topic that the bus has written to, and waits until its producer has made it anew. */
  private static void loseToProducer(Bus bus, Topic<?> topic) throws Exception {
    bus.await(bus.send(topic, 0, "filler", null));
    ByHand.deleteTopics(admin, List.of(bus.name(topic)));
    eventually(
        () -> {
          bus.await(bus.send(topic, 0, "filler", null));
          return bus.topics().missing(List.of(topic));
        },
        List::isEmpty);
    awaitSetting(bus.name(topic), "cleanup.policy", "delete");
  }

  @Test
  void aTopicThatAProducerHasMadeAnewGetsItsSettingsBack() throws Exception {
    Connection connection = connection("anew.", Map.of());
    Bus bus = test.own(Bus.connect(connection));
    Client client = Client.of(connection);

    loseToProducer(bus, Topic.GRAPHS);
    new JobClient(bus).submitNew("job", "path", PATH, endless().build());
    awaitSetting("anew.graphs", "cleanup.policy", "compact");

    loseToProducer(bus, Topic.KERNELS);
    ByHand.deleteTopics(admin, List.of("anew.index"));
    SetupCheck.require(bus, Role.REDUCER);
    awaitSetting("anew.kernels", "cleanup.policy", "compact");
    awaitSetting("anew.kernels", "min.compaction.lag.ms", "3600000");
    awaitSetting("anew.index", "cleanup.policy", "compact");

    loseToProducer(bus, Topic.SOLUTIONS);
    Outcome found = client.run("doctor", "reader");
    assertThat(found.exitCode()).isEqualTo(1);
    assertThat(found.out()).contains("anew.solutions has cleanup.policy=delete");
    assertThat(client.run("doctor", "reader", "--create").succeeded().out()).isEmpty();
  }

  @Test
  void doctorWarnsOfRecordsThatOneBrokerCanLoseAndOfAMonitorsTopicThatStreamsWouldRefuse()
      throws Exception {
    Client client = Client.of(connection("frail.", Map.of()));
    ByHand.createTopic(admin, "frail.monitor-facts-changelog", Map.of("min.insync.replicas", "2"));
    Outcome outcome = client.run("doctor", "monitor", "--create", "--kafka", "acks=1");
    assertThat(outcome.jsonLines())
        .extracting(line -> line.get("severity").asText() + ": " + line.get("problem").asText())
        .satisfiesExactlyInAnyOrder(
            line -> assertThat(line).startsWith("warning: acks=1"),
            line -> assertThat(line).contains("warning: ", "min.insync.replicas", "changelog"),
            line -> assertThat(line).contains("blocking: ", "needs 4 partitions, not 1"));
  }

  @Test
  void aGraphInChunksIsSolvedWithoutAcknowledgementsAndWithTheNewGroupProtocol() throws Exception {
    Connection connection =
        new Connection(
            link.address(),
            cluster.registryUrl(),
            "modern.",
            1,
            Map.of("group.protocol", "consumer", "session.timeout.ms", "9000", "acks", "0"));
    Bus bus = test.own(Bus.connect(connection));
    test.own(ReducerWorker.start(bus));
    test.own(SolverBridge.start(bus, ExternalSolvers.none()));
    JobClient client = test.own(new JobClient(bus));
    client.submitNew(
        "job", "mesh", mesh(80), endless().setMaxCycles(0L).setSolveTimeMillis(0L).build());
    assertThat(first(bus, Topic.GRAPHS, "job").getGraph().getChunks().getFirstOffset()).isZero();
    awaitState(client, "job", JobState.DONE);
    eventually(
        () -> bus.offsets().describe(bus.prefixed(Role.TIMER_GROUP)).map(group -> group.type()),
        Optional.of(GroupType.CONSUMER)::equals);
  }

  @Test
  void aPropertyThatOnlyAConsumerRefusesEndsAServiceWithoutAStackTrace() {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    Client.of(connection("modern.", Map.of()))
        .run("bridge", "--http-port=0", "--kafka=group.protocol=newest")
        .assertRefused("group.protocol", "newest");
  }

  @Test
  void leasesAreWrittenWhileTheUploadsOfTheSameClientIdAreThrottled() throws Exception {
    admin
        .alterClientQuotas(
            List.of(
                new ClientQuotaAlteration(
                    new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "limited")),
                    List.of(new ClientQuotaAlteration.Op("producer_byte_rate", 100.0)))))
        .all()
        .get();
    eventually(
        () -> admin.describeClientQuotas(ClientQuotaFilter.all()).entities().get(),
        quotas -> !quotas.isEmpty());
    Bus bus =
        test.own(
            Bus.connect(
                new Connection(
                    link.address(),
                    cluster.registryUrl(),
                    "limited.",
                    1,
                    Map.of("client.id", "limited", "compression.type", "none"))));
    Chunk hoursOfQuota = new Chunk("payload", 0, null, ByteBuffer.allocate(900_000));
    bus.publish(Topic.CHUNKS, "job/payload/0", hoursOfQuota);
    // A broker answers the first request over a quota, and then stops reading the connection.
    for (long offset = 0; offset < 3; offset++) {
      LeaseRecord renewal = LeaseRecord.newBuilder().setQueueId("q").setLeases(List.of()).build();
      assertThat(bus.sendLease(Topic.GRAPHS.leases(), "worker", renewal))
          .succeedsWithin(Duration.ofSeconds(30))
          .extracting(RecordMetadata::offset)
          .isEqualTo(offset);
    }
  }

  @Test
  void aClientWaitsForABrokerThatIsSlowAndGivesUpOnOneThatIsAway() throws Exception {
    Client client = Client.of(connection("stalled.", Map.of()));
    String nobody = "127.0.0.1:" + Running.freePort();
    link.stall();
    FutureTask<Outcome> slow = new FutureTask<>(() -> client.run("status"));
    try {
      new Thread(slow).start();
      Outcome away =
          Outcome.of(
              "status", "--bootstrap-servers", nobody, "--registry-url", cluster.registryUrl());
      assertThat(away.exitCode()).isEqualTo(1);
      assertThat(away.err()).contains("cannot reach Kafka at " + nobody, "start 'bellows up'");
      // By now it has been stalled for longer than a client looks for one that is away.
      Thread.sleep(500);
    } finally {
      link.resume();
    }
    assertThat(slow.get().succeeded().err()).contains("is slow to answer");
  }

  @Test
  void aTopicThatWouldLoseJobsIsRefusedWithTheCommandThatMendsIt() throws Exception {
    ByHand.createTopic(admin, "unsafe.solutions", Map.of("cleanup.policy", "delete"));
    Client client = Client.of(connection("unsafe.", Map.of()));
    Path graph = Files.writeString(folder.resolve("path.graph"), Client.PATH);
    String mend = "--entity-name unsafe.solutions --add-config cleanup.policy=compact";
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    for (Outcome outcome :
        List.of(client.run("submit", graph), client.run("bridge"), client.run("doctor"))) {
      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.out() + outcome.err()).contains(mend);
    }
  }

  @Test
  void anUploadThatTakesLongerThanAnyTimeoutArrivesAndShowsProgress() throws Exception {
    Client client = Client.of(connection("slow.", Map.of()));
    Path graph = folder.resolve("large.graph");
    Outcome.of("generate", "gnm", "--vertices", 60_000, "--edges", 600_000, "--output", graph)
        .succeeded();
    link.limit(300_000);
    try {
      Outcome outcome =
          client
              .run(
                  "submit",
                  graph,
                  "--job-id",
                  "large",
                  "--kafka",
                  "delivery.timeout.ms=6000",
                  "--kafka",
                  "request.timeout.ms=5000")
              .succeeded();
      assertThat(outcome.err()).containsPattern("large.graph: \\d+% uploaded");
    } finally {
      link.limit(0);
    }
    Bus bus = test.own(Bus.connect(connection("slow.", Map.of())));
    assertThat(
            new Payloads(bus, "large")
                .read(first(bus, Topic.GRAPHS, "large").getGraph())
                .edgeCount())
        .isEqualTo(600_000);
  }
}
