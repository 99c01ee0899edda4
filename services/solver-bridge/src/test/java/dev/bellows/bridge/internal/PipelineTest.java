package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.assertSolves;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.mesh;
import static dev.bellows.messaging.testing.Fixtures.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.KernelChecks;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** The services together, on a broker with default limits. */
@ExtendWith(TestCluster.class)
@Timeout(180)
class PipelineTest {
  /** Other engines could prove a mesh before its kernel has shrunk. */
  private static final List<String> WITHOUT_PROOF = List.of("reducer", "local-search");

  private static TestPipeline pipeline;
  private static Bus bus;
  private static JobClient client;

  private final String job = JobClient.newJobId();

  @BeforeAll
  static void start() throws IOException {
    pipeline = TestPipeline.start(ExternalSolvers.none());
    bus = pipeline.bus();
    client = new JobClient(bus);
  }

  @AfterAll
  static void stop() throws IOException {
    pipeline.close();
  }

  @AfterEach
  void freeTheWorkers() throws IOException {
    client.order(job, ControlAction.CANCEL);
  }

  @Test
  void snapshotsImproveAndEachLiftsUntilOrdersEndTheJob() throws IOException {
    Graph graph = mesh(100);
    client.submitNew(job, "mesh", graph, endless().setSnapshotIntervalMillis(50L).build());
    first(bus, Topic.SNAPSHOTS, job, snapshot -> snapshot.getReduction().getSnapshots() == 3);

    client.order(job, ControlAction.FINISH);
    ProgressEvent solving =
        first(
            bus,
            Topic.PROGRESS,
            job,
            event -> event.getPhase() == JobPhase.SOLVING && event.getWeight() != null);
    assertThat(read(bus, Topic.SOLUTIONS, job)).noneMatch(SolutionRecord::getComplete);
    client.order(job, ControlAction.STOP);
    SolutionRecord solution = finalSolution(bus, job);

    assertSolves(bus, graph, solution);
    assertThat(solving.getUpperBound()).isGreaterThanOrEqualTo(solution.getUpperBound());
    assertThat(solution.getProvedBy()).isNull();
    assertThat(solution.getKernel()).isEqualTo(first(bus, Topic.KERNELS, job).getKernel());
    assertThat(solution.getReduction().getStopReason()).isEqualTo("CANCELLED");
    List<KernelRecord> snapshots = read(bus, Topic.SNAPSHOTS, job);
    assertThat(snapshots)
        .hasSize(snapshots.get(snapshots.size() - 1).getReduction().getSnapshots());
    assertThat(snapshots.stream().map(snapshot -> snapshot.getGraph().getVertices()).toList())
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Comparator.reverseOrder());
    for (KernelRecord snapshot : snapshots) {
      Kernel kernel = Kernels.read(bus, snapshot);
      BitSet set = kernel.graph().makeMaximal(new BitSet());
      assertThat(graph.weightOf(kernel.lift(set)))
          .isGreaterThanOrEqualTo(
              snapshot.getReduction().getOffset() + kernel.graph().weightOf(set));
    }
    assertThat(deletedPayloads())
        .contains(snapshots.get(1).getGraph().getChunks().getPayload())
        .doesNotContain(snapshots.get(snapshots.size() - 1).getGraph().getChunks().getPayload());
    assertThat(read(bus, Topic.PROGRESS, job))
        .anyMatch(
            event ->
                event.getReduction().getRules().stream()
                    .anyMatch(rule -> rule.getApplications() > 0));
  }

  @Test
  void theBridgePublishesTheKernelsThatItReachesAndAnswersToThemAreLifted() throws IOException {
    Graph graph = mesh(100);
    client.submitNew(
        job,
        "mesh",
        graph,
        endless()
            .setMaxCycles(0L)
            .setEngines(WITHOUT_PROOF)
            .setSnapshotIntervalMillis(50L)
            .build());
    KernelRecord handedOver = first(bus, Topic.KERNELS, job);
    int before = handedOver.getReduction().getSnapshots();
    KernelRecord snapshot =
        first(bus, Topic.SNAPSHOTS, job, next -> next.getReduction().getSnapshots() == before + 2);
    assertThat(snapshot.getGraph().getVertices()).isLessThan(handedOver.getGraph().getVertices());
    assertThat(snapshot.getReduction().getStopReason()).isNull();
    first(
        bus,
        Topic.PROGRESS,
        job,
        event ->
            event.getPhase() == JobPhase.SOLVING
                && event.getReduction().getVertices() <= snapshot.getGraph().getVertices());
    client.order(job, ControlAction.STOP);
    SolutionRecord solution = finalSolution(bus, job);
    bus.publish(
        Topic.KERNEL_SOLUTIONS,
        job,
        KernelSolution.newBuilder()
            .setJob(job)
            .setKernel(snapshot.getKernel())
            .setSolver("outside")
            .setMembers(new Blob(0L, ByteBuffer.allocate(0), null))
            .build());
    Fixtures.awaitNoBacklog(bus, Topic.KERNEL_SOLUTIONS);

    assertThat(read(bus, Topic.DEAD_LETTERS, job)).isEmpty();
    assertThat(solution.getReduction()).isEqualTo(handedOver.getReduction());
    KernelChecks.assertSound(bus, job);
    List<KernelRecord> snapshots = read(bus, Topic.SNAPSHOTS, job);
    assertThat(deletedPayloads())
        .contains(snapshots.get(snapshots.size() - 2).getGraph().getChunks().getPayload());
  }

  @Test
  void theLastKernelOfTheBridgeIsPublishedBeforeTheResultHoweverLongTheInterval()
      throws IOException {
    SimpleMeterRegistry meters = new SimpleMeterRegistry();
    bus.meters().add(meters);
    client.submitNew(
        job,
        "mesh",
        mesh(60),
        endless()
            .setReduceTimeMillis(0L)
            .setEngines(WITHOUT_PROOF)
            .setSnapshotIntervalMillis(3_600_000L)
            .build());
    Counter removed = meters.get("bellows.reducer.vertices.removed").counter();
    KernelRecord handedOver = first(bus, Topic.KERNELS, job);
    double byTheReducer = removed.count();
    Fixtures.eventually(removed::count, count -> count > byTheReducer);
    client.order(job, ControlAction.STOP);
    finalSolution(bus, job);

    assertThat(read(bus, Topic.SNAPSHOTS, job))
        .singleElement()
        .matches(last -> last.getGraph().getVertices() < handedOver.getGraph().getVertices());
  }

  @Test
  void aJobThatWaitsForOutsideSolversIsReducedForItsWholeShare() throws IOException {
    client.submitNew(
        job,
        "mesh",
        mesh(150),
        JobSettings.newBuilder()
            .setTimeLimitMillis(4_000)
            .setThreads(1)
            .setSolveMode(SolveMode.EXTERNAL_ONLY)
            .build());
    assertThat(first(bus, Topic.KERNELS, job).getReduction().getStopReason())
        .isEqualTo("TIME_LIMIT");
  }

  @Test
  void aJobWithAFixedSeedAndCyclesGivesTheKernelOfTheLibrary() throws IOException {
    Graph graph = mesh(30);
    String rule = ReducerOptions.ruleNames().get(0);
    client.submitNew(
        job,
        "mesh",
        graph,
        endless()
            .setPreset("r5")
            .setSeed(Long.toString(Long.MIN_VALUE))
            .setMaxCycles(3L)
            .setRules(Map.of(rule, false))
            .build());
    Kernel published = Kernels.read(bus, first(bus, Topic.KERNELS, job));
    client.order(job, ControlAction.STOP);

    ReducerOptions options =
        ReducerOptions.defaults()
            .withPreset("r5")
            .withSeed(Long.MIN_VALUE)
            .withMaxCycles(3)
            .withRule(rule, false)
            .withThreads(1)
            .withStopOnStall(false);
    assertThat(published.graph()).isEqualTo(Reducer.reduce(graph, options).kernel().graph());
  }

  @Test
  void aKernelThatIsSolvedAgainDoesNotMakeTheSolutionWorse() throws IOException {
    client.submitNew(
        job, "mesh", mesh(60), endless().setMaxCycles(0L).setTimeLimitMillis(1_500).build());
    SolutionRecord best = finalSolution(bus, job);

    // Under this order the second go ends with the solver's first set.
    client.order(job, ControlAction.STOP);
    bus.publish(Topic.KERNELS, job, first(bus, Topic.KERNELS, job));
    Fixtures.awaitNoBacklog(bus, Topic.KERNELS);

    assertThat(read(bus, Topic.SOLUTIONS, job))
        .filteredOn(SolutionRecord::getComplete)
        .allMatch(solution -> solution.getWeight() >= best.getWeight());
    assertThat(read(bus, Topic.DEAD_LETTERS, job)).isEmpty();
  }

  @Test
  void eachKindOfBadJobEndsWithItsReasonAndTheNextJobIsSolved() throws IOException {
    try (KafkaProducer<String, byte[]> raw =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", TestCluster.bootstrapServers()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      bus.await(
          raw.send(
              new ProducerRecord<>(bus.name(Topic.GRAPHS), "text", "not Avro".getBytes(UTF_8))));
      bus.await(
          raw.send(
              new ProducerRecord<>(
                  bus.name(Topic.GRAPHS), "schema", new byte[] {0, 0, 1, 0, 0, 0})));
    }
    GraphData lost =
        new GraphData(
            3, 2L, null, new ChunkRange("gone", 0, 1_000_000L, 1_000_000L, 1, "00000000"));
    bus.publish(
        Topic.GRAPHS, "chunk", JobInputs.record("chunk", "chunk", endless().build(), lost, 0L));
    client.submitNew("preset", "preset", PATH, endless().setPreset("nonesuch").build());
    client.submitNew("solver", "solver", PATH, endless().setSolver("nobody").build());
    client.order("cancelled", ControlAction.CANCEL);
    client.submitNew("cancelled", "cancelled", PATH, endless().build());
    client.submitNew(job, "path", PATH, endless().build());

    SolutionRecord solution = finalSolution(bus, job);
    assertSolves(bus, PATH, solution);
    assertThat(solution.getWeight()).isEqualTo(9);
    assertThat(solution.getOptimal()).isTrue();
    Map<String, String> reasons =
        Map.of(
            "text",
            "wire format",
            "schema",
            "Schema 65536 not found",
            "chunk",
            "chunk/gone/0 is missing",
            "preset",
            "nonesuch",
            "solver",
            "nobody",
            "cancelled",
            "cancelled");
    for (Map.Entry<String, String> bad : reasons.entrySet()) {
      DeadLetter letter = first(bus, Topic.DEAD_LETTERS, bad.getKey());
      assertThat(letter.getReason()).contains(bad.getValue());
      assertThat(letter.getCancelled()).isEqualTo(bad.getKey().equals("cancelled"));
    }
    assertThat(first(bus, Topic.DEAD_LETTERS, "text").getValue())
        .isEqualTo(UTF_8.encode("not Avro"));
  }

  @Test
  void longIdsTravelAsChunksAndARoundedSolutionIsNotOptimal() throws IOException {
    VertexIds ids =
        VertexIds.of(Stream.of("a", "b", "c").map(letter -> letter.repeat(500_000)).toList());
    WeightScale scale = new WeightScale(new BigDecimal("0.5"), new BigDecimal("0.25"));
    client.submitNew(
        job, new JobInput("path", GraphFile.of(PATH, ids, scale), null), endless().build());

    SolutionRecord solution = finalSolution(bus, job);

    assertThat(solution.getWeight()).isEqualTo(solution.getUpperBound()).isEqualTo(9);
    assertThat(solution.getOptimal()).isFalse();
    assertThat(solution.getWeightUnit()).isEqualTo("0.5");
    assertThat(solution.getRoundingError()).isEqualTo("0.25");
    assertThat(first(bus, Topic.GRAPHS, job).getIds().getChunks().getCount()).isGreaterThan(1);
    try (JobClient board = new JobClient(bus)) {

      assertThat(board.status(job).orElseThrow().keys())
          .containsEntry("upper_bound", new BigDecimal("4.75"))
          .containsEntry("rounded", true);
      assertThat(board.answer(board.status(job).orElseThrow()).graph().ids()).contains(ids);
    }
  }

  @Test
  void aBadUnitOrBadIdsFailTheirJobAlone() throws IOException {
    Payloads payloads = new Payloads(bus, job);
    Job good = JobInputs.record(job, "path", endless().build(), payloads.write(PATH), 0L);
    Map<String, Job.Builder> bad =
        Map.of(
            "unit", Job.newBuilder(good).setWeightUnit("1e999999999"),
            "positive", Job.newBuilder(good).setWeightUnit("0"),
            "line", Job.newBuilder(good).setIds(payloads.write("a\nb\n".getBytes(UTF_8))),
            "ids", Job.newBuilder(good).setIds(new Blob(6L, null, null)));
    for (Map.Entry<String, Job.Builder> cause : bad.entrySet()) {
      bus.publish(Topic.GRAPHS, cause.getKey(), cause.getValue().setJob(cause.getKey()).build());
    }
    bus.publish(Topic.GRAPHS, job, good);

    assertSolves(bus, PATH, finalSolution(bus, job));
    try (JobClient board = new JobClient(bus)) {
      assertThat(Fixtures.jobs(board))
          .filteredOn(status -> bad.containsKey(status.job()))
          .hasSameSizeAs(bad.keySet())
          .allSatisfy(status -> assertThat(status.error()).contains(status.job()));
    }
  }

  private Set<String> deletedPayloads() throws IOException {
    Set<String> deleted = new HashSet<>();
    try (Tail tail = Tail.fromStart(bus, Topic.CHUNKS)) {
      tail.catchUp(
          record -> {
            if (record.value() == null) {
              deleted.add(record.key().split("/", -1)[1]);
            }
          });
    }
    return deleted;
  }
}
