package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Feeds the present values of a compacted topic to an index, when asked to. For one thread at a
 * time.
 */
public final class Follower<T extends SpecificRecord> implements AutoCloseable {

  private final Bus bus;
  private final Topic<T> topic;
  private final Consumer<T> index;
  private final Consumer<String> forget;
  private final Tail tail;
  private final LiveKeys live = new LiveKeys();

  /** Also tells {@code forget} of each key that is deleted. */
  public Follower(Bus bus, Topic<T> topic, Consumer<T> index, Consumer<String> forget)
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

  /** Passes on the values that have arrived, and waits up to {@code wait} if there are none. */
  public void poll(Duration wait) throws IOException {
    tail.poll(wait, this::note);
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    if (record.key() == null || !live.note(record)) {
      return;
    }
    if (record.value() == null) {
      forget.accept(record.key());
    } else {
      bus.tryDecode(topic, record).ifPresent(index);
    }
  }

  @Override
  public void close() {
    tail.close();
  }
}
