package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.KeyCursor;
import dev.bellows.messaging.internal.kafka.KeyedLog;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What has been ordered for the job of one queued record, and whether it has failed or been
 * deleted. One thread updates it, and any may ask.
 */
public final class Orders {

  private final Bus bus;
  private final KeyedLog log;
  private final String job;
  private final TopicPartition partition;
  private final long offset;
  private final long timestamp;
  private final boolean deletable;
  private final KeyCursor cursor;
  private volatile @Nullable ControlAction strongest;
  private volatile boolean settled;

  /** Follows the job of {@code record} in a log of {@link #topics}. */
  public Orders(Bus bus, KeyedLog log, Topic<?> queue, ConsumerRecord<String, byte[]> record) {
    this.bus = bus;
    this.log = log;
    job = Objects.requireNonNullElse(record.key(), "");
    partition = new TopicPartition(record.topic(), record.partition());
    offset = record.offset();
    timestamp = record.timestamp();
    deletable = queue.isCompacted() && record.key() != null;
    cursor =
        new KeyCursor(
            log,
            job,
            deletable
                ? List.of(Topic.CONTROL, Topic.FAILURES, Topic.DEAD_LETTERS)
                : List.of(Topic.CONTROL),
            this::note);
  }

  /** Returns the topics that tell of the records of {@code queue}. */
  public static List<Topic<?>> topics(Topic<?> queue) {
    return queue.isCompacted()
        ? List.of(Topic.CONTROL, Topic.FAILURES, Topic.DEAD_LETTERS, queue)
        : List.of(Topic.CONTROL);
  }

  /** Returns whether the job was given {@code action} or one that overrides it. */
  public boolean has(ControlAction action) {
    ControlAction given = strongest;
    return given != null && given.compareTo(action) >= 0;
  }

  /**
   * Returns whether nothing more is to be published for the record: its job has failed or is gone.
   */
  public boolean isSettled() {
    return settled;
  }

  /** Takes in what the log has. */
  public void update() throws IOException {
    cursor.advance();
    if (deletable && log.isDeleted(job, partition, offset)) {
      settled = true;
    }
  }

  /**
   * Every worker reads these topics, so a bad record gets no dead letter, which each would repeat.
   */
  private void note(ConsumerRecord<String, byte[]> record) throws IOException {
    if (bus.isOf(Topic.CONTROL, record)) {
      bus.tryDecode(Topic.CONTROL, record)
          .map(Control::getAction)
          .filter(action -> !has(action))
          .ifPresent(action -> strongest = action);
    } else if (bus.tryDecode(Topic.DEAD_LETTERS, record)
        .filter(letter -> ends(letter, bus.isOf(Topic.FAILURES, record)))
        .isPresent()) {
      settled = true;
    }
  }

  /**
   * Dead letters outlast their job, and may be about an earlier one of this id. Failures do not.
   */
  private boolean ends(DeadLetter letter, boolean isFailure) {
    boolean own =
        letter.getTopic().equals(partition.topic())
            && letter.getPartition() == partition.partition()
            && letter.getOffset() == offset;
    return letter.getEndsJob() && (own || (isFailure && letter.getTimestamp() >= timestamp));
  }
}
