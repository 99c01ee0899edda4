package dev.bellows.cli;

import static dev.bellows.cli.StoredTopic.decode;
import static dev.bellows.cli.StoredTopic.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release has stored, in a folder of its own, still opens and means the same. */
@ExtendWith(TestCluster.class)
class CompatibilityTest {
  private static final Path FIXTURES =
      Path.of(System.getProperty("bellows.root"), "cli/src/test/compatibility");
  private static final ObjectMapper JSON = new ObjectMapper();

  static {
    AvroSerde.trustSchemas();
  }

  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    return children(FIXTURES);
  }

  static List<Path> releasesWithOpenJobs() throws IOException {
    return releases().stream().filter(at -> Files.exists(at.resolve("finished.jsonl"))).toList();
  }

  private static List<Path> children(Path parent) throws IOException {
    try (Stream<Path> children = Files.list(parent)) {
      return children.sorted().toList();
    }
  }

  @Test
  void everyTopicHasAFixture() throws IOException {
    List<Path> releases = releases();
    for (Topic<?> topic : Topic.PUBLIC) {
      assertThat(releases)
          .as(topic.name())
          .anyMatch(release -> Files.exists(StoredTopic.file(release, topic)));
    }
  }

  /** Old records must open here, and new ones in the programs that users wrote back then. */
  @ParameterizedTest
  @MethodSource("releases")
  void schemasAreCompatibleBothWaysAndLoseNothing(Path release) throws Exception {
    for (Path file : children(release.resolve("topics"))) {
      StoredTopic stored = StoredTopic.read(file);
      Schema old = new Schema.Parser().parse(stored.schema().toString());
      Schema now =
          (Schema) Class.forName(old.getFullName()).getMethod("getClassSchema").invoke(null);
      assertThat(incompatibilities(now, old)).as("reading %s", file).isEmpty();
      assertThat(incompatibilities(old, now)).as("being read by %s", file).isEmpty();
      assertThat(stored.values()).isNotEmpty();
      for (byte[] value : stored.values()) {
        byte[] upgraded = encode(decode(value, old, now), now);
        assertThat(decode(upgraded, now, old)).isEqualTo(decode(value, old, old));
      }
    }
  }

  /** A program that was compiled against a release calls the constructors of that release. */
  @ParameterizedTest
  @MethodSource("releases")
  void everyRecordKeepsItsReleasedConstructor(Path release) throws Exception {
    for (Path file : children(release.resolve("topics"))) {
      StoredTopic stored = StoredTopic.read(file);
      Schema.Parser parser = new Schema.Parser();
      parser.parse(stored.schema().toString());
      for (Schema old : parser.getTypes().values()) {
        if (old.getType() == Schema.Type.RECORD) {
          Class<?>[] parameters =
              old.getFields().stream()
                  .map(field -> javaType(field.schema()))
                  .toArray(Class<?>[]::new);
          assertThat(Class.forName(old.getFullName()).getConstructors())
              .as(old.getName())
              .anyMatch(constructor -> Arrays.equals(constructor.getParameterTypes(), parameters));
        }
      }
    }
  }

  private static Class<?> javaType(Schema schema) {
    Class<?> type = SpecificData.get().getClass(schema);
    // A registered schema lacks the hint by which the classes are generated with strings.
    return type == CharSequence.class
        ? String.class
        : MethodType.methodType(type).wrap().returnType();
  }

  @Test
  void aReleasedConstructorGivesLaterFieldsTheirDefaults() throws IOException {
    ReductionState kernel = new ReductionState(1, 2L, 3L, 4L, 5, 6L, List.of(), null);
    Blob set = new Blob(0L, null, null);
    SolutionRecord built =
        new SolutionRecord(
            "j", "n", 1, 2L, set, 3L, 4L, false, true, "s", "k", kernel, 5L, "w", 6L, "f", "0.1",
            "0");

    SolutionRecord read = SolutionRecord.fromByteBuffer(built.toByteBuffer());

    assertThat(read).isEqualTo(built);
    assertThat(read.getUpperBound()).isEqualTo(4);
    assertThat(read.getWeightUnit()).isEqualTo("0.1");
    assertThat(read.getProvedBy()).isNull();
    assertThat(read.getEngines()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aStoredTraceLiftsToTheStoredSolution(Path release) throws IOException {
    Path lifted = folder.resolve("lifted.sol");
    JsonNode result =
        Outcome.of(
                "lift",
                release.resolve("mesh.trace"),
                release.resolve("kernel.sol"),
                "--output",
                lifted,
                "--json")
            .succeeded()
            .json();
    assertHolds(result, JSON.readTree(release.resolve("lift.json").toFile()));
    assertThat(lifted).hasSameTextualContentAs(release.resolve("lifted.sol"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void storedTopicsGiveTheStoredResults(Path release) throws Exception {
    Connection connection = Replay.of(release);
    Client client = Client.of(connection);
    Path solution = folder.resolve("mesh.sol");
    Path trace = folder.resolve("mesh.trace");

    JsonNode stored = JSON.readTree(release.resolve("result.json").toFile());
    assertHolds(client.json("result", "mesh", "--output", solution, "--trace", trace), stored);
    assertThat(solution).hasSameTextualContentAs(release.resolve("result.sol"));
    Path none = Files.writeString(folder.resolve("none.sol"), "");
    Outcome.of("lift", trace, none, "--kernel-solution-format", "ids", "--output", solution)
        .succeeded();
    assertThat(client.json("status", "chunked").get("state").asText()).isEqualTo("cancelled");
    assertThat(client.json("watch", "mesh").get("weight")).isEqualTo(stored.get("weight"));
    try (Bus bus = Bus.connect(connection)) {
      GraphData chunked = Fixtures.read(bus, Topic.GRAPHS, "chunked").get(0).getGraph();
      assertThat(chunked.getChunks()).isNotNull();
      assertThat(new Payloads(bus, "chunked").read(chunked).vertexCount())
          .isEqualTo(chunked.getVertices());
    }
  }

  /** The workers of that release were killed, so the open jobs have leases, snapshots and sets. */
  @ParameterizedTest
  @MethodSource("releasesWithOpenJobs")
  void storedJobsKeepTheirStatesAndTheOpenOnesAreFinished(Path release) throws Exception {
    Client client = Client.of(Replay.of(release));
    Map<String, JsonNode> expected = byJob(Files.readString(release.resolve("status.jsonl")));
    assertJobs(client, expected);

    Map<String, JsonNode> finished = byJob(Files.readString(release.resolve("finished.jsonl")));
    String shortLease = "--kafka=session.timeout.ms=2500";
    try (Running reducer = new Running(client, "reducer", shortLease);
        Running bridge = new Running(client, "bridge", shortLease)) {
      reducer.await("/ready", 200);
      bridge.await("/ready", 200);
      for (String job : finished.keySet()) {
        Fixtures.eventually(
            () -> client.json("status", job).get("state").asText(),
            List.of("done", "failed")::contains);
      }
    }
    expected.putAll(finished);
    assertJobs(client, expected);
  }

  private static void assertJobs(Client client, Map<String, JsonNode> expected) throws IOException {
    Map<String, JsonNode> jobs = byJob(client.run("status").succeeded().out());
    assertThat(jobs).containsOnlyKeys(expected.keySet());
    expected.forEach((job, stored) -> assertHolds(jobs.get(job), stored));
  }

  private static Map<String, JsonNode> byJob(String lines) throws IOException {
    Map<String, JsonNode> jobs = new LinkedHashMap<>();
    for (String line : lines.lines().toList()) {
      JsonNode job = JSON.readTree(line);
      jobs.put(job.get("job").asText(), job);
    }
    return jobs;
  }

  private static void assertHolds(JsonNode result, JsonNode stored) {
    assertThat(stored.properties())
        .isNotEmpty()
        .allSatisfy(
            key ->
                assertThat(result.get(key.getKey()))
                    .as("%s of %s", key.getKey(), result)
                    .isEqualTo(key.getValue()));
  }

  private static List<SchemaCompatibility.Incompatibility> incompatibilities(
      Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }
}
