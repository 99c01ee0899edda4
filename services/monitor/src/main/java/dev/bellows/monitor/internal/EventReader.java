package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.TopicCodec;
import dev.bellows.schemas.JobFacts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Turns the records of the pipeline's topics into facts. It skips those that it cannot read. */
final class EventReader extends ContextualProcessor<String, byte[], String, JobFacts> {
  static final List<Topic<?>> INPUTS =
      List.of(
          Topic.GRAPHS,
          Topic.PROGRESS,
          Topic.SNAPSHOTS,
          Topic.KERNELS,
          Topic.SOLUTIONS,
          Topic.DEAD_LETTERS,
          Topic.FAILURES,
          Topic.CONTROL);

  private final TopicCodec codec;

  EventReader(TopicCodec codec) {
    this.codec = codec;
  }

  @Override
  public void process(Record<String, byte[]> record) {
    if (record.key() == null) {
      return;
    }
    RecordMetadata place = context().recordMetadata().orElseThrow();
    ConsumerRecord<String, byte[]> raw =
        new ConsumerRecord<>(
            place.topic(), place.partition(), place.offset(), record.key(), record.value());
    try {
      JobFacts facts = Facts.of(codec, raw, record.timestamp());
      if (facts != null) {
        context().forward(new Record<>(record.key(), facts, record.timestamp()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
