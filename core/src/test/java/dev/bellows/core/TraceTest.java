package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.io.TraceFiles;
import dev.bellows.core.testing.RandomGraphs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceTest {
  private static final Graph MESH = RandomGraphs.mesh(16, 1);
  private static final ReducerOptions BRIEF =
      ReducerOptions.defaults().withPreset("r15").withMaxCycles(10);
  private static final Kernel KERNEL = Reducer.reduce(MESH, BRIEF).kernel();

  @Test
  void survivesWritingAndReading() throws IOException {
    assertThat(Trace.readFrom(new ByteArrayInputStream(bytesOf(KERNEL.trace()))))
        .isEqualTo(KERNEL.trace());
  }

  @Test
  void aResumedReductionLiftsThroughBothTraces() {
    Kernel second = Reducer.reduce(KERNEL.graph(), BRIEF.withPreset("default")).kernel();
    Kernel joined = Kernel.of(MESH, second.graph(), KERNEL.trace().then(second.trace()));
    BitSet set = second.graph().makeMaximal(new BitSet());

    assertThat(second.graph().vertexCount()).isLessThan(KERNEL.graph().vertexCount());
    assertThat(joined.offset()).isEqualTo(KERNEL.offset() + second.offset());
    assertThat(joined.trace().lift(set)).isEqualTo(KERNEL.trace().lift(second.trace().lift(set)));
    assertThat(joined.trace().since(KERNEL.trace())).isEqualTo(second.trace());
  }

  @Test
  void refusesPartsThatDoNotBelongTogether() {
    Kernel other = Reducer.reduce(RandomGraphs.mesh(16, 2), BRIEF).kernel();
    assertThatThrownBy(() -> KERNEL.trace().since(other.trace()))
        .hasMessageContaining("not the start");
    assertThatThrownBy(() -> KERNEL.trace().then(other.trace()))
        .hasMessageContaining("starts from");
    Kernel mixed = Kernel.of(other.original(), KERNEL.graph(), KERNEL.trace());
    assertThatThrownBy(() -> mixed.lift(KERNEL.graph().makeMaximal(new BitSet())))
        .hasMessageContaining("does not fit");
  }

  @Test
  void refusesToLiftADependentSet() {
    BitSet all = new BitSet();
    all.set(0, KERNEL.graph().vertexCount());
    assertThatThrownBy(() -> KERNEL.lift(all)).hasMessageContaining("not independent");
  }

  @Test
  void theFileHoldsAllThatLiftingNeeds(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("mesh.trace");
    TraceFiles.write(KERNEL, file);
    Kernel read = TraceFiles.read(file);

    assertThat(read.original()).isEqualTo(MESH);
    assertThat(read.graph()).isEqualTo(KERNEL.graph());
    assertThat(read.trace()).isEqualTo(KERNEL.trace());
  }

  @Test
  void everyCutAndEveryFlippedBitIsNoticed(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("mesh.trace");
    TraceFiles.write(KERNEL, file);
    byte[] whole = Files.readAllBytes(file);
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 600; round++) {
      int at = random.nextInt(whole.length);
      byte[] broken = Arrays.copyOf(whole, round % 2 == 0 ? at : whole.length);
      if (round % 2 == 1) {
        broken[at] = (byte) (broken[at] ^ (1 << random.nextInt(8)));
      }
      Files.write(file, broken);
      assertThatThrownBy(() -> TraceFiles.read(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith(file.toString());
    }
  }

  @Test
  void aNewerVersionIsNamedAsSuch() throws IOException {
    byte[] bytes = bytesOf(KERNEL.trace());
    bytes["BELLOWS-STEPS".length()] = 99;
    assertThatThrownBy(() -> Trace.readFrom(new ByteArrayInputStream(bytes)))
        .hasMessageContaining("format version 99");
  }

  private static byte[] bytesOf(Trace trace) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    trace.writeTo(out);
    return out.toByteArray();
  }
}
