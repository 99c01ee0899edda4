package dev.bellows.messaging.internal.kafka;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds all values of a topic to an index, when asked to. For one thread at a time. */
public final class Follower<T extends SpecificRecord> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);

  private final Bus bus;
  private final Topic<T> topic;
  private final BiConsumer<T, RecordPosition<T>> index;
  private final Consumer<String> forget;
  private final Tail tail;

  public Follower(Bus bus, Topic<T> topic, BiConsumer<T, RecordPosition<T>> index)
      throws IOException {
    this(bus, topic, index, key -> {});
  }

  /** Also tells {@code forget} of each key that is deleted. */
  public Follower(
      Bus bus, Topic<T> topic, BiConsumer<T, RecordPosition<T>> index, Consumer<String> forget)
      throws IOException {
    this.forget = forget;
    this.bus = bus;
    this.topic = topic;
    this.index = index;
    tail = Tail.fromStart(bus, topic);
  }

  /** Passes on at least every value that was written before this call. */
  public void catchUp() throws IOException {
    tail.catchUp(this::note);
  }

  /** Passes on at least every value of {@code key} that was written before this call. */
  public void catchUp(String key) throws IOException {
    tail.catchUp(key, this::note);
  }

  /** Passes on the values that were written until a moment ago. */
  public void keepUp() throws IOException {
    tail.keepUp(this::note);
  }

  /** Publishes a value, and passes it on after the earlier ones of its key. */
  public void append(String key, T value) throws IOException {
    tail.append(topic, key, value, this::note);
  }

  /** Passes on the values that have arrived, and waits up to {@code wait} if there are none. */
  public void poll(Duration wait) throws IOException {
    tail.poll(wait, this::note);
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    try {
      if (record.value() != null) {
        index.accept(bus.decode(topic, record), RecordPosition.of(topic, record));
      } else if (record.key() != null) {
        forget.accept(record.key());
      }
    } catch (BadInputException e) {
      // Every worker reads this topic, so a dead letter would be repeated by each, at every start.
      LOG.warn("Ignoring a record: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    tail.close();
  }
}
