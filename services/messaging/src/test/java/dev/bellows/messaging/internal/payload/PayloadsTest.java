package dev.bellows.messaging.internal.payload;

import static dev.bellows.messaging.testing.Fixtures.mesh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.GraphData;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(TestCluster.class)
@Timeout(180)
class PayloadsTest {
  @RegisterExtension final Resources test = new Resources();
  private final String job = "job";
  private Bus bus;

  @BeforeEach
  void connect() throws IOException {
    bus = test.connect(1);
  }

  @Test
  void payloadsAboveTheBrokersLimitComeBackWholeOrNotAtAll() throws IOException {
    Payloads payloads = new Payloads(bus, job);
    Graph graph = mesh(300);
    byte[] noise = new byte[3_000_000];
    new Random(1).nextBytes(noise);
    GraphData data = payloads.write(graph);
    Blob blob = payloads.write(noise);

    assertThat(data.getChunks().getCount()).isGreaterThan(2);
    assertThat(payloads.read(data)).isEqualTo(graph);
    assertThat(Arrays.equals(payloads.read(blob), noise)).isTrue();
    ChunkRange damaged = ChunkRange.newBuilder(blob.getChunks()).setChecksum("00000000").build();
    assertThatThrownBy(() -> payloads.read(new Blob(blob.getSize(), null, damaged)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("checksum");
  }

  @ParameterizedTest
  @CsvSource({"10, 45, false", "3000, -1, false", "100000, -1, true"})
  void rowsTravelAsRowsAndAreNoGraphToAReaderThatKnowsNone(int members, long edges, boolean chunked)
      throws IOException {
    Payloads payloads = new Payloads(bus, job);
    Graph graph =
        Graph.builder()
            .addVertices(LongStream.range(0, members).toArray())
            .addClique(IntStream.range(0, members).toArray())
            .build();

    GraphData data = payloads.write(graph);

    assertThat(data.getEdges()).isEqualTo(edges);
    assertThat(data.getChunks() != null).isEqualTo(chunked);
    assertThat(payloads.read(data))
        .isEqualTo(graph)
        .extracting(Graph::cliques)
        .isEqualTo(graph.cliques());
    // Even a reader that overlooks the number of edges finds no arrays.
    GraphData old = new GraphData(members, 0L, data.getInline(), data.getChunks());
    assertThatThrownBy(() -> payloads.read(old)).hasMessageContaining("lacks the graph");
  }

  @Test
  void aPlainAvroReaderNeedsOnlyTheRegistryToReadAChunk() throws IOException {
    Graph graph = mesh(60);
    ChunkRange range = new Payloads(bus, job).write(graph).getChunks();
    Map<String, byte[]> values = new HashMap<>();
    try (Tail tail = Tail.fromStart(bus, Topic.CHUNKS)) {
      tail.catchUp(record -> values.put(record.key(), record.value()));
    }
    ByteBuffer value = ByteBuffer.wrap(values.get(job + "/" + range.getPayload() + "/0"));

    assertThat(value.get()).isZero();
    String schema;
    try (InputStream in =
        URI.create(TestCluster.registryUrl() + "/schemas/ids/" + value.getInt())
            .toURL()
            .openStream()) {
      schema = new ObjectMapper().readTree(in).get("schema").asText();
    }
    assertThat(schema).doesNotContain("avro.java");
    GenericRecord chunk =
        new GenericDatumReader<GenericRecord>(new Schema.Parser().parse(schema))
            .read(
                null,
                DecoderFactory.get().binaryDecoder(value.array(), 5, value.remaining(), null));
    List<?> weights = (List<?>) ((GenericRecord) chunk.get("graph")).get("weights");
    assertThat(new ArrayList<Object>(weights))
        .isEqualTo(IntStream.range(0, graph.vertexCount()).mapToObj(graph::weight).toList());
  }
}
