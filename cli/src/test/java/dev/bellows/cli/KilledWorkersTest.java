package dev.bellows.cli;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static dev.bellows.messaging.testing.Fixtures.assertSolves;
import static dev.bellows.messaging.testing.Fixtures.awaitNoBacklog;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.enqueue;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.mesh;
import static dev.bellows.messaging.testing.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Claims;
import dev.bellows.messaging.testing.FakeSolvers;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.KernelChecks;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.ShareRecord;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Workers in processes of their own, which are killed, stopped and suspended. */
@ExtendWith(TestCluster.class)
@Timeout(180)
class KilledWorkersTest {
  private static final String JOB = "job";
  private static final Graph MESH = mesh(100);

  /** Far more than a bridge does before its first set is published and seen. */
  private static final double WORK = 2.5;

  private static final String SHORT_SESSION = "--kafka=session.timeout.ms=3000";

  /** For a worker that has no rival while it lives, so that a late renewal costs it nothing. */
  private static final String SHORTEST_SESSION = "--kafka=session.timeout.ms=1500";

  @TempDir private Path folder;
  private Connection connection;
  private Bus bus;
  private JobClient client;

  @BeforeEach
  void connect() throws IOException {
    connection = TestCluster.isolated(1, Map.of());
    bus = Bus.connect(connection);
    client = new JobClient(bus);
  }

  @AfterEach
  void disconnect() {
    bus.close();
  }

  @Test
  void aJobGoesOnFromItsLastSnapshotAfterSigkillAndAfterSigterm() throws Exception {
    enqueue(bus, 0, JOB, MESH, endless().setSnapshotIntervalMillis(50L).setSolveTimeMillis(0L));
    // One more death would end the job, if it were not for the progress in between.
    Claims.setDeaths(bus, 4);
    try (Child killed = start(List.of(), "reducer", SHORTEST_SESSION)) {
      first(bus, Topic.SNAPSHOTS, JOB, snapshot -> snapshot.getReduction().getSnapshots() == 2);
      killed.signal("KILL");
    }
    try (Child stopped = start(List.of(), "reducer")) {
      assertResumes(6);
      first(
          bus,
          Topic.PROGRESS,
          JOB,
          event ->
              event.getAttempt() == 6
                  && event.getPhase() == JobPhase.CYCLES
                  && event.getSequence() > 2);
      long signalled = System.currentTimeMillis();
      stopped.signal("TERM");
      assertThat(stopped.outcome().exitCode()).isZero();
      assertThat(last(read(bus, Topic.SNAPSHOTS, JOB)).getTimestamp())
          .isGreaterThanOrEqualTo(signalled);
    }
    try (var reducer = ReducerWorker.start(bus);
        var bridge = SolverBridge.start(bus, ExternalSolvers.none())) {
      assertResumes(7);
      client.order(JOB, ControlAction.FINISH);
      assertSolves(bus, MESH, finalSolution(bus, JOB));
      reducer.requireAlive();
      bridge.requireAlive();
    }

    assertThat(
            read(bus, Topic.SNAPSHOTS, JOB).stream()
                .map(snapshot -> snapshot.getGraph().getVertices())
                .toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
    KernelChecks.assertSound(bus, JOB);
    assertThat(read(bus, Topic.DEAD_LETTERS, JOB)).isEmpty();
  }

  private void assertResumes(int attempt) throws IOException {
    ReductionState resumed =
        first(bus, Topic.PROGRESS, JOB, event -> event.getAttempt() == attempt).getReduction();
    ReductionState left =
        last(read(bus, Topic.SNAPSHOTS, JOB).stream()
                .filter(snapshot -> snapshot.getAttempt() < attempt)
                .toList())
            .getReduction();
    assertThat(resumed.getVertices()).isEqualTo(left.getVertices());
    assertThat(resumed.getOffset()).isEqualTo(left.getOffset());
    assertThat(resumed.getCycles()).isEqualTo(left.getCycles());
    assertThat(resumed.getWork()).isPositive().isEqualTo(left.getWork());
    assertThat(resumed.getElapsedMillis()).isGreaterThanOrEqualTo(left.getElapsedMillis());
  }

  @Test
  void aWorkerThatWakesAfterBeingReplacedDoesNoHarmAndWorksOn() throws Exception {
    enqueue(bus, 0, JOB, MESH, endless().setSnapshotIntervalMillis(50L));
    try (Child sleeper = start(List.of(), "reducer", SHORT_SESSION)) {
      String sleepersId = first(bus, Topic.SNAPSHOTS, JOB).getWorker();
      sleeper.signal("STOP");
      try (var successor = ReducerWorker.start(bus)) {
        first(bus, Topic.SNAPSHOTS, JOB, snapshot -> snapshot.getAttempt() == 2);
        sleeper.signal("CONT");
        client.order(JOB, ControlAction.FINISH);
        awaitNoBacklog(bus, Topic.GRAPHS);
        successor.requireAlive();
      }
      enqueue(bus, 0, "next", PATH, endless());

      assertThat(first(bus, Topic.KERNELS, "next").getWorker()).isEqualTo(sleepersId);
    }
    KernelChecks.assertSound(bus, JOB);
    assertThat(read(bus, Topic.DEAD_LETTERS, JOB)).isEmpty();
  }

  @Test
  void aJobThatKeepsKillingWorkersFailsAloneAsDoesOneThatIsTooLargeForTheHeap() throws Exception {
    // The first fills the heap bit by bit, which can strike any thread. The second never fits.
    enqueue(bus, 0, "killer", mesh(700), endless());

    // Two real deaths show that they add up.
    Claims.setDeaths(bus, 3);
    for (int death = 0; death < 2; death++) {
      try (Child victim =
          start(List.of("-Xmx64m", "-XX:+ExitOnOutOfMemoryError"), "reducer", SHORTEST_SESSION)) {
        assertThat(victim.outcome().exitCode()).isEqualTo(3);
      }
    }
    assertThat(read(bus, Topic.DEAD_LETTERS, "killer")).isEmpty();
    enqueue(bus, 0, "large", mesh(1500), endless());
    enqueue(bus, 0, "small", PATH, endless());

    try (Child survivor = start(List.of("-Xmx64m"), "reducer", SHORT_SESSION)) {
      assertThat(first(bus, Topic.KERNELS, "small").getReduction().getOffset()).isEqualTo(9);
      awaitNoBacklog(bus, Topic.GRAPHS);
      assertThat(survivor.process().isAlive()).isTrue();
    }
    assertThat(first(bus, Topic.DEAD_LETTERS, "killer").getReason()).contains("5 workers in a row");
    assertThat(first(bus, Topic.DEAD_LETTERS, "large").getReason())
        .contains("too large for the worker's heap");
  }

  @Test
  void aKilledBridgeTakesItsProgramAlongAndLeavesItsJobToTheNext() throws Exception {
    Graph graph = mesh(30);
    Path config = FakeSolvers.config(folder);
    Path child = FakeSolvers.childFile(folder, "hang");
    enqueue(bus, 0, JOB, graph, endless().setMaxCycles(0L).setSolver("hang"));
    try (var reducer = ReducerWorker.start(bus);
        Child killed = start(List.of(), "bridge", "--solver-config=" + config, SHORTEST_SESSION)) {
      eventually(() -> Files.exists(child) && Files.size(child) > 0, started -> started);
      reducer.requireAlive();
      assertThat(FakeSolvers.childRuns(folder, "hang")).isTrue();
      killed.signal("KILL");
      eventually(() -> FakeSolvers.childRuns(folder, "hang"), runs -> !runs);
    }
    client.order(JOB, ControlAction.STOP);

    try (var successor = SolverBridge.start(bus, ExternalSolvers.load(config))) {
      assertSolves(bus, graph, finalSolution(bus, JOB));
      successor.requireAlive();
    }
  }

  @Test
  void aKilledBridgeLeavesItsBestSetAndTheNextHasOnlyTheTimeAndWorkThatWereLeft() throws Exception {
    // This engine proves nothing, so the job takes all its work.
    enqueue(
        bus,
        0,
        JOB,
        MESH,
        endless().setMaxCycles(0L).setEngines(List.of("local-search")).setWorkLimit(WORK));
    try (var reducer = ReducerWorker.start(bus);
        Child killed = start(List.of(), "bridge", SHORTEST_SESSION)) {
      double done = first(bus, Topic.SOLUTIONS, JOB).getWork();
      first(bus, Topic.PROGRESS, JOB, event -> event.getWork() != null && event.getWork() >= done);
      reducer.requireAlive();
      killed.signal("KILL");
      killed.outcome();
    }
    SolutionRecord left = last(read(bus, Topic.SOLUTIONS, JOB));
    ProgressEvent spent = last(read(bus, Topic.PROGRESS, JOB));
    assertThat(left.getComplete()).isFalse();
    assertSolves(bus, MESH, left);
    try (var successor = SolverBridge.start(bus, ExternalSolvers.none())) {
      ProgressEvent resumed =
          first(
              bus,
              Topic.PROGRESS,
              JOB,
              event -> event.getAttempt() == 2 && event.getWeight() != null);
      assertThat(resumed.getWeight()).isGreaterThanOrEqualTo(left.getWeight());
      assertThat(resumed.getElapsedMillis()).isGreaterThan(spent.getElapsedMillis());
      SolutionRecord result = finalSolution(bus, JOB);
      assertSolves(bus, MESH, result);
      double own = result.getEngines().stream().mapToDouble(EngineCount::getWork).sum();
      assertThat(result.getWork())
          .isBetween(WORK, WORK + 0.25)
          .isGreaterThan(own + spent.getWork() - 1e-6);
      successor.requireAlive();
    }
  }

  @Test
  @Timeout(400)
  void aSpreadJobIsProvedAlthoughBothOfItsBridgesAreKilledAmidTheirParts() throws Exception {
    // Its proof counts over two units of work on any machine, and one unit is enough for a split.
    Graph graph = Fixtures.dense(248);
    long optimum = 4_214;

    JobSettings.Builder settings =
        endless()
            .setMaxCycles(0L)
            .setEngines(List.of("dense", "local-search"))
            .setThreads(1)
            .setSpread(2);

    String kernel;
    try (var reducer = ReducerWorker.start(bus);
        Child one = start(List.of(), "bridge", SHORT_SESSION);
        Child other = start(List.of(), "bridge", SHORT_SESSION)) {
      one.awaitText(one.out(), "ready");
      other.awaitText(other.out(), "ready");
      enqueue(bus, 0, JOB, graph, settings);
      kernel = first(bus, Topic.KERNELS, JOB).getKernel();
      first(
          bus,
          Topic.SHARES,
          kernel,
          word ->
              !word.getLeads()
                  && word.getOutcomes().stream().anyMatch(part -> part.getTo() > part.getFrom()));
      reducer.requireAlive();
      one.signal("KILL");
      other.signal("KILL");
    }
    List<ShareRecord> before = read(bus, Topic.SHARES, kernel);
    assertThat(read(bus, Topic.SOLUTIONS, JOB)).noneMatch(SolutionRecord::getOptimal);

    try (var one = SolverBridge.start(bus, ExternalSolvers.none());
        var other = SolverBridge.start(bus, ExternalSolvers.none());
        var third = SolverBridge.start(bus, ExternalSolvers.none())) {
      // Without the optimizing compiler and on a busy machine, the proof outlasts the usual wait.
      await()
          .pollInterval(Duration.ofMillis(500))
          .atMost(Duration.ofMinutes(4))
          .until(
              () -> read(bus, Topic.SOLUTIONS, JOB).stream().anyMatch(SolutionRecord::getComplete));
      SolutionRecord result = finalSolution(bus, JOB);
      assertSolves(bus, graph, result);
      assertThat(result.getOptimal()).isTrue();
      assertThat(result.getWeight()).isEqualTo(optimum);
      for (Worker bridge : List.of(one, other, third)) {
        bridge.requireAlive();
      }
    }
    List<ShareRecord> all = read(bus, Topic.SHARES, kernel);
    List<ShareRecord> after = all.subList(before.size(), all.size());
    assertThat(after)
        .flatExtracting(ShareRecord::getClaims)
        .as("the dead's parts are taken over")
        .anyMatch(claim -> claim.getSplit() != 0 && claim.getReplaces() != null);
    assertThat(after)
        .flatExtracting(ShareRecord::getSplits)
        .as("the first split is kept")
        .noneMatch(split -> split.getParent() == 0);
    assertThat(
            after.stream()
                .filter(word -> !word.getClaims().isEmpty())
                .map(ShareRecord::getMember)
                .distinct())
        .hasSizeLessThanOrEqualTo(2);
  }

  private Child start(List<String> jvmOptions, String... command) throws IOException {
    List<String> options = new ArrayList<>(jvmOptions);
    // What a killed process leaves behind goes with the test's folder.
    options.add("-Djava.io.tmpdir=" + folder);
    // These processes spend most of their lives on starting.
    options.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote"));
    Stream<String> cluster =
        Stream.of(
            "--bootstrap-servers=" + connection.bootstrapServers(),
            "--registry-url=" + connection.registryUrl(),
            "--topic-prefix=" + connection.topicPrefix());
    return Child.bellows(
        folder, options, Stream.concat(Stream.of(command), cluster).toArray(String[]::new));
  }

  private static <T> T last(List<T> values) {
    return values.get(values.size() - 1);
  }
}
