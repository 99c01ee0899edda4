package dev.bellows.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceFilesTest {
  private static final Graph PATH =
      Graph.builder().addVertices(4, 6, 5).addEdge(0, 1).addEdge(1, 2).build();
  private static final Kernel KERNEL = Reducer.reduce(PATH, ReducerOptions.defaults()).kernel();
  private static final GraphFile NAMED =
      GraphFile.of(
          PATH,
          VertexIds.of(List.of("Zoë", "b c", "0")),
          new WeightScale(new BigDecimal("1e-9"), new BigDecimal("2e-10")));

  /** The trace of {@link #PATH}, as the writer of version 1 made it. */
  private static final String VERSION_1 =
      "42454c4c4f57532d545241434501030801020c0201040a010100e9d384fe06"
          + "42454c4c4f57532d5354455053010303120008040211020011000381f8999b02";

  @TempDir Path folder;

  private TraceFiles.Contents read(byte[] bytes) throws IOException {
    return TraceFiles.readContents(Files.write(folder.resolve("path.trace"), bytes));
  }

  private static byte[] bytesOf(GraphFile input) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TraceFiles.write(new TraceFiles.Contents(KERNEL, input), out);
    return out.toByteArray();
  }

  @Test
  void theIdsAndTheScaleComeBack() throws IOException {
    GraphFile input = read(bytesOf(NAMED)).input();

    assertThat(input.ids()).isPresent().isEqualTo(NAMED.ids());
    assertThat(input.scale()).isEqualTo(NAMED.scale());
  }

  @Test
  void version1OpensAndLifts() throws IOException {
    TraceFiles.Contents old = read(HexFormat.of().parseHex(VERSION_1));

    assertThat(old.input().graph()).isEqualTo(PATH);
    assertThat(old.input().ids()).isEmpty();
    assertThat(old.input().scale()).isEqualTo(WeightScale.ONE);
    assertThat(old.kernel().lift(new BitSet()).stream()).containsExactly(0, 2);
  }

  @Test
  void everyCutAndEveryFlippedBitIsNoticed() throws IOException {
    byte[] whole = bytesOf(NAMED);
    for (int at = 0; at < whole.length; at++) {
      assertRefused(Arrays.copyOf(whole, at), "trace");
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] broken = whole.clone();
        broken[at] = (byte) (broken[at] ^ (1 << bit));
        assertRefused(broken, "trace");
      }
    }
  }

  @Test
  void idsThatCannotNameTheVerticesAreRefused() throws IOException {
    byte[] notText = {'a', '\n', (byte) 0xff, '\n', 'c', '\n'};

    assertRefused(
        bytesOf(GraphFile.of(PATH, VertexIds.of(List.of("a", "b", "a")), WeightScale.ONE)),
        "earlier one");
    assertRefused(
        bytesOf(GraphFile.of(PATH, VertexIds.fromText(notText), WeightScale.ONE)), "UTF-8");
  }

  private void assertRefused(byte[] bytes, String cause) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
