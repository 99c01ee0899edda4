package dev.bellows.messaging.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The strongest order on the control topic for each job. One thread updates it, and any may ask.
 */
final class Orders implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Orders.class);

  private final Bus bus;
  private final Tail tail;
  private final Map<String, ControlAction> actions = new ConcurrentHashMap<>();

  Orders(Bus bus) throws IOException {
    this.bus = bus;
    tail = Tail.fromStart(bus, Topic.CONTROL);
  }

  /** Returns whether {@code job} was given {@code action} or one that overrides it. */
  boolean has(String job, ControlAction action) {
    ControlAction given = actions.get(job);
    return given != null && given.compareTo(action) >= 0;
  }

  void catchUp() throws IOException {
    tail.catchUp(this::note);
  }

  void poll() throws IOException {
    tail.poll(Duration.ZERO, this::note);
  }

  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    try {
      Control order = bus.decode(Topic.CONTROL, record);
      actions.merge(order.getJob(), order.getAction(), (a, b) -> a.compareTo(b) >= 0 ? a : b);
    } catch (BadInputException e) {
      // Every worker reads this topic, so a dead letter would be repeated by each, at every start.
      LOG.warn("Ignoring an order: {}", e.getMessage());
    }
  }

  @Override
  public void close() {
    tail.close();
  }
}
