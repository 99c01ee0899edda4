package dev.bellows.messaging.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Graphs, settings and ways to read topics, for the pipeline's tests. */
public final class Fixtures {
  /** A path whose heaviest independent set is its two ends, of weight 9. */
  public static final Graph PATH =
      Graph.builder().addVertices(4, 6, 5).addEdge(0, 1).addEdge(1, 2).build();

  private Fixtures() {}

  /**
   * Returns a triangulated torus whose weights go from widely spread, which is easy, to all equal,
   * which no rule cracks. Cycles thus keep shrinking it for a long time and never empty it.
   */
  public static Graph mesh(int side) {
    Random random = new Random(1);
    Graph.Builder graph = Graph.builder();
    for (int row = 0; row < side; row++) {
      int spread = 100 * row / side;
      graph.addVertices(random.longs(side, 100 - spread, 101 + spread).toArray());
    }
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        int below = (row + 1) % side * side;
        int right = (column + 1) % side;
        int v = row * side + column;
        graph.addEdge(v, row * side + right).addEdge(v, below + column).addEdge(v, below + right);
      }
    }
    return graph.build();
  }

  /**
   * Returns a graph that only the dense search proves. Its time doubles with every 12 vertices,
   * from a second at 220.
   */
  public static Graph dense(int vertices) {
    Random random = new Random(1);
    Graph.Builder graph = Graph.builder().addVertices(random.longs(vertices, 1, 201).toArray());
    for (int v = 0; v < vertices; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextDouble() < 0.15) {
          graph.addEdge(u, v);
        }
      }
    }
    return graph.build();
  }

  /** Returns settings that no test waits out. */
  public static JobSettings.Builder endless() {
    return JobSettings.newBuilder()
        .setTimeLimitMillis(3_600_000)
        .setReduceTimeMillis(1_800_000L)
        .setStopOnStall(false)
        .setThreads(1);
  }

  /** Puts a job on a partition of the test's choice, even if it is there already. */
  public static void enqueue(
      Bus bus, int partition, String job, Graph graph, JobSettings.Builder settings)
      throws IOException {
    GraphData data = new Payloads(bus, job).write(graph);
    bus.await(
        bus.send(
            Topic.GRAPHS, partition, job, JobInputs.record(job, job, settings.build(), data, 0L)));
  }

  /** Returns the keys that compaction would leave in {@code topic}. */
  public static Set<String> liveKeys(Bus bus, Topic<?> topic) throws IOException {
    Set<String> keys = new HashSet<>();
    try (Tail tail = Tail.fromStart(bus, topic)) {
      tail.catchUp(
          record -> {
            if (record.value() == null) {
              keys.remove(record.key());
            } else {
              keys.add(record.key());
            }
          });
    }
    return keys;
  }

  /** Returns the values that {@code topic} holds now for {@code job}. */
  public static <T extends SpecificRecord> List<T> read(Bus bus, Topic<T> topic, String job)
      throws IOException {
    List<T> values = new ArrayList<>();
    try (Tail tail = Tail.fromStart(bus, topic)) {
      tail.catchUp(
          record -> {
            if (job.equals(record.key()) && record.value() != null) {
              values.add(bus.decode(topic, record));
            }
          });
    }
    return values;
  }

  /** Waits for the first value of {@code job} that passes {@code test}. */
  public static <T extends SpecificRecord> T first(
      Bus bus, Topic<T> topic, String job, Predicate<T> test) throws IOException {
    return eventually(
            () -> read(bus, topic, job).stream().filter(test).findFirst(), Optional::isPresent)
        .orElseThrow();
  }

  public static <T extends SpecificRecord> T first(Bus bus, Topic<T> topic, String job)
      throws IOException {
    return first(bus, topic, job, value -> true);
  }

  /** Waits for the record that ends {@code job}, which sets that were found on the way precede. */
  public static SolutionRecord finalSolution(Bus bus, String job) throws IOException {
    return first(bus, Topic.SOLUTIONS, job, SolutionRecord::getComplete);
  }

  public static JobState state(JobClient client, String job) throws IOException {
    return client.status(job).orElseThrow().state();
  }

  public static void awaitState(JobClient client, String job, JobState state) {
    eventually(() -> state(client, job), state::equals);
  }

  /** Checks the record's set against {@code graph}, and its weight against its other figures. */
  public static void assertSolves(Bus bus, Graph graph, SolutionRecord solution)
      throws IOException {
    BitSet set = BitSet.valueOf(new Payloads(bus, solution.getJob()).read(solution.getMembers()));
    assertThat(graph.conflict(set)).isEmpty();
    assertThat(graph.weightOf(set))
        .isEqualTo(solution.getWeight())
        .isBetween(solution.getReduction().getOffset(), solution.getUpperBound());
  }

  /** Returns how many records of {@code topic} lie beyond what its workers have committed. */
  public static long backlog(Bus bus, Topic<?> topic) throws IOException {
    return bus.offsets().ends(bus.topics().partitionsNow(List.of(topic))).values().stream()
            .mapToLong(end -> end)
            .sum()
        - bus.offsets().committed(bus.group(topic)).values().stream()
            .mapToLong(OffsetAndMetadata::offset)
            .sum();
  }

  public static List<JobStatus> jobs(JobClient client) throws IOException {
    List<JobStatus> jobs = new ArrayList<>();
    client.list(null, null, Integer.MAX_VALUE, jobs::add);
    return jobs;
  }

  public static void awaitNoBacklog(Bus bus, Topic<?> topic) {
    eventually(() -> backlog(bus, topic), backlog -> backlog == 0);
  }

  /**
   * Waits for a value that passes {@code test}. An exception ends the wait, unless it is an admin
   * client's word that the broker does not know a topic yet.
   */
  public static <T> T eventually(Callable<T> value, Predicate<T> test) {
    return await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptionsMatching(
            e ->
                e instanceof ExecutionException
                    && e.getCause() instanceof UnknownTopicOrPartitionException)
        .until(value, test);
  }
}
