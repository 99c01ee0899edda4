package dev.bellows.messaging.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.wire.RegistryClient;
import dev.bellows.messaging.internal.wire.SerdeChoice;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.TopicCodec;
import dev.bellows.messaging.internal.wire.UnavailableException;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A process's link to the broker and the registry. Thread-safe; services in one process share it.
 */
public final class Bus implements TopicCodec, AutoCloseable {
  private static final int ANSWER_TIMEOUT_MILLIS = 10_000;

  private static final Map<String, Object> PRODUCER_DEFAULTS =
      Map.ofEntries(
          // Every Kafka client reads gzip. Its fastest level loses little on varint arrays.
          Map.entry("compression.type", "gzip"),
          Map.entry("compression.gzip.level", 1),
          Map.entry("linger.ms", 0),
          // A new partition can refuse one batch and accept the next. The first is then out of
          // sequence for good, and is retried until it expires (KAFKA-15591).
          Map.entry("max.in.flight.requests.per.connection", 1));

  private final CompositeMeterRegistry meters = new CompositeMeterRegistry();
  private final Connection connection;
  private final RegistryClient registry;
  private final Serializer<Object> serializer;
  private final Deserializer<Object> deserializer;
  private final Admin admin;
  private final KafkaProducer<String, byte[]> producer;

  private Bus(Connection connection) throws IOException {
    this.connection = connection;
    Map<String, Object> common = connection.configure(Map.of());
    registry = new RegistryClient(common);
    SerdeChoice serde = new SerdeChoice(common, registry);
    serializer = serde.serializer();
    deserializer = serde.deserializer();
    admin = Admin.create(common);
    try {
      // Before there is a producer, which takes half a minute to let go of a silent broker.
      ping();
    } catch (IOException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
    producer =
        new KafkaProducer<>(
            connection.configure(PRODUCER_DEFAULTS),
            new StringSerializer(),
            new ByteArraySerializer());
  }

  /** Connects, and creates the topics that are missing. */
  public static Bus connect(Connection connection) throws IOException {
    Bus bus;
    try {
      bus = new Bus(connection);
    } catch (KafkaException e) {
      throw new IOException(
          "cannot use Kafka at "
              + connection
              + ": "
              + connection.redact(String.valueOf(rootCause(e).getMessage())),
          e);
    }
    try {
      bus.createTopics(Topic.ALL);
      return bus;
    } catch (IOException | RuntimeException e) {
      bus.close();
      throw e;
    }
  }

  private static Throwable rootCause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null ? failure : rootCause(cause);
  }

  /** Fails within seconds unless both the broker and the registry answer. */
  public void ping() throws IOException {
    DescribeClusterOptions options = new DescribeClusterOptions();
    if (!connection.clientProperties().containsKey("default.api.timeout.ms")) {
      options.timeoutMs(ANSWER_TIMEOUT_MILLIS);
    }
    await(admin.describeCluster(options).clusterId());
    registry.ping();
  }

  /** Creates those of {@code topics} that are missing. */
  public void createTopics(List<Topic<?>> topics) throws IOException {
    Set<String> present = await(admin.listTopics().names());
    List<NewTopic> missing =
        topics.stream()
            .filter(topic -> !present.contains(name(topic)))
            .map(
                topic ->
                    new NewTopic(
                            name(topic), Optional.of(connection.partitions()), Optional.empty())
                        .configs(topic.config()))
            .toList();
    for (Future<Void> created : admin.createTopics(missing).values().values()) {
      try {
        await(created);
      } catch (IOException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** Registers the schema of a topic that others write to, so that they can fetch it. */
  public void announce(Topic<?> topic) throws IOException {
    registry.register(name(topic) + "-value", topic.schema());
  }

  /** Returns the meters of all that uses this bus. They count once a registry is added. */
  public CompositeMeterRegistry meters() {
    return meters;
  }

  /** Returns the name of {@code topic} on the broker. */
  @Override
  public String name(Topic<?> topic) {
    return prefixed(topic.name());
  }

  /** Returns {@code name} with the prefix that this pipeline's topics and groups share. */
  public String prefixed(String name) {
    return connection.topicPrefix() + name;
  }

  /** Returns the properties, secrets included, for a Kafka client that the bus does not make. */
  public Map<String, Object> clientProperties(Map<String, Object> defaults) {
    return connection.configure(defaults);
  }

  /** Returns the name of the consumer group that works off {@code topic}. */
  public String group(Topic<?> topic) {
    return name(topic) + ".workers";
  }

  /** Returns the partitions of {@code topic}, in order. */
  public List<TopicPartition> partitions(Topic<?> topic) throws IOException {
    try {
      return IntStream.range(0, producer.partitionsFor(name(topic)).size())
          .mapToObj(index -> new TopicPartition(name(topic), index))
          .toList();
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  /** Returns the {@code retention.ms} that {@code topic} has on the broker; -1 is for ever. */
  public long retentionMillis(Topic<?> topic) throws IOException {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name(topic));
    Map<ConfigResource, Config> configs = await(admin.describeConfigs(List.of(resource)).all());
    return Long.parseLong(
        Objects.requireNonNull(configs.get(resource)).get("retention.ms").value());
  }

  public Offsets offsets() {
    return new Offsets(this, admin);
  }

  /** Writes a record, and returns once the broker has acknowledged it. */
  public <T extends SpecificRecord> void publish(Topic<T> topic, String key, T value)
      throws IOException {
    await(send(topic, null, key, value));
  }

  /** Like {@link #publish}, and returns the record as a reader would get it. */
  <T extends SpecificRecord> ConsumerRecord<String, byte[]> publishAndEcho(
      Topic<T> topic, String key, T value) throws IOException {
    byte[] bytes = encode(topic, value);
    RecordMetadata written = await(sendBytes(topic, null, key, bytes));
    return new ConsumerRecord<>(written.topic(), written.partition(), written.offset(), key, bytes);
  }

  /** Returns where Kafka's default partitioner puts {@code key}. */
  public static int partitionOf(String key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions;
  }

  /**
   * Starts to write a record.
   *
   * @param partition null to go by the key
   * @param value null to delete the key from a compacted topic
   */
  public <T extends SpecificRecord> Future<RecordMetadata> send(
      Topic<T> topic, @Nullable Integer partition, String key, @Nullable T value)
      throws IOException {
    return sendBytes(topic, partition, key, value == null ? null : encode(topic, value));
  }

  /** Returns {@code value} as a record of {@code topic} holds it. */
  @Override
  public <T extends SpecificRecord> byte[] encode(Topic<T> topic, T value) throws IOException {
    try {
      return serializer.serialize(name(topic), value);
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  private Future<RecordMetadata> sendBytes(
      Topic<?> topic, @Nullable Integer partition, String key, byte @Nullable [] bytes)
      throws IOException {
    try {
      // Not left to the producer: readers look for a key here, whatever partitioner is configured.
      int where =
          partition == null
              ? partitionOf(key, producer.partitionsFor(name(topic)).size())
              : partition;
      if (bytes != null) {
        DistributionSummary.builder("bellows.published")
            .description("Records handed to Kafka, and their size before compression")
            .baseUnit("bytes")
            .tag("topic", topic.name())
            .register(meters)
            .record(bytes.length);
      }
      return producer.send(new ProducerRecord<>(name(topic), where, key, bytes));
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  /**
   * Returns the value of a record of {@code topic}.
   *
   * @throws BadInputException if it is not what the topic should hold
   */
  @Override
  public <T extends SpecificRecord> T decode(Topic<T> topic, ConsumerRecord<String, byte[]> record)
      throws IOException {
    String cannot =
        "cannot read record "
            + record.offset()
            + " of "
            + record.topic()
            + "-"
            + record.partition()
            + ": ";
    Object value;
    try {
      value =
          record.value() == null ? null : deserializer.deserialize(record.topic(), record.value());
    } catch (SerializationException e) {
      throw e.getCause() instanceof UnavailableException cause
          ? cause
          : new BadInputException(cannot + e.getMessage(), e);
    }
    if (!topic.type().isInstance(value)) {
      throw new BadInputException(cannot + "it is not a " + topic.schema().getName());
    }
    return topic.type().cast(value);
  }

  public KafkaConsumer<String, byte[]> newConsumer(Map<String, Object> settings) {
    Map<String, Object> config = new HashMap<>(settings);
    config.put("enable.auto.commit", false);
    config.put("allow.auto.create.topics", false);
    config.put("auto.offset.reset", "earliest");
    // A waiting fetch holds up the consumer's other requests to that broker.
    config.put("fetch.max.wait.ms", 100);
    return new KafkaConsumer<>(
        connection.configure(config), new StringDeserializer(), new ByteArrayDeserializer());
  }

  /** Waits for the answer to a Kafka request. */
  public <V> V await(Future<V> answer) throws IOException {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for Kafka");
    } catch (ExecutionException e) {
      throw failure(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private IOException failure(Throwable cause) {
    if (cause instanceof SerializationException
        && cause.getCause() instanceof IOException fromRegistry) {
      return fromRegistry;
    }
    return cause instanceof RetriableException
        ? new UnavailableException(
            "cannot reach Kafka at " + connection + ": " + cause.getMessage(), cause)
        : new IOException(
            "Kafka at " + connection + " refused a request: " + cause.getMessage(), cause);
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
    admin.close(Duration.ZERO);
  }
}
