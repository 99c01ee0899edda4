package dev.bellows.messaging.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestCluster.class)
class SubmissionsTest {
  // Avro cannot fill in an enum's default until a serde has told it which classes to trust.
  private static final JobSettings SETTINGS =
      Fixtures.endless().setSolveMode(SolveMode.BRIDGE).build();
  private static Bus bus;

  @BeforeAll
  static void connect() throws IOException {
    bus = Bus.connect(TestCluster.isolated(2, Map.of()));
  }

  @AfterAll
  static void disconnect() {
    bus.close();
  }

  @Test
  void submittersThatRaceMakeOneJobOfEachId() throws Exception {
    int submitters = 3;
    int jobs = 10;
    CyclicBarrier together = new CyclicBarrier(submitters);
    Callable<Integer> submitAll =
        () -> {
          int created = 0;
          try (JobClient own = new JobClient(bus)) {
            for (int job = 0; job < jobs; job++) {
              together.await(60, TimeUnit.SECONDS);
              created +=
                  own.submit("race-" + job, "path", GraphFile.of(Fixtures.PATH), SETTINGS).created()
                      ? 1
                      : 0;
            }
          }
          return created;
        };
    ExecutorService threads = Executors.newFixedThreadPool(submitters);
    int created = 0;
    for (Future<Integer> submitter :
        threads.invokeAll(Collections.nCopies(submitters, submitAll))) {
      created += submitter.get();
    }
    threads.shutdown();

    assertThat(created).isEqualTo(jobs);
    List<String> queued = new ArrayList<>();
    try (Tail graphs = Tail.fromStart(bus, Topic.GRAPHS)) {
      graphs.catchUp(record -> queued.add(record.key()));
    }
    assertThat(queued)
        .filteredOn(id -> id.startsWith("race-"))
        .hasSize(jobs)
        .doesNotHaveDuplicates();
  }

  @Test
  void chunksWithoutTheirRecordAreNoJobAndDoNotBlockTheId() throws IOException {
    Graph large = Fixtures.mesh(150);
    Payloads payloads = new Payloads(bus, "half");
    assertThat(payloads.write(large).getChunks()).isNotNull();
    try (JobClient submissions = new JobClient(bus);
        JobClient board = new JobClient(bus)) {
      assertThat(board.status("half")).isEmpty();
      assertThat(submissions.submit("half", "mesh", GraphFile.of(large), SETTINGS).created())
          .isTrue();
    }
    List<Job> jobs = Fixtures.read(bus, Topic.GRAPHS, "half");
    assertThat(jobs).hasSize(1);
    assertThat(payloads.read(jobs.get(0).getGraph()).edgeCount()).isEqualTo(large.edgeCount());
  }

  @Test
  void theChunksOfIdsAreKeptOnceAndGoWithTheirJob() throws IOException {
    VertexIds ids = VertexIds.of(List.of("a".repeat(200_000), "b", "c"));
    GraphFile input = GraphFile.of(Fixtures.PATH, ids, WeightScale.ONE);
    try (JobClient submissions = new JobClient(bus)) {
      assertThat(submissions.submit("named", "path", input, SETTINGS).created()).isTrue();
      assertThat(submissions.submit("named", "path", input, SETTINGS).created()).isFalse();
    }
    String kept =
        Fixtures.read(bus, Topic.GRAPHS, "named").get(0).getIds().getChunks().getPayload();
    Fixtures.eventually(
        this::chunksOfNamed,
        keys ->
            !keys.isEmpty()
                && keys.stream().allMatch(key -> key.startsWith("named/" + kept + "/")));

    for (int partition = 0; partition < bus.partitions(Topic.GRAPHS).size(); partition++) {
      bus.await(bus.send(Topic.GRAPHS, partition, "named", null));
    }
    Retention.deleteOrphansBefore(bus, System.currentTimeMillis() + 1);
    assertThat(chunksOfNamed()).isEmpty();
  }

  @Test
  void whatReadingTellsStaysWithItsJobAndMakesNoOtherJobOfIt() throws IOException {
    Batch batch = new Batch("warned");
    GraphFile path = GraphFile.of(Fixtures.PATH);
    JobSettings other = JobSettings.newBuilder(SETTINGS).setSeed("7").build();
    try (JobClient client = new JobClient(bus)) {
      String first =
          client
              .submit(
                  batch,
                  new JobInput("path", path, null).withWarnings(List.of("one")),
                  List.of(SETTINGS))
              .get(0)
              .job();
      List<JobClient.Receipt> again =
          client.submit(
              batch,
              new JobInput("path", path.withReadAs("gml"), null).withWarnings(List.of("two")),
              List.of(SETTINGS, other));

      assertThat(again.get(0)).isEqualTo(new JobClient.Receipt(first, false));
      assertThat(Fixtures.read(bus, Topic.GRAPHS, first).get(0).getWarnings())
          .containsExactly("one");
      assertThat(Fixtures.read(bus, Topic.GRAPHS, again.get(1).job()).get(0).getWarnings())
          .containsExactly("two");
      assertThat(Fixtures.read(bus, Topic.GRAPHS, first).get(0).getReadAs()).isNull();
      assertThat(Fixtures.read(bus, Topic.GRAPHS, again.get(1).job()).get(0).getReadAs())
          .isEqualTo("gml");
    }
  }

  @Test
  void warningsAreBoundedInNumberAndLength() {
    List<String> many = Collections.nCopies(100, "folder/".repeat(200) + "g: dropped 1 self-loop");

    List<String> kept =
        new JobInput("g", GraphFile.of(Fixtures.PATH), null).withWarnings(many).warnings();

    assertThat(kept).hasSize(JobInput.MAX_WARNINGS).endsWith("and 85 more warnings");
    assertThat(kept.get(0)).hasSize(JobInput.MAX_WARNING_CHARS).endsWith("g: dropped 1 self-loop");
  }

  private List<String> chunksOfNamed() throws IOException {
    return Fixtures.liveKeys(bus, Topic.CHUNKS).stream()
        .filter(key -> key.startsWith("named/"))
        .toList();
  }

  @Test
  void anIdThatIsUsedAgainSurvivesTheLateNewsOfItsFirstJobsRemoval() throws IOException {
    GraphData graph = new Payloads(bus, "again").write(Fixtures.PATH);
    long now = System.currentTimeMillis();
    try (JobClient submissions = new JobClient(bus);
        JobClient board = new JobClient(bus)) {
      bus.await(
          bus.send(
              Topic.GRAPHS, 0, "again", JobInputs.record("again", "old", SETTINGS, graph, 1L)));
      assertThat(board.status("again")).map(JobStatus::name).contains("old");
      bus.await(
          bus.send(
              Topic.GRAPHS, 1, "again", JobInputs.record("again", "new", SETTINGS, graph, now)));
      assertThat(
              submissions.submit("again", "third", GraphFile.of(Fixtures.PATH), SETTINGS).created())
          .isFalse();
      assertThat(board.status("again")).map(JobStatus::name).contains("new");

      // Written last, since a reader may come to it last.
      bus.await(bus.send(Topic.GRAPHS, 0, "again", null));
      assertThat(board.status("again")).map(JobStatus::name).contains("new");
      assertThat(
              submissions.submit("again", "third", GraphFile.of(Fixtures.PATH), SETTINGS).created())
          .isFalse();

      bus.await(bus.send(Topic.GRAPHS, 1, "again", null));
      assertThat(board.status("again")).isEmpty();
    }
  }

  @Test
  void theJobOfASubmitterThatDiedAfterItsClaimIsQueuedByTheNext() throws IOException {
    Job claimed =
        JobInputs.record(
            "orphan", "first", SETTINGS, new Payloads(bus, "orphan").write(Fixtures.PATH), 1L);

    bus.publish(Topic.CLAIMS, "orphan", claimed);
    try (JobClient submissions = new JobClient(bus)) {
      assertThat(
              submissions
                  .submit("orphan", "second", GraphFile.of(Fixtures.PATH), SETTINGS)
                  .created())
          .isFalse();
    }
    assertThat(Fixtures.read(bus, Topic.GRAPHS, "orphan")).containsExactly(claimed);
  }
}
