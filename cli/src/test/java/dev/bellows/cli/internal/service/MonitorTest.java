package dev.bellows.cli.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.cli.Client;
import dev.bellows.cli.Running;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.ByHand;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Story;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLConnection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** The monitor as a service on a real broker. */
@ExtendWith(TestCluster.class)
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MonitorTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String[] TOKEN = {"Authorization", "Bearer open sesame"};

  private final Connection connection = TestCluster.isolated(2, Map.of());
  private final Client client = Client.of(connection);

  /** A reader of the event stream. */
  private static final class Events implements AutoCloseable {
    private final BufferedReader lines;

    Events(Running monitor, String query) throws IOException {
      URLConnection stream =
          URI.create("http://127.0.0.1:" + monitor.port + "/api/events" + query)
              .toURL()
              .openConnection();
      stream.setRequestProperty(TOKEN[0], TOKEN[1]);
      assertThat(stream.getContentType()).isEqualTo("text/event-stream");
      lines = new BufferedReader(new InputStreamReader(stream.getInputStream(), UTF_8));
    }

    /** Skips to the next event of that name whose data passes {@code test}. */
    JsonNode next(String name, Predicate<JsonNode> test) throws IOException {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.equals("event: " + name)) {
          JsonNode data = JSON.readTree(lines.readLine().substring("data: ".length()));
          if (test.test(data)) {
            return data;
          }
        }
      }
      throw new AssertionError("the stream has ended before an event " + name);
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }

  private Running monitor() throws IOException {
    return new Running(client, "monitor", "--http-token", "open sesame", "--silent-after", 1)
        .await("/ready", 200);
  }

  private static JsonNode get(Running monitor, String path) throws Exception {
    return JSON.readTree(monitor.get(path, TOKEN).body());
  }

  private static JsonNode status(Running monitor, String job, Predicate<JsonNode> test) {
    return Fixtures.eventually(() -> get(monitor, "/api/status/" + job), test);
  }

  private static Predicate<JsonNode> is(String state) {
    return status -> status.path("state").asText().equals(state);
  }

  @Test
  void jobsAreFollowedFromUploadToRemoval() throws Exception {
    try (Running monitor = monitor();
        Running reducer = new Running(client, "reducer");
        Running bridge = new Running(client, "bridge");
        Bus bus = Bus.connect(connection);
        Events all = new Events(monitor, "");
        Events one = new Events(monitor, "?job=good")) {
      reducer.await("/ready", 200);
      bridge.await("/ready", 200);
      for (String path : List.of("/api/status", "/api/status/good", "/api/events")) {
        assertThat(monitor.get(path).statusCode()).isEqualTo(401);
      }
      assertThat(monitor.get("/").statusCode()).isEqualTo(200);
      assertThat(monitor.get("/api/status/good", TOKEN).statusCode()).isEqualTo(404);
      assertThat(all.next("synced", data -> true)).isEmpty();

      try (KafkaProducer<String, String> outsider =
          new KafkaProducer<>(
              bus.clientProperties(Map.of()), new StringSerializer(), new StringSerializer())) {
        outsider.send(new ProducerRecord<>(bus.name(Topic.PROGRESS), "good", "junk")).get();
      }
      monitor.post("/api/jobs?job-id=bad&solver=nope", Client.PATH, TOKEN);
      assertThat(all.next("status", is("failed")).get("error").asText()).contains("nope");
      monitor.post("/api/jobs?job-id=good&name=a%0Ab", Client.PATH, TOKEN);
      JsonNode summary = all.next("status", is("done"));
      assertThat(summary.get("weight").asLong()).isEqualTo(9);
      assertThat(summary.get("proved_by").asText()).isEqualTo("reducer");
      assertThat(get(monitor, "/api/jobs/good").get("proved_by").asText()).isEqualTo("reducer");
      JsonNode result = client.json("result", "good", "--stats");
      assertThat(result.get("proved_by").asText()).isEqualTo("reducer");
      assertThat(result.get("engines").isArray()).isTrue();
      assertThat(summary.has("history")).isFalse();
      JsonNode first = one.next("status", data -> true);
      assertThat(first.get("file").asText()).isEqualTo("a\nb");
      assertThat(first.has("history")).isTrue();

      JsonNode detail = get(monitor, "/api/status/good");
      assertThat(get(monitor, "/api/jobs/good").properties())
          .hasSizeGreaterThan(10)
          .allSatisfy(key -> assertThat(detail.get(key.getKey())).isEqualTo(key.getValue()));
      assertThat(get(monitor, "/api/status").findValuesAsText("job"))
          .containsExactly("bad", "good");
      assertThat(detail.get("rules")).isNotEmpty();

      Retention.deleteEndedBefore(bus, System.currentTimeMillis() + 1);
      assertThat(one.next("removed", data -> true).get("job").asText()).isEqualTo("good");
      Fixtures.eventually(() -> get(monitor, "/api/status"), JsonNode::isEmpty);
    }
  }

  @Test
  void aSolvingJobShowsTheWeightAndBoundOfItsPublishedSet() throws Exception {
    try (Running monitor = monitor();
        Bus bus = Bus.connect(connection);
        Events events = new Events(monitor, "")) {
      new JobClient(bus).submitNew("a", "a", Fixtures.PATH, Fixtures.endless().build());
      ReductionState state = new ReductionState(3, 2L, 0L, 0L, 0, 1L, List.of(), null);
      long now = System.currentTimeMillis();
      bus.publish(
          Topic.PROGRESS,
          "a",
          new ProgressEvent(
              "a", "a", "w", 1, 0L, JobPhase.SOLVING, 1L, state, 8L, now, null, 140L, null, 1));
      Story story = new Story(now, SolveMode.BRIDGE);
      bus.publish(Topic.SOLUTIONS, "a", (SolutionRecord) story.solution(1, 6, false).value());
      Predicate<JsonNode> hasSet = is("solving").and(status -> status.has("weight"));

      assertThat(
              List.of(
                  events.next("status", hasSet),
                  get(monitor, "/api/status/a"),
                  Fixtures.eventually(() -> get(monitor, "/api/jobs/a"), hasSet),
                  client.json("status", "a")))
          .allSatisfy(
              status -> {
                assertThat(status.get("weight")).hasToString("6");
                assertThat(status.get("upper_bound")).hasToString("100");
                assertThat(status.get("gap_percent").asDouble()).isEqualTo(94);
                assertThat(status.get("optimal")).hasToString("false");
              });
    }
  }

  @Test
  void monitorsShareTheWorkAndRebuildFromTheTopics() throws Exception {
    List<String> jobs = List.of("a", "b", "c", "d", "e", "f");
    try (Bus bus = Bus.connect(connection);
        Admin admin = Admin.create(bus.clientProperties(Map.of()))) {
      for (String job : jobs) {
        new JobClient(bus).submitNew(job, job, Fixtures.PATH, Fixtures.endless().build());
        report(bus, job, 1000, 3);
      }
      try (Running first = monitor();
          Running second = monitor()) {
        for (String job : jobs) {
          status(first, job, status -> status.path("silent").asBoolean());
          status(second, job, status -> status.path("silent").asBoolean());
        }
      }

      // A new process has nothing of its predecessors but the topics.
      report(bus, "a", 2000, 2);
      JsonNode restored;
      try (Running monitor = monitor()) {
        restored =
            status(
                monitor,
                "a",
                status ->
                    status.path("kernel_vertices").asInt() == 2
                        && status.get("silent").asBoolean());
        assertThat(restored.get("history").findValuesAsText("kernel_vertices"))
            .containsExactly("3", "2");
      }

      // The way to start over that the documentation gives.
      String application = bus.prefixed("monitor");
      List<String> own =
          List.of(
              bus.name(Topic.STATUS),
              application + "-facts-changelog",
              application + "-events-repartition");
      Fixtures.eventually(
          () -> admin.describeConsumerGroups(List.of(application)).all().get().get(application),
          group -> group.members().isEmpty());
      admin.deleteConsumerGroups(List.of(application)).all().get();
      ByHand.deleteTopics(admin, own);
      try (Running monitor = monitor()) {
        assertThat(status(monitor, "a", status -> status.path("silent").asBoolean()))
            .isEqualTo(restored);
      }
    }
  }

  private static void report(Bus bus, String job, long elapsed, int vertices) throws IOException {
    ReductionState state = new ReductionState(vertices, 1L, 0L, 0L, 0, elapsed, List.of(), null);
    long now = System.currentTimeMillis();
    bus.publish(
        Topic.PROGRESS,
        job,
        new ProgressEvent(
            job, job, "w", 1, elapsed, JobPhase.CYCLES, elapsed, state, null, now, null));
  }
}
