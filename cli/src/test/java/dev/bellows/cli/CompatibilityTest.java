package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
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

  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    return children(FIXTURES);
  }

  private static List<Path> children(Path parent) throws IOException {
    try (Stream<Path> children = Files.list(parent)) {
      return children.sorted().toList();
    }
  }

  private static Path fixture(Path release, Topic<?> topic) {
    return release.resolve("topics").resolve(topic.name() + ".json");
  }

  @Test
  void everyTopicHasAFixture() throws IOException {
    List<Path> releases = releases();
    for (Topic<?> topic : Topic.PUBLIC) {
      assertThat(releases)
          .as(topic.name())
          .anyMatch(release -> Files.exists(fixture(release, topic)));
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
      assertThat(stored.records()).isNotEmpty();
      for (byte[] value : stored.records().values()) {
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
    assertHolds(result, release.resolve("lift.json"));
    assertThat(lifted).hasSameTextualContentAs(release.resolve("lifted.sol"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void storedTopicsGiveTheStoredResults(Path release) throws Exception {
    Connection connection = TestCluster.isolated(1, Map.of());
    replay(release, connection);
    Client client = Client.of(connection);
    Path solution = folder.resolve("mesh.sol");
    Path trace = folder.resolve("mesh.trace");

    assertHolds(
        client.json("result", "mesh", "--output", solution, "--trace", trace),
        release.resolve("result.json"));
    assertThat(solution).hasSameTextualContentAs(release.resolve("result.sol"));
    Path none = Files.writeString(folder.resolve("none.sol"), "");
    Outcome.of("lift", trace, none, "--kernel-solution-format", "ids", "--output", solution)
        .succeeded();
    assertThat(client.json("status", "chunked").get("state").asText()).isEqualTo("cancelled");
    assertThat(client.json("watch", "mesh").get("weight"))
        .isEqualTo(JSON.readTree(release.resolve("result.json").toFile()).get("weight"));
    try (Bus bus = Bus.connect(connection)) {
      GraphData chunked = Fixtures.read(bus, Topic.GRAPHS, "chunked").get(0).getGraph();
      assertThat(chunked.getChunks()).isNotNull();
      assertThat(new Payloads(bus, "chunked").read(chunked).vertexCount())
          .isEqualTo(chunked.getVertices());
    }
  }

  private static void assertHolds(JsonNode result, Path stored) throws IOException {
    assertThat(JSON.readTree(stored.toFile()).properties())
        .isNotEmpty()
        .allSatisfy(
            key -> assertThat(result.get(key.getKey())).as(key.getKey()).isEqualTo(key.getValue()));
  }

  private static void replay(Path release, Connection connection) throws Exception {
    try (Bus bus = Bus.connect(connection);
        KafkaProducer<String, byte[]> producer =
            new KafkaProducer<>(
                bus.clientProperties(Map.of()),
                new StringSerializer(),
                new ByteArraySerializer())) {
      for (Topic<?> topic : Topic.PUBLIC) {
        if (Files.exists(fixture(release, topic))) {
          StoredTopic stored = StoredTopic.read(fixture(release, topic));
          int id = register(connection, bus.name(topic), stored.schema());
          for (Map.Entry<String, byte[]> record : stored.records().entrySet()) {
            byte[] value = StoredTopic.framed(id, record.getValue());
            producer.send(new ProducerRecord<>(bus.name(topic), record.getKey(), value)).get();
          }
        }
      }
    }
  }

  private static int register(Connection connection, String topic, JsonNode schema)
      throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(connection.registryUrl() + "/subjects/" + topic + "-value/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    JSON.writeValueAsString(Map.of("schema", schema.toString()))))
            .build();
    String answer =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
    return JSON.readTree(answer).required("id").asInt();
  }

  private static List<SchemaCompatibility.Incompatibility> incompatibilities(
      Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  private static Object decode(byte[] value, Schema writer, Schema reader) throws IOException {
    return new GenericDatumReader<Object>(writer, reader)
        .read(null, DecoderFactory.get().binaryDecoder(value, null));
  }

  private static byte[] encode(Object value, Schema schema) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    new GenericDatumWriter<Object>(schema).write(value, encoder);
    return bytes.toByteArray();
  }
}
