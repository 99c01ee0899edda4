package dev.bellows.messaging.internal.kafka;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.internal.wire.MisconfiguredException;
import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Tells a wrong registry from a bad record, which look the same on any one record: by whether the
 * registry fits most of a topic's latest records. Thread-safe.
 */
final class RegistryCheck {
  private static final int RECORDS_PER_PARTITION = 3;
  private static final Duration VERDICT_LIFE = Duration.ofSeconds(2);

  private final Bus bus;
  private final Map<String, Verdict> verdicts = new HashMap<>();

  private record Verdict(long at, @Nullable String misfit) {}

  RegistryCheck(Bus bus) {
    this.bus = bus;
  }

  synchronized void require(Topic<?> topic) throws IOException {
    Verdict verdict = verdicts.get(topic.name());
    if (verdict == null || System.nanoTime() - verdict.at() > VERDICT_LIFE.toNanos()) {
      verdict = sample(topic);
    }
    if (verdict.misfit() != null) {
      throw new MisconfiguredException(verdict.misfit());
    }
  }

  private Verdict sample(Topic<?> topic) throws IOException {
    List<OffsetRange> latest = new ArrayList<>();
    bus.offsets()
        .ends(bus.partitions(topic))
        .forEach(
            (partition, end) -> {
              if (end > 0) {
                latest.add(
                    new OffsetRange(partition, Math.max(0, end - RECORDS_PER_PARTITION), end - 1));
              }
            });
    AtomicInteger fitting = new AtomicInteger();
    List<String> misfits = new ArrayList<>();
    bus.reader()
        .read(
            latest,
            record -> {
              if (record.value() != null && AvroSerde.isFramed(record.value())) {
                try {
                  var unused = bus.deserialize(topic, record);
                  fitting.incrementAndGet();
                } catch (BadInputException e) {
                  misfits.add(String.valueOf(e.getMessage()));
                }
              }
            });
    String misfit =
        misfits.size() <= fitting.get()
            ? null
            : "%s is not the one that %s was written with: it fits %s of its %s latest records (%s); check registry-url"
                .formatted(
                    bus.registry(),
                    bus.name(topic),
                    fitting.get(),
                    fitting.get() + misfits.size(),
                    misfits.get(0));
    Verdict verdict = new Verdict(System.nanoTime(), misfit);
    // No records are no evidence.
    if (fitting.get() + misfits.size() > 0) {
      verdicts.put(topic.name(), verdict);
    }
    return verdict;
  }
}
