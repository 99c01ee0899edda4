package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The strongest order on the control topic for each job. One thread updates it, and any may ask.
 */
public final class Orders implements AutoCloseable {
  private final Follower<Control> control;
  private final Map<String, ControlAction> actions = new ConcurrentHashMap<>();

  public Orders(Bus bus) throws IOException {
    control = new Follower<>(bus, Topic.CONTROL, (order, place) -> note(order), actions::remove);
  }

  /** Returns whether {@code job} was given {@code action} or one that overrides it. */
  public boolean has(String job, ControlAction action) {
    ControlAction given = actions.get(job);
    return given != null && given.compareTo(action) >= 0;
  }

  public void catchUp() throws IOException {
    control.catchUp();
  }

  void keepUp() throws IOException {
    control.keepUp();
  }

  void poll() throws IOException {
    control.poll(Duration.ZERO);
  }

  private void note(Control order) {
    actions.merge(order.getJob(), order.getAction(), (a, b) -> a.compareTo(b) >= 0 ? a : b);
  }

  @Override
  public void close() {
    control.close();
  }
}
