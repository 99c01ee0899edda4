package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.job.JobFold;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.TopicCodec;
import dev.bellows.schemas.JobFacts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.LongPredicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;

/** The Streams topology: events to facts, facts to the partition of their job, fold, status. */
final class StatusTopology {
  /** With the topic prefix, the id of the application and of its consumer group. */
  static final String APPLICATION = Role.MONITOR_GROUP;

  static final String STORE = "facts";
  private static final String EVENTS = "events";

  private StatusTopology() {}

  /**
   * Builds the topology.
   *
   * @param foldedUpTo says whether all events written before a time are known to have been folded
   */
  static Topology build(TopicCodec codec, Thresholds thresholds, LongPredicate foldedUpTo) {
    Serde<String> key = Serdes.String();
    Serde<JobFacts> facts = serde(codec, Topic.MONITOR_EVENTS);
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(
            EventReader.INPUTS.stream().map(codec::name).toList(),
            Consumed.with(key, Serdes.ByteArray())
                // Streams would stop at a record without a time.
                .withTimestampExtractor((record, unused) -> Math.max(0, record.timestamp())))
        .process(() -> new EventReader(codec))
        // A job's record is on the partition that had the least work, not on that of its key.
        .repartition(
            Repartitioned.with(key, facts)
                .withName(EVENTS)
                .withNumberOfPartitions(Topic.MONITOR_EVENTS.partitions()))
        .groupByKey(Grouped.with(key, facts))
        .reduce(
            new JobFold(thresholds.window())::merge,
            Materialized.<String, JobFacts>as(Stores.inMemoryKeyValueStore(STORE))
                .withKeySerde(key)
                .withValueSerde(facts)
                .withLoggingEnabled(Topic.MONITOR_FACTS.config()))
        .toStream()
        .process(() -> new StatusWriter(thresholds, foldedUpTo), STORE)
        .to(codec.name(Topic.STATUS), Produced.with(key, serde(codec, Topic.STATUS)));
    return builder.build();
  }

  static <T extends SpecificRecord> Serde<T> serde(TopicCodec codec, Topic<T> topic) {
    return Serdes.serdeFrom(
        (name, value) -> {
          try {
            return value == null ? null : codec.encode(topic, value);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        (name, bytes) -> {
          try {
            return bytes == null
                ? null
                : codec.decode(topic, new ConsumerRecord<>(codec.name(topic), 0, 0, "", bytes));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
