package dev.bellows.monitor.internal;

import dev.bellows.core.BadInputException;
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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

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
          Topic.CONTROL);

  private static final Logger LOG = LoggerFactory.getLogger(EventReader.class);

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
    boolean isJob = isOf(Topic.GRAPHS, raw);
    JobFacts facts;
    if (record.value() == null) {
      // A job's own record is deleted first, and takes all that is older with it.
      facts = isJob ? Facts.removed(place.partition(), record.timestamp()) : null;
    } else {
      try {
        facts = read(raw);
      } catch (BadInputException e) {
        LOG.warn("Ignoring a record: {}", e.getMessage());
        facts =
            isJob ? Facts.unreadable(record.key(), place.partition(), record.timestamp()) : null;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    if (facts != null) {
      context().forward(new Record<>(record.key(), facts, record.timestamp()));
    }
  }

  private @Nullable JobFacts read(ConsumerRecord<String, byte[]> record) throws IOException {
    if (isOf(Topic.PROGRESS, record)) {
      return Facts.progress(codec.decode(Topic.PROGRESS, record));
    } else if (isOf(Topic.GRAPHS, record)) {
      return Facts.submitted(codec.decode(Topic.GRAPHS, record), record.partition());
    } else if (isOf(Topic.SNAPSHOTS, record)) {
      return Facts.snapshot(codec.decode(Topic.SNAPSHOTS, record));
    } else if (isOf(Topic.KERNELS, record)) {
      return Facts.kernel(codec.decode(Topic.KERNELS, record));
    } else if (isOf(Topic.SOLUTIONS, record)) {
      return Facts.solution(codec.decode(Topic.SOLUTIONS, record));
    } else if (isOf(Topic.DEAD_LETTERS, record)) {
      return Facts.letter(codec.decode(Topic.DEAD_LETTERS, record));
    }
    return Facts.order(codec.decode(Topic.CONTROL, record));
  }

  private boolean isOf(Topic<?> topic, ConsumerRecord<String, byte[]> record) {
    return record.topic().equals(codec.name(topic));
  }
}
