package dev.bellows.reducer.internal;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.KeyCursor;
import dev.bellows.messaging.internal.kafka.KeyedLog;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KernelRecord;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Knows the best snapshot and the best final kernel that anyone has published for one job, and
 * keeps them the last on their topics. For one thread at a time.
 *
 * <p>Kafka has no conditional write, so a worker that is suspended between looking and writing can
 * still put a worse record on top. It then reads on past its own, and repeats the best.
 */
final class KernelLedger {

  static final List<Topic<?>> TOPICS = List.of(Topic.SNAPSHOTS, Topic.KERNELS);

  private final Bus bus;
  private final KeyCursor cursor;
  private final Map<String, Account> accounts = new HashMap<>();

  /** Most lookups are for the running job's own latest snapshot, which need not be fetched. */
  private Optional<KernelRecord> lastWritten = Optional.empty();

  /** How good a kernel is: the fewer vertices the better, and then the more time behind it. */
  record Rank(int vertices, long elapsedMillis) {
    private static final Comparator<Rank> BEST_FIRST =
        Comparator.comparingInt(Rank::vertices).thenComparingLong(rank -> -rank.elapsedMillis());

    static Rank of(KernelRecord record) {
      return new Rank(record.getGraph().getVertices(), record.getReduction().getElapsedMillis());
    }

    boolean beats(Rank other) {
      return BEST_FIRST.compare(this, other) < 0;
    }
  }

  private record Entry(String kernel, Rank rank, RecordPosition<KernelRecord> position) {}

  private record Account(Entry best, Entry last) {}

  /** Starts from what {@code log} has taken in. */
  KernelLedger(Bus bus, KeyedLog log, String job) throws IOException {
    this.bus = bus;
    cursor = new KeyCursor(log, job, TOPICS, this::note);
    cursor.advance();
  }

  /** Takes in all that is published. Other methods answer as of the last call. */
  void catchUp() throws IOException {
    cursor.catchUp();
  }

  Optional<Rank> bestRank(Topic<KernelRecord> topic) {
    return account(topic).map(account -> account.best().rank());
  }

  Optional<KernelRecord> best(Topic<KernelRecord> topic) throws IOException {
    for (Optional<Account> account = account(topic);
        account.isPresent();
        account = account(topic)) {
      Entry best = account.get().best();
      Entry last = account.get().last();
      if (lastWritten.filter(record -> record.getKernel().equals(best.kernel())).isPresent()) {
        return lastWritten;
      }
      Optional<KernelRecord> record = best.position().read(bus);
      if (record.isPresent()) {
        return record;
      }
      // Compaction has kept only the last record, so that is the best there is.
      if (best.equals(last)) {
        accounts.remove(topic.name());
      } else {
        accounts.put(topic.name(), new Account(last, last));
      }
    }
    return Optional.empty();
  }

  /** Publishes {@code record}, and then sees to it that the best is last. */
  void write(Topic<KernelRecord> topic, KernelRecord record) throws IOException {
    cursor.append(topic, record);
    lastWritten = Optional.of(record);
    mend(topic);
  }

  /** Repeats the best record if a worse one lies on top of it. */
  void mend(Topic<KernelRecord> topic) throws IOException {
    while (account(topic)
        .filter(account -> account.best().rank().beats(account.last().rank()))
        .isPresent()) {
      Optional<KernelRecord> best = best(topic);
      if (best.isPresent()) {
        cursor.append(topic, best.get());
      }
    }
  }

  private Optional<Account> account(Topic<KernelRecord> topic) {
    return Optional.ofNullable(accounts.get(topic.name()));
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    Topic<KernelRecord> topic = bus.isOf(Topic.KERNELS, record) ? Topic.KERNELS : Topic.SNAPSHOTS;

    KernelRecord kernel = bus.tryDecode(topic, record).orElse(null);
    if (kernel != null) {
      Entry entry =
          new Entry(kernel.getKernel(), Rank.of(kernel), RecordPosition.of(topic, record));
      accounts.merge(
          topic.name(),
          new Account(entry, entry),
          (old, fresh) ->
              old.best().rank().beats(entry.rank()) ? new Account(old.best(), entry) : fresh);
    }
  }
}
