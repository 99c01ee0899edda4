package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.JobFacts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Folds the records of jobs, as the topics are when it is asked. Holds no payload. Thread-safe. */
final class JobBoard implements AutoCloseable {
  private final Bus bus;
  private final Predicate<String> wanted;
  private final Tail tail;
  private final Map<String, List<Entry>> entries = new HashMap<>();

  /** Not decoded until they are asked for, since most records are progress and few are the last. */
  private final Map<String, ConsumerRecord<String, byte[]>> progress = new HashMap<>();

  private record Entry(TopicPartition partition, long offset, JobFacts facts) {}

  JobBoard(Bus bus, Predicate<String> wanted) throws IOException {
    this.bus = bus;
    this.wanted = wanted;
    tail =
        Tail.fromStart(
            bus,
            Topic.GRAPHS,
            Topic.PROGRESS,
            Topic.KERNELS,
            Topic.SOLUTIONS,
            Topic.DEAD_LETTERS,
            Topic.CONTROL);
  }

  synchronized Optional<JobStatus> status(String job) throws IOException {
    tail.catchUp(this::note);
    return fold(job);
  }

  synchronized List<JobStatus> all() throws IOException {
    tail.catchUp(this::note);
    List<JobStatus> all = new ArrayList<>();
    for (String job : entries.keySet()) {
      fold(job).ifPresent(all::add);
    }
    all.sort(Comparator.comparingLong(status -> status.submission().getTimestamp()));
    return all;
  }

  /** Fetches the last record of {@code job} on {@code topic} whose facts pass a test. */
  <T extends SpecificRecord> Optional<T> fetch(String job, Topic<T> topic, Predicate<JobFacts> test)
      throws IOException {
    Optional<Entry> found;
    synchronized (this) {
      found =
          entries.getOrDefault(job, List.of()).stream()
              .filter(
                  entry ->
                      entry.partition().topic().equals(bus.name(topic)) && test.test(entry.facts()))
              .reduce((earlier, later) -> later);
    }
    return found.isEmpty()
        ? Optional.empty()
        : new RecordPosition<>(topic, found.get().partition().partition(), found.get().offset())
            .read(bus);
  }

  private Optional<JobStatus> fold(String job) throws IOException {
    ConsumerRecord<String, byte[]> event = progress.get(job);
    return Stream.concat(
            entries.getOrDefault(job, List.of()).stream().map(Entry::facts),
            Stream.ofNullable(event == null ? null : Facts.of(bus, event, event.timestamp())))
        .reduce(JobFold.PLAIN::merge)
        .flatMap(JobStatus::of);
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    String job = record.key();
    if (job == null || !wanted.test(job)) {
      return;
    }
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    if (bus.isOf(Topic.PROGRESS, record)) {
      progress.put(job, record);
    } else if (record.value() == null) {
      forget(job, partition);
    } else {
      JobFacts facts = Facts.of(bus, record, record.timestamp());
      if (facts != null) {
        entries
            .computeIfAbsent(job, id -> new ArrayList<>())
            .add(new Entry(partition, record.offset(), facts));
      }
    }
  }

  /** Within a partition the order of reading is that of writing, so no clock is needed. */
  private void forget(String job, TopicPartition partition) {
    List<Entry> left = entries.getOrDefault(job, new ArrayList<>());
    left.removeIf(entry -> entry.partition().equals(partition));
    if (left.isEmpty()) {
      entries.remove(job);
      progress.remove(job);
    }
  }

  @Override
  public synchronized void close() {
    tail.close();
  }
}
