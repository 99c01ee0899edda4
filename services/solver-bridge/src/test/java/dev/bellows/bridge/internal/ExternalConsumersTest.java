package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.assertSolves;
import static dev.bellows.messaging.testing.Fixtures.awaitNoBacklog;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** Answers on kernel-solutions, with two bridges that have a partition each. */
@ExtendWith(TestCluster.class)
@Timeout(180)
class ExternalConsumersTest {
  private static final Graph MESH = Fixtures.mesh(40);
  private static final BitSet NOTHING = new BitSet();

  private static final List<Worker> bridges = new ArrayList<>();
  private static Worker reducer;
  private static Bus bus;
  private static JobClient client;

  private final String job = JobClient.newJobId();

  @BeforeAll
  static void start() throws IOException {
    bus = Bus.connect(TestCluster.isolated(2, Map.of()));
    client = new JobClient(bus);
    reducer = ReducerWorker.start(bus);
    restartBridges();
  }

  private static void restartBridges() throws IOException {
    bridges.forEach(Worker::close);
    bridges.clear();
    bridges.add(SolverBridge.start(bus, ExternalSolvers.none()));
    bridges.add(SolverBridge.start(bus, ExternalSolvers.none()));
  }

  @AfterAll
  static void stop() {
    bridges.forEach(Worker::close);
    reducer.close();
    bus.close();
  }

  @AfterEach
  void freeTheWorkers() throws IOException {
    client.order(job, ControlAction.CANCEL);
  }

  @Test
  void eachImprovementIsPublishedAndTheLastAnswerEndsAnExternalOnlyJob() throws IOException {
    KernelRecord kernel = reduce(endless().setSolveMode(SolveMode.EXTERNAL_ONLY));

    send(answer(kernel, "weak", NOTHING));
    send(answer(kernel, "strong", goodSet(kernel)));
    send(answer(kernel, "weak again", NOTHING));
    assertThat(solutions()).extracting(SolutionRecord::getSolver).containsExactly("weak", "strong");
    assertThat(solutions()).noneMatch(SolutionRecord::getComplete);

    send(answer(kernel, "weak at last", NOTHING).setLast(true));
    awaitNoBacklog(bus, Topic.KERNELS);
    SolutionRecord best = best();
    assertThat(best.getSolver()).isEqualTo("strong");
    assertThat(best.getComplete()).isTrue();
    assertThat(best.getOptimal()).isFalse();
  }

  @Test
  void anExternalOnlyJobThatIsStoppedEndsWithItsBestAnswer() throws IOException {
    send(answer(reduce(endless().setSolveMode(SolveMode.EXTERNAL_ONLY)), "weak", NOTHING));
    assertThat(best().getComplete()).isFalse();

    client.order(job, ControlAction.STOP);

    assertThat(first(bus, Topic.SOLUTIONS, job, SolutionRecord::getComplete).getSolver())
        .isEqualTo("weak");
  }

  @Test
  void waitingJobsOccupyNoBridgeAndOutlastARestart() throws IOException {
    List<String> others = List.of(job + "-a", job + "-b", job + "-c");
    for (String other : others) {
      client.submitNew(
          other,
          "mesh",
          MESH,
          endless().setMaxCycles(0L).setSolveMode(SolveMode.EXTERNAL_ONLY).build());
      first(bus, Topic.PROGRESS, other, event -> event.getPhase() == JobPhase.SOLVING);
    }
    reduce(endless().setSolveTimeMillis(0L));
    assertSolves(bus, MESH, finalSolution(bus, job));
    restartBridges();

    for (String other : others) {
      assertThat(read(bus, Topic.DEAD_LETTERS, other)).isEmpty();
      client.order(other, ControlAction.CANCEL);
      assertThat(first(bus, Topic.DEAD_LETTERS, other).getCancelled()).isTrue();
    }
  }

  @Test
  void theChunksOfASupersededSolutionAreDeleted() throws IOException {
    Graph.Builder padded = Graph.builder();
    for (int v = 0; v < MESH.vertexCount(); v++) {
      padded.addVertices(MESH.weight(v));
    }
    for (int v = 0; v < MESH.vertexCount(); v++) {
      for (int neighbor : MESH.neighbors(v)) {
        if (v < neighbor) {
          padded.addEdge(v, neighbor);
        }
      }
    }
    padded.addVertices(LongStream.generate(() -> 1).limit(810_000).toArray());
    client.submitNew(
        job,
        "padded",
        padded.build(),
        endless().setMaxCycles(0L).setSolveMode(SolveMode.KERNEL_ONLY).build());
    KernelRecord kernel = first(bus, Topic.KERNELS, job);

    send(answer(kernel, "weak", NOTHING));
    send(answer(kernel, "strong", goodSet(kernel)));

    List<String> chunks =
        solutions().stream()
            .map(solution -> job + "/" + solution.getMembers().getChunks().getPayload() + "/0")
            .toList();
    assertThat(
            eventually(
                () -> Fixtures.liveKeys(bus, Topic.CHUNKS), keys -> !keys.contains(chunks.get(0))))
        .contains(chunks.get(1));
  }

  @Test
  void anAnswerAfterTheJobHasFailedIsStillLifted() throws IOException {
    KernelRecord kernel =
        reduce(endless().setSolveMode(SolveMode.EXTERNAL_ONLY).setSolveTimeMillis(1L));
    assertThat(first(bus, Topic.DEAD_LETTERS, job).getEndsJob()).isTrue();

    send(answer(kernel, "late", NOTHING));

    assertThat(best().getComplete()).isTrue();
  }

  @Test
  void anAnswerImprovesAnEndedJobAfterARestart() throws IOException {
    KernelRecord kernel = reduce(endless().setSolveTimeMillis(0L));
    SolutionRecord builtIn = finalSolution(bus, job);
    awaitNoBacklog(bus, Topic.KERNELS);
    restartBridges();

    send(answer(kernel, "weak", NOTHING));
    send(answer(kernel, "strong", goodSet(kernel)));

    SolutionRecord best = best();
    assertThat(best.getSolver()).isEqualTo("strong");
    assertThat(best.getWeight()).isGreaterThan(builtIn.getWeight());
    assertThat(best.getUpperBound()).isLessThanOrEqualTo(builtIn.getUpperBound());
    // A slow bridge may publish a set on its way.
    assertThat(solutions().stream().dropWhile(solution -> !solution.getComplete()))
        .hasSizeGreaterThan(1)
        .allMatch(SolutionRecord::getComplete);
  }

  @Test
  void snapshotsAreLiftedWithTheirOwnTracesOrNotAtAll() throws IOException {
    Graph graph = Fixtures.mesh(100);
    client.submitNew(
        job,
        "mesh",
        graph,
        endless().setSolveMode(SolveMode.KERNEL_ONLY).setSnapshotIntervalMillis(50L).build());
    first(bus, Topic.SNAPSHOTS, job, snapshot -> snapshot.getReduction().getSnapshots() == 3);
    KernelRecord superseded = read(bus, Topic.SNAPSHOTS, job).get(1);

    send(answer(superseded, "early", NOTHING));
    SolutionRecord early = solutions().get(0);
    assertSolves(bus, graph, early);
    assertThat(early.getKernel()).isEqualTo(superseded.getKernel());
    assertThat(early.getComplete()).isFalse();

    // What compaction leaves: the offsets of the record's range no longer hold its chunks.
    GraphData data = superseded.getGraph();
    ChunkRange gone = ChunkRange.newBuilder(data.getChunks()).setPayload("deleted").build();
    KernelRecord hollow =
        KernelRecord.newBuilder(superseded)
            .setKernel("hollow")
            .setGraph(new GraphData(data.getVertices(), data.getEdges(), null, gone))
            .build();
    bus.publish(Topic.SNAPSHOTS, job, hollow);
    send(answer(hollow, "late", NOTHING));
    assertThat(first(bus, Topic.DEAD_LETTERS, job).getReason())
        .contains("snapshot hollow can no longer be lifted");

    client.order(job, ControlAction.FINISH);
    first(bus, Topic.KERNELS, job);
    awaitNoBacklog(bus, Topic.KERNELS);
    assertThat(solutions()).containsExactly(early);
  }

  @Test
  void badAnswersAreDeadLettersAndTheJobGoesOn() throws IOException {
    KernelRecord kernel = reduce(endless().setSolveMode(SolveMode.EXTERNAL_ONLY));
    int vertices = kernel.getGraph().getVertices();
    BitSet all = new BitSet();
    all.set(0, vertices);
    BitSet beyond = new BitSet();
    beyond.set(vertices);
    Map<String, KernelSolution.Builder> bad =
        Map.of(
            "not independent",
            answer(kernel, "x", all),
            "holds vertex " + vertices,
            answer(kernel, "x", beyond),
            "has no kernel nonesuch",
            answer(kernel, "x", NOTHING).setKernel("nonesuch"),
            "must be its job",
            answer(kernel, "x", NOTHING).setJob("another"),
            "printable",
            answer(kernel, "\033[2J", NOTHING),
            "too long",
            answer(kernel, "x", NOTHING).setMembers(new Blob(1L << 40, null, null)),
            "lacks the bytes",
            answer(kernel, "x", NOTHING).setMembers(new Blob(1L, null, null)));
    for (KernelSolution.Builder answer : bad.values()) {
      bus.publish(Topic.KERNEL_SOLUTIONS, job, answer.setLast(true).build());
    }
    bus.await(bus.send(Topic.KERNEL_SOLUTIONS, null, job, null));
    send(answer(kernel, "good", NOTHING).setLast(true));

    List<DeadLetter> letters = read(bus, Topic.DEAD_LETTERS, job);
    assertThat(letters).hasSize(bad.size() + 1).noneMatch(DeadLetter::getEndsJob);
    for (String reason : bad.keySet()) {
      assertThat(letters).as(reason).anyMatch(letter -> letter.getReason().contains(reason));
    }
    assertThat(solutions()).extracting(SolutionRecord::getSolver).containsExactly("good");
  }

  @Test
  void theLastRecordIsTheBestWhileTwoBridgesAndTheBuiltInSolverWrite() throws IOException {
    KernelRecord record = reduce(endless().setSolveTimeMillis(300L));
    Kernel kernel = Kernels.read(bus, record);
    BitSet good = goodSet(record);
    Random random = new Random(1);
    List<BitSet> rising =
        Stream.iterate(good, set -> thinned(set, random))
            .limit(40)
            .sorted(Comparator.comparing(set -> MESH.weightOf(kernel.lift(set))))
            .toList();
    for (int i = 0; i < rising.size(); i++) {
      // As clients with different partitioners would send them.
      bus.await(
          bus.send(Topic.KERNEL_SOLUTIONS, i % 2, job, answer(record, "x", rising.get(i)).build()));
    }
    awaitNoBacklog(bus, Topic.KERNEL_SOLUTIONS);
    awaitNoBacklog(bus, Topic.KERNELS);

    SolutionRecord best = best();
    assertThat(best.getWeight()).isGreaterThanOrEqualTo(MESH.weightOf(kernel.lift(good)));
    assertThat(best.getComplete()).isTrue();
  }

  @Test
  void aStaleRecordOnTopOfTheBestIsMended() throws IOException {
    KernelRecord kernel = reduce(endless().setSolveMode(SolveMode.KERNEL_ONLY));
    send(answer(kernel, "weak", NOTHING));
    send(answer(kernel, "strong", goodSet(kernel)));

    // A bridge loses the race and dies, and its successor gets the same answer.
    bus.publish(Topic.SOLUTIONS, job, solutions().get(0));
    send(answer(kernel, "weak", NOTHING));

    assertThat(best().getSolver()).isEqualTo("strong");
  }

  @Test
  void aBoundThatASetDisprovesIsDropped() throws IOException {
    KernelRecord kernel = reduce(endless().setSolveMode(SolveMode.KERNEL_ONLY));
    send(answer(kernel, "weak", NOTHING));
    SolutionRecord weak = best();
    bus.publish(
        Topic.SOLUTIONS,
        job,
        SolutionRecord.newBuilder(weak).setUpperBound(weak.getWeight()).setOptimal(true).build());

    send(answer(kernel, "strong", goodSet(kernel)));

    SolutionRecord best = best();
    assertThat(best.getSolver()).isEqualTo("strong");
    assertThat(best.getOptimal()).isFalse();
    assertThat(best.getProvedBy()).isNull();
    assertThat(best.getBoundBy()).isEqualTo("clique-bound");
  }

  @Test
  void aSetThatMeetsAnEarlierBoundIsProvedByItsEngineAndStaysSo() throws IOException {
    KernelRecord kernel = reduce(endless().setSolveMode(SolveMode.KERNEL_ONLY));
    BitSet good = goodSet(kernel);
    send(answer(kernel, "weak", NOTHING));
    SolutionRecord weak = best();
    List<EngineCount> engines = List.of(new EngineCount("dense", 7L, 8L));
    bus.publish(
        Topic.SOLUTIONS,
        job,
        SolutionRecord.newBuilder(weak)
            .setUpperBound(MESH.weightOf(Kernels.read(bus, kernel).lift(good)))
            .setBoundBy("dense")
            .setEngines(engines)
            .build());

    send(answer(kernel, "strong", good));
    SolutionRecord proved = best();
    bus.publish(Topic.SOLUTIONS, job, weak);
    send(answer(kernel, "weak", NOTHING));

    assertThat(List.of(proved, best()))
        .allSatisfy(
            solution -> {
              assertThat(solution.getSolver()).isEqualTo("strong");
              assertThat(solution.getOptimal()).isTrue();
              assertThat(solution.getProvedBy()).isEqualTo("dense");
              assertThat(solution.getEngines()).isEqualTo(engines);
            });
  }

  private KernelRecord reduce(JobSettings.Builder settings) throws IOException {
    client.submitNew(job, "mesh", MESH, settings.setMaxCycles(0L).build());
    return first(bus, Topic.KERNELS, job);
  }

  private KernelSolution.Builder answer(KernelRecord kernel, String solver, BitSet set) {
    byte[] bitmap = set.toByteArray();
    return KernelSolution.newBuilder()
        .setJob(job)
        .setKernel(kernel.getKernel())
        .setSolver(solver)
        .setMembers(new Blob((long) bitmap.length, ByteBuffer.wrap(bitmap), null));
  }

  /** Returns once a bridge has dealt with the answer. */
  private void send(KernelSolution.Builder answer) throws IOException {
    bus.publish(Topic.KERNEL_SOLUTIONS, job, answer.build());
    awaitNoBacklog(bus, Topic.KERNEL_SOLUTIONS);
  }

  private List<SolutionRecord> solutions() throws IOException {
    return read(bus, Topic.SOLUTIONS, job);
  }

  /** Returns the last record, after checking that it is valid and that none is heavier. */
  private SolutionRecord best() throws IOException {
    List<SolutionRecord> all = solutions();
    SolutionRecord last = all.get(all.size() - 1);
    assertSolves(bus, MESH, last);
    assertThat(all).allMatch(solution -> solution.getWeight() <= last.getWeight());
    return last;
  }

  /** Returns a set that beats the solver's first, however slow the machine. */
  private BitSet goodSet(KernelRecord kernel) throws IOException {
    Graph graph = new Payloads(bus, job).read(kernel.getGraph());
    List<Long> weights = new ArrayList<>();
    AtomicBoolean enough = new AtomicBoolean();
    return Solvers.named("local-search")
        .solve(
            graph,
            SolverOptions.defaults().withThreads(1).withTimeLimit(Duration.ofMinutes(1)),
            better -> {
              weights.add(better.weight());
              enough.set(better.weight() > weights.get(0) * 1.02);
            },
            enough::get)
        .vertices();
  }

  private static BitSet thinned(BitSet set, Random random) {
    BitSet thinner = new BitSet();
    set.stream().filter(v -> random.nextInt(20) > 0).forEach(thinner::set);
    return thinner;
  }
}
