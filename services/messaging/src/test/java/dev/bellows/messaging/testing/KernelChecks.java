package dev.bellows.messaging.testing;

import static dev.bellows.messaging.testing.Fixtures.liveKeys;
import static dev.bellows.messaging.testing.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Kernel;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KernelRecord;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What must hold of a job's kernels, whatever has happened to its workers. */
public final class KernelChecks {
  private KernelChecks() {}

  /** Every kernel lifts, and on each topic the last is the smallest and has all its chunks. */
  public static void assertSound(Bus bus, String job) throws IOException {
    Set<String> live = liveKeys(bus, Topic.CHUNKS);
    for (Topic<KernelRecord> topic : List.of(Topic.SNAPSHOTS, Topic.KERNELS)) {
      List<KernelRecord> records = read(bus, topic, job);
      KernelRecord last = records.get(records.size() - 1);
      for (KernelRecord record : records) {
        assertThat(record.getGraph().getVertices())
            .isGreaterThanOrEqualTo(last.getGraph().getVertices());
        Kernel kernel = Kernels.read(bus, record);
        assertThat(kernel.offset()).isEqualTo(record.getReduction().getOffset());
        BitSet set = kernel.graph().makeMaximal(new BitSet());
        assertThat(kernel.original().weightOf(kernel.lift(set)))
            .isGreaterThanOrEqualTo(kernel.offset() + kernel.graph().weightOf(set));
      }
      Stream.concat(
              Stream.of(last.getGraph().getChunks()),
              last.getTraces().stream().map(trace -> trace.getChunks()))
          .filter(range -> range != null)
          .forEach(range -> assertThat(live).contains(job + "/" + range.getPayload() + "/0"));
    }
  }
}
