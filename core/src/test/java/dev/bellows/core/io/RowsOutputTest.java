package dev.bellows.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is written of a graph that is not expanded. */
class RowsOutputTest {
  /** Its rows hold 6 pairs, and 5 edges. */
  private static final Graph DIAMOND =
      Graph.builder().addVertices(1, 2, 3, 4, 5).addClique(0, 1, 2).addClique(1, 2, 3).build();

  /** Its first vertex weighs nothing. */
  private static final Graph LONG_ROW =
      Graph.builder()
          .addVertices(LongStream.range(0, 50_000).toArray())
          .addClique(IntStream.range(0, 50_000).toArray())
          .build();

  @TempDir Path folder;

  @Test
  void metisHasEachEdgeOnce() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    GraphFiles.writeMetis(DIAMOND.unexpanded(), out);

    assertThat(out).hasToString("5 5 10\n1 2 3\n2 1 3 4\n3 1 2 4\n4 2 3\n5\n");
    assertThat(Edges.listed(DIAMOND.unexpanded())).isEqualTo(DIAMOND).matches(Graph::isExpanded);
  }

  @Test
  void tooManyEdgesAreRefused() {
    assertThatThrownBy(() -> GraphFiles.writeMetis(LONG_ROW, OutputStream.nullOutputStream()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("more than 1073741823 edges");
    assertThatThrownBy(() -> Edges.count(DIAMOND.unexpanded(), 4)).hasMessageContaining("than 4");
  }

  @Test
  void aKernelIsWrittenAsRows() throws IOException {
    Path file = folder.resolve("kernel");
    GraphFiles.write(DIAMOND.unexpanded(), file);

    assertThat(file).hasContent("set,weight,items\n1,1,i1\n2,2,i1 i2\n3,3,i1 i2\n4,4,i2\n5,5,\n");
  }

  @Test
  void aTraceHoldsTheRowsAndLifts() throws IOException {
    Path file = folder.resolve("trace");
    TraceFiles.write(Kernel.unreduced(LONG_ROW), file);
    Kernel kernel = TraceFiles.read(file);

    assertThat(Files.size(file)).isLessThan(1_000_000);
    assertThat(kernel.original().cliques()).isEqualTo(LONG_ROW.cliques());
    assertThat(kernel.lift(BitSet.valueOf(new long[] {1})).stream()).containsExactly(1);
  }

  @Test
  void theTraceOfExpandedRowsStaysReadableForEarlierReleases() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TraceFiles.write(Kernel.unreduced(DIAMOND), out);

    assertThat(out.toByteArray()["BELLOWS-TRACE".length()]).isEqualTo((byte) 2);
  }
}
