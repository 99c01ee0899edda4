package dev.bellows.messaging.internal.payload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import dev.bellows.schemas.Chunk;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.GraphPart;
import dev.bellows.schemas.Rows;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class GraphPartsTest {
  @Property(tries = 300, seed = "1")
  void partsOfAnySizeJoinToTheSameGraph(
      @ForAll long seed,
      @ForAll @IntRange(max = 3) int rows,
      @ForAll @IntRange(max = 30) int vertices,
      @ForAll @IntRange(min = 15, max = 300) int bytes)
      throws IOException {
    Random random = new Random(seed);
    Graph.Builder builder =
        Graph.builder().addVertices(random.longs(vertices, -5, 1L << 57).toArray());
    for (int v = 1; v < vertices; v++) {
      for (int edges = random.nextInt(3); edges > 0; edges--) {
        builder.addEdge(v, random.nextInt(v));
      }
    }
    for (int row = 0; row < rows && vertices > 0; row++) {
      builder.addClique(random.ints(random.nextInt(9), 0, vertices).toArray());
    }
    Graph graph = builder.build();

    GraphParts.Joiner joiner = new GraphParts.Joiner(GraphSizes.of(graph));
    for (GraphParts.Cutter cutter = new GraphParts.Cutter(graph); cutter.hasNext(); ) {
      GraphPart part = cutter.next(bytes);
      assertThat(
              10 * part.getWeights().size()
                  + 5 * (part.getDegrees().size() + part.getNeighbors().size()))
          .isBetween(1, bytes);
      joiner.add(part);
    }

    assertThat(joiner.graph()).isEqualTo(graph);
    assertThat(joiner.graph().cliques()).isEqualTo(graph.cliques());
  }

  @Test
  void partsThatAreNotTheAnnouncedGraphAreRefused() {
    assertThatThrownBy(() -> join(1, 1, List.of(1, 0))).hasMessageContaining("more vertices");
    assertThatThrownBy(() -> join(3, 1, List.of(1, 0))).hasMessageContaining("fewer vertices");
    assertThatThrownBy(() -> join(2, 1, List.of(1, 1))).hasMessageContaining("not valid");
    assertThatThrownBy(() -> join(2, -1, List.of())).hasMessageContaining("cannot have");
    assertThatThrownBy(() -> joinRows(-1, List.of(1, 1), List.of(0, 0)))
        .hasMessageContaining("cannot have");
    assertThatThrownBy(() -> joinRows(1, List.of(1, 1), List.of(0, 1)))
        .hasMessageContaining("no row 1");
    assertThatThrownBy(() -> joinRows(1, List.of(3, -1), List.of(0, 0)))
        .hasMessageContaining("do not add up");
  }

  @Test
  void theChecksumIsTheCrcOfTheDocumentedBytes() {
    ChunkChecksum checksum = new ChunkChecksum();
    // The three numbers spell "12345678", "9abc" and "defg" in big-endian ASCII.
    checksum.add(
        new Chunk(
            "p",
            0,
            new GraphPart(List.of(0x3132333435363738L), List.of(0x39616263), List.of(0x64656667)),
            null));
    CRC32 expected = new CRC32();
    expected.update("123456789abcdefg".getBytes(UTF_8));

    assertThat(checksum.hex()).isEqualTo("%08x", expected.getValue());
  }

  private static void joinRows(int count, List<Integer> degrees, List<Integer> rows)
      throws IOException {
    GraphParts.Joiner joiner =
        new GraphParts.Joiner(new GraphData(2, 1L, null, null, new Rows(count, 2, null)));
    joiner.add(new GraphPart(List.of(1L, 2L), degrees, rows));
    joiner.graph();
  }

  private static void join(int vertices, long edges, List<Integer> neighbors) throws IOException {
    GraphParts.Joiner joiner = new GraphParts.Joiner(new GraphData(vertices, edges, null, null));
    joiner.add(new GraphPart(List.of(1L, 2L), List.of(1, 1), neighbors));
    joiner.graph();
  }
}
