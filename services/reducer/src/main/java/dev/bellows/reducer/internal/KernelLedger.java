package dev.bellows.reducer.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KernelRecord;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Knows the best snapshot and the best final kernel that anyone has published for each job, and
 * keeps them the last on their topics. For one thread at a time.
 *
 * <p>Kafka has no conditional write, so a worker that is suspended between looking and writing can
 * still put a worse record on top. It then reads on past its own, and repeats the best.
 */
final class KernelLedger implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KernelLedger.class);

  private final Bus bus;
  private final Tail tail;
  private final Map<Key, Account> accounts = new HashMap<>();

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

  private record Key(String topic, String job) {}

  private record Entry(String kernel, Rank rank, RecordPosition<KernelRecord> position) {}

  private record Account(Entry best, Entry last) {}

  KernelLedger(Bus bus) throws IOException {
    this.bus = bus;
    tail = Tail.fromStart(bus, Topic.SNAPSHOTS, Topic.KERNELS);
  }

  /** Takes in all that is published for {@code job}. Other methods answer as of the last call. */
  void catchUp(String job) throws IOException {
    tail.catchUp(job, this::note);
  }

  /** Takes in all that was published until a moment ago. */
  void keepUp() throws IOException {
    tail.keepUp(this::note);
  }

  Optional<Rank> bestRank(Topic<KernelRecord> topic, String job) {
    return account(topic, job).map(account -> account.best().rank());
  }

  Optional<KernelRecord> best(Topic<KernelRecord> topic, String job) throws IOException {
    for (Optional<Account> account = account(topic, job);
        account.isPresent();
        account = account(topic, job)) {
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
        accounts.remove(new Key(topic.name(), job));
      } else {
        accounts.put(new Key(topic.name(), job), new Account(last, last));
      }
    }
    return Optional.empty();
  }

  /** Publishes {@code record}, and then sees to it that the best is last. */
  void write(Topic<KernelRecord> topic, KernelRecord record) throws IOException {
    tail.append(topic, record.getJob(), record, this::note);
    lastWritten = Optional.of(record);
    mend(topic, record.getJob());
  }

  /** Repeats the best record of {@code job} if a worse one lies on top of it. */
  void mend(Topic<KernelRecord> topic, String job) throws IOException {
    while (account(topic, job)
        .filter(account -> account.best().rank().beats(account.last().rank()))
        .isPresent()) {
      Optional<KernelRecord> best = best(topic, job);
      if (best.isPresent()) {
        tail.append(topic, job, best.get(), this::note);
      }
    }
  }

  private Optional<Account> account(Topic<KernelRecord> topic, String job) {
    return Optional.ofNullable(accounts.get(new Key(topic.name(), job)));
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    Topic<KernelRecord> topic = bus.isOf(Topic.KERNELS, record) ? Topic.KERNELS : Topic.SNAPSHOTS;
    Key key = new Key(topic.name(), String.valueOf(record.key()));
    if (record.value() == null) {
      accounts.remove(key);
      return;
    }
    try {
      KernelRecord kernel = bus.decode(topic, record);
      Entry entry =
          new Entry(kernel.getKernel(), Rank.of(kernel), RecordPosition.of(topic, record));
      accounts.merge(
          key,
          new Account(entry, entry),
          (old, fresh) ->
              old.best().rank().beats(entry.rank()) ? new Account(old.best(), entry) : fresh);
    } catch (BadInputException e) {
      LOG.warn("Ignoring a record: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    tail.close();
  }
}
