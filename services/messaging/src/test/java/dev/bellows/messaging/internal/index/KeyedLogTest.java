package dev.bellows.messaging.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.ByHand;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.IndexRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
@Timeout(180)
class KeyedLogTest {
  @RegisterExtension final Resources test = new Resources();
  private final Map<String, List<Long>> written = new HashMap<>();
  private Bus bus;

  @BeforeEach
  void connect() throws IOException {
    bus = test.connect(2);
  }

  private void write(Random random, int records) throws IOException {
    for (int i = 0; i < records; i++) {
      String key = "job" + random.nextInt(30);
      long value = random.nextLong();
      List<Long> values = written.computeIfAbsent(key, unused -> new ArrayList<>());
      boolean deletion = random.nextInt(6) == 0;
      bus.await(
          bus.send(
              Topic.CONTROL,
              null,
              key,
              deletion ? null : new Control(key, ControlAction.STOP, value)));
      if (deletion) {
        values.clear();
      } else {
        values.add(value);
      }
    }
  }

  private void assertHoldsAll(KeyedLog log) throws IOException {
    log.catchUp();
    for (Map.Entry<String, List<Long>> key : written.entrySet()) {
      List<Long> values = new ArrayList<>();
      log.read(
          log.spans(key.getKey()),
          Topic.CONTROL,
          record -> values.add(bus.decode(Topic.CONTROL, record).getTimestamp()));
      assertThat(values).as(key.getKey()).isEqualTo(key.getValue());
    }
  }

  /** Returns a log that shares no cache with the writer of the index. */
  private KeyedLog open() throws IOException {
    return test.own(new KeyedLog(test.own(Bus.connect(bus.connection())), List.of(Topic.CONTROL)));
  }

  @Test
  void aKeyHasItsRecordsSinceItsDeletionWhereverTheCheckpointsFall() throws IOException {
    Random random = new Random(1);
    KeyedLog early = open();
    for (int round = 0; round < 3; round++) {
      write(random, 60);
      Indexer.index(bus, 1);
      assertThat(KeyIndex.backlog(bus)).isZero();
      write(random, 20);
      assertHoldsAll(early);
      assertHoldsAll(open());
    }
  }

  @Test
  void anIndexThatIsDeletedUnderItsWriterIsDoneWithoutAndRebuilt() throws Exception {
    Random random = new Random(4);
    write(random, 200);
    Indexer.index(bus, 1);
    KeyedLog early = open();

    ByHand.deleteTopics(test.admin(), List.of(bus.name(Topic.INDEX)));
    // Any client that starts makes it anew.
    assertHoldsAll(open());
    for (int round = 0; round < 5; round++) {
      write(random, 8);
      Indexer.index(bus, 1);
    }

    assertHoldsAll(open());
    assertHoldsAll(early);
  }

  @Test
  void whatIsIndexedIsNotReadAgain() throws IOException {
    write(new Random(2), 40);
    Indexer.index(bus, 1);
    // Without catching up it has read nothing of the topic.
    KeyedLog log = open();
    for (Map.Entry<String, List<Long>> key : written.entrySet()) {
      assertThat(log.contains(key.getKey(), Topic.CONTROL)).isEqualTo(!key.getValue().isEmpty());
    }
  }

  @Test
  void anIndexWhoseBucketsAreGoneIsDoneWithoutAndRebuilt() throws IOException {
    Random random = new Random(3);
    write(random, 60);
    Indexer.index(bus, 1);
    TopicPartition index = new TopicPartition(bus.name(Topic.INDEX), 0);
    long end = bus.end(index);
    // Compaction leaves holes like this one, which names a deletion for each bucket.
    IndexRecord root = bus.decode(Topic.INDEX, bus.reader().read(index, end - 1).orElseThrow());
    bus.await(bus.send(Topic.INDEX, 0, "hole", null));
    bus.publish(
        Topic.INDEX,
        KeyIndex.ROOT_KEY,
        new IndexRecord(
            List.of(),
            Collections.nCopies(KeyIndex.BUCKETS, end),
            Map.of(),
            Map.of(),
            root.getMarks(),
            root.getChecksums()));
    assertHoldsAll(open());
    write(random, 10);
    Indexer.index(bus, 1);
    assertThat(KeyIndex.backlog(bus)).isZero();
    assertHoldsAll(open());
  }
}
