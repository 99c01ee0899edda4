package dev.bellows.ingest.internal;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.GraphSizes;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The watched files that have been submitted. Thread-safe.
 *
 * <p>The jobs cannot tell, since they can be deleted, and the folder may be read-only. So this is a
 * compacted topic of its own.
 */
public final class WatchLedger implements AutoCloseable {

  private final Bus bus;
  private @Nullable KeyedLog log;

  /** A file as it was submitted: its job, and when it had last been written, in ms since 1970. */
  record Entry(String job, long modified) {
    String key() {
      return job + "/" + modified;
    }
  }

  public WatchLedger(Bus bus) {
    this.bus = bus;
  }

  /** Returns whether any watcher had added {@code entry} before this call. */
  synchronized boolean contains(Entry entry) throws IOException {
    return caughtUp().contains(entry.key(), Topic.WATCHED);
  }

  private synchronized KeyedLog caughtUp() throws IOException {
    if (log == null) {
      log = new KeyedLog(bus, List.of(Topic.WATCHED));
    }
    log.catchUp();
    return log;
  }

  void add(Entry entry, String name, Graph graph, JobSettings settings) throws IOException {
    GraphData size = GraphSizes.of(graph);
    bus.publish(
        Topic.WATCHED,
        entry.key(),
        JobInputs.record(entry.job(), name, settings, size, System.currentTimeMillis()));
  }

  void remove(Entry entry) throws IOException {
    for (KeySpan span : caughtUp().spans(entry.key())) {
      bus.await(bus.send(Topic.WATCHED, span.getPartition(), entry.key(), null));
    }
  }

  @Override
  public synchronized void close() {
    if (log != null) {
      log.close();
    }
  }
}
