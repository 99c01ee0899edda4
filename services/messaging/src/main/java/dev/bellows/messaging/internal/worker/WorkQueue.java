package dev.bellows.messaging.internal.worker;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Lease;
import dev.bellows.schemas.LeaseState;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One worker's end of a queue that all workers share, whatever its partitions. A free worker takes
 * the oldest record that nobody has, by a lease that it renews while it works. For one thread at a
 * time.
 */
final class WorkQueue implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkQueue.class);

  private static final Duration NEWS_INTERVAL = Duration.ofMillis(200);
  private static final int RENEWALS_PER_LEASE = 5;
  private static final int DEFAULT_LEASE_MILLIS = 10_000;

  /** Others come first for a record that this worker has just given up, and so do other records. */
  private static final Duration SECOND_TRY = Duration.ofSeconds(2);

  /** In a run of short jobs, a lease for each would be a third of the work. */
  private static final int MOST_AT_ONCE = 8;

  /** Records that were leased ahead are given back after this long. */
  private static final Duration AHEAD_LIFE = Duration.ofMillis(500);

  private final Bus bus;
  private final Topic<?> topic;
  private final String worker;
  private final long leaseMillis;
  private final LeaseLog leases;
  private final GroupOffsets group;
  private final QueueReader reader;

  /** Changes that go with the next one, so that a run of short jobs needs one write for each. */
  private final List<Lease> unsent = new ArrayList<>();

  /** Leased together with an earlier record, and not begun. */
  private final Deque<Taken> ahead = new ArrayDeque<>();

  /** The jobs in a row that have ended before their lease was first looked after. */
  private int shortJobs;

  private @Nullable Map<TopicPartition, OffsetAndMetadata> adopted;
  private boolean hasDecoded;
  private long renewedAt;

  /**
   * A record, and the lease on it.
   *
   * @param deaths the workers that have died with it since it last made progress. A dead worker
   *     cannot report, so each counts itself beforehand and takes that back if it lives.
   */
  record Taken(ConsumerRecord<String, byte[]> record, Lease lease, int deaths) {}

  WorkQueue(Bus bus, Topic<?> topic, String worker, GroupOffsets group) throws IOException {
    this.bus = bus;
    this.topic = topic;
    this.worker = worker;
    this.group = group;
    leaseMillis =
        Long.parseLong(
            bus.connection()
                .clientProperties()
                .getOrDefault("session.timeout.ms", Integer.toString(DEFAULT_LEASE_MILLIS))
                .strip());
    leases = new LeaseLog(bus, topic, worker);
    reader =
        new QueueReader(
            bus, topic, worker, leases, Duration.ofMillis(leaseMillis / 2), this::showLag);
  }

  private void showLag() {
    if (adopted != null) {
      group.show(leases.table().snapshot(leases.position()));
    }
  }

  /** Takes a record, or waits a moment and returns nothing. */
  Optional<Taken> take() throws IOException {
    Map<TopicPartition, OffsetAndMetadata> inherited = group.inherited();
    if (inherited == null) {
      idle();
      return Optional.empty();
    }
    if (adopted == null || !adopted.equals(inherited)) {
      adopt(inherited);
    }
    if (!ahead.isEmpty() && System.nanoTime() - renewedAt < AHEAD_LIFE.toNanos()) {
      return Optional.of(ahead.remove());
    }
    if (giveBack()) {
      flush();
    }
    reader.discover();
    for (Lease lease : leases.table().open()) {
      if (isAbandoned(lease)) {
        return takeOver(lease);
      }
    }
    reader.poll(Duration.ZERO, true);
    if (reader.oldest(1, this::mayTakeFrom).isEmpty()) {
      reader.poll(QueueReader.POLL, true);
    }
    List<Taken> bids = bids(inherited);
    if (bids.isEmpty()) {
      shortJobs = 0;
      skipDeletions();
      flush();
      return Optional.empty();
    }
    return claim(bids);
  }

  /** Returns bids for the oldest record, and after short jobs for some that follow it. */
  private List<Taken> bids(Map<TopicPartition, OffsetAndMetadata> inherited) {
    int most = topic.isCompacted() ? Math.max(1, Math.min(MOST_AT_ONCE, shortJobs / 2)) : 1;
    List<Taken> bids = new ArrayList<>();
    Map<Integer, Long> frontiers = new HashMap<>();
    for (ConsumerRecord<String, byte[]> record : reader.oldest(most, this::mayTakeFrom)) {
      OffsetAndMetadata before =
          inherited.get(new TopicPartition(record.topic(), record.partition()));
      int[] history =
          before != null && before.offset() == record.offset()
              ? GroupOffsets.history(before)
              : new int[2];
      long basis =
          frontiers.getOrDefault(record.partition(), leases.table().frontier(record.partition()));
      bids.add(bid(record, history[0] + 1, history[1], basis));
      frontiers.put(record.partition(), record.offset() + 1);
    }
    return bids;
  }

  /** Gives up what was leased ahead, with the next write, and returns whether there was any. */
  private boolean giveBack() {
    boolean any = !ahead.isEmpty();
    ahead.forEach(taken -> unsent.add(changed(taken.lease(), LeaseState.RETURNED, taken.deaths())));
    ahead.clear();
    return any;
  }

  /** Keeps up with the others for a moment, and takes nothing. */
  void idle() throws IOException {
    giveBack();
    flush();
    reader.poll(QueueReader.POLL, false);
  }

  /** Moves the frontiers past all that the group's own members have done. */
  private void adopt(Map<TopicPartition, OffsetAndMetadata> offsets) throws IOException {
    reader.readLeasesUpTo(bus.offsets().end(leases.partition()));
    offsets.forEach(
        (partition, done) -> {
          if (partition.topic().equals(bus.name(topic))) {
            skipTo(partition, done.offset());
          }
        });
    flush();
    adopted = offsets;
  }

  /** The answers to one job are lifted in the order in which they were given. */
  private boolean mayTakeFrom(int partition) {
    return topic.isCompacted()
        || leases.table().open().stream()
            .noneMatch(lease -> lease.getPartition() == partition && !isDone(lease));
  }

  private boolean isDone(Lease lease) {
    return unsent.stream()
        .anyMatch(
            change ->
                change.getState() == LeaseState.DONE
                    && LeaseTable.Slot.of(change).equals(LeaseTable.Slot.of(lease)));
  }

  private boolean isAbandoned(Lease lease) {
    boolean own = lease.getWorker().equals(worker);
    Duration silence = leases.silence(lease);
    // A free worker holds a lease only if it has not heard that its claim was written.
    return !isDone(lease)
        && switch (lease.getState()) {
          case RELEASED -> !own || silence.compareTo(SECOND_TRY) > 0;
          case HELD -> own || silence.toMillis() > lease.getMillis();
          case RETURNED, DONE -> true;
        };
  }

  private Optional<Taken> takeOver(Lease lease) throws IOException {
    long asked = System.nanoTime();
    reader.readLeasesUpTo(bus.offsets().end(leases.partition()));
    if (System.nanoTime() - asked
        > TimeUnit.MILLISECONDS.toNanos(leaseMillis / RENEWALS_PER_LEASE)) {
      leases.resume();
    }
    if (!lease.equals(leases.table().get(LeaseTable.Slot.of(lease))) || !isAbandoned(lease)) {
      return Optional.empty();
    }
    Optional<ConsumerRecord<String, byte[]>> record =
        bus.reader()
            .read(new TopicPartition(bus.name(topic), lease.getPartition()), lease.getOffset());
    if (record.isEmpty()) {
      unsent.add(changed(lease, LeaseState.DONE, 0));
      return Optional.empty();
    }
    boolean unheard = lease.getState() == LeaseState.HELD && lease.getWorker().equals(worker);
    return claim(
        List.of(
            bid(
                record.get(),
                lease.getAttempt() + 1,
                Math.max(0, lease.getDeaths() - (unheard ? 1 : 0)),
                lease.getBasis())));
  }

  private Taken bid(ConsumerRecord<String, byte[]> record, int attempt, int deaths, long basis) {
    return new Taken(
        record,
        new Lease(
            record.partition(),
            record.offset(),
            LeaseState.HELD,
            worker,
            attempt,
            deaths + 1,
            leaseMillis,
            basis),
        deaths);
  }

  /** Returns the first of the bids that has won, and keeps the others that have. */
  private Optional<Taken> claim(List<Taken> bids) throws IOException {
    try {
      if (!hasDecoded) {
        // A worker with the wrong registry finds out before it writes a lease that others could not
        // read.
        var unused = bus.decode(topic, bids.get(0).record());
        hasDecoded = true;
      }
    } catch (BadInputException e) {
      LOG.debug("A record is taken up to be refused: {}", e.getMessage());
    }
    write(bids.stream().map(Taken::lease).toList());
    renewedAt = System.nanoTime();
    bids.stream().filter(bid -> leases.table().stands(bid.lease())).forEach(ahead::add);
    return Optional.ofNullable(ahead.poll());
  }

  /**
   * Renews the lease when that is due, and returns whether it still stands. The job is then no
   * short one, and nothing may wait behind it.
   */
  boolean hold(Taken taken, boolean progressed) throws IOException {
    // Not 0, since finishing this job will add one.
    shortJobs = -1;
    giveBack();
    if (!unsent.isEmpty()) {
      flush();
    }
    reader.poll(Duration.ZERO, false);
    Lease present = leases.table().get(LeaseTable.Slot.of(taken.lease()));
    if (present == null || !leases.table().stands(taken.lease())) {
      return false;
    }
    long since = System.nanoTime() - renewedAt;
    boolean news = progressed && present.getDeaths() > 0 && since > NEWS_INTERVAL.toNanos();
    if (news || since > TimeUnit.MILLISECONDS.toNanos(leaseMillis / RENEWALS_PER_LEASE)) {
      renewedAt = System.nanoTime();
      // Not awaited: the next one makes up for it.
      var unused =
          leases.send(
              List.of(
                  changed(taken.lease(), LeaseState.HELD, progressed ? 0 : taken.deaths() + 1)));
    }
    return true;
  }

  void finish(Taken taken) {
    shortJobs++;
    unsent.add(changed(taken.lease(), LeaseState.DONE, 0));
  }

  /** Leaves the record to a later attempt, and notes that it has done this worker no harm. */
  void release(Taken taken, boolean progressed) {
    shortJobs = 0;
    giveBack();
    unsent.add(changed(taken.lease(), LeaseState.RELEASED, progressed ? 0 : taken.deaths()));
  }

  private static Lease changed(Lease lease, LeaseState state, int deaths) {
    return LeaseTable.changed(lease, state, deaths, lease.getBasis());
  }

  /** Deletions are no work, but would count as lag. */
  private void skipDeletions() throws IOException {
    reader.exhausted().forEach(this::skipTo);
  }

  private void skipTo(TopicPartition partition, long offset) {
    long frontier = leases.table().frontier(partition.partition());
    if (offset > frontier) {
      unsent.add(
          new Lease(
              partition.partition(), offset - 1, LeaseState.DONE, worker, 0, 0, 0L, frontier));
    }
  }

  /** Writes the changes that have been held back. */
  void flush() throws IOException {
    if (!unsent.isEmpty() || leases.needsSnapshot()) {
      write(List.of());
    }
  }

  /**
   * Like {@link #flush}, for a worker that is leaving and cannot wait for a broker that is away.
   */
  void flush(Duration patience)
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    giveBack();
    if (!unsent.isEmpty()) {
      leases.send(List.copyOf(unsent)).get(patience.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private void write(List<Lease> changes) throws IOException {
    long offset =
        bus.await(leases.send(Stream.concat(unsent.stream(), changes.stream()).toList())).offset();
    reader.readLeasesUpTo(offset + 1);
    unsent.clear();
  }

  @Override
  public void close() {
    reader.close();
  }
}
