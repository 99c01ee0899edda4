package dev.bellows.messaging.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/**
 * The metrics of long-lived Kafka clients. They are many, so they are bound only once somebody can
 * read them. Thread-safe.
 */
public final class ClientMeters implements AutoCloseable {
  private final MeterRegistry registry;
  private final Map<Object, Supplier<KafkaClientMetrics>> clients = new HashMap<>();
  private final Map<Object, KafkaClientMetrics> bound = new HashMap<>();
  private boolean exported;

  ClientMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  void add(Producer<?, ?> producer) {
    add(producer, () -> new KafkaClientMetrics(producer));
  }

  public void add(Consumer<?, ?> consumer) {
    add(consumer, () -> new KafkaClientMetrics(consumer));
  }

  private synchronized void add(Object client, Supplier<KafkaClientMetrics> metrics) {
    clients.put(client, metrics);
    if (exported) {
      export();
    }
  }

  synchronized void export() {
    exported = true;
    clients.forEach(
        (client, metrics) -> {
          if (!bound.containsKey(client)) {
            KafkaClientMetrics binder = metrics.get();
            bound.put(client, binder);
            binder.bindTo(registry);
          }
        });
  }

  public synchronized void remove(Object client) {
    clients.remove(client);
    KafkaClientMetrics binder = bound.remove(client);
    if (binder != null) {
      binder.close();
    }
  }

  @Override
  public synchronized void close() {
    List.copyOf(clients.keySet()).forEach(this::remove);
  }
}
