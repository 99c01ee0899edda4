package dev.bellows.ingest.internal;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.LiveKeys;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The watched files that have been submitted. Thread-safe.
 *
 * <p>The jobs cannot tell, since they are removed some time after their end, and the folder may be
 * read-only. So this is a compacted topic of its own, which the sweep leaves alone.
 */
public final class WatchLedger implements AutoCloseable {
  /** A value is the job without its graph. It is for people: only the keys are read. */
  private static final Topic<Job> WATCHED =
      new Topic<>("watched", Job.class, Job.getClassSchema(), Topic.GRAPHS.config());

  private final Bus bus;
  private final LiveKeys keys = new LiveKeys();
  private @Nullable Tail tail;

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
    if (tail == null) {
      bus.createTopics(List.of(WATCHED));
      tail = Tail.fromStart(bus, WATCHED);
    }
    tail.catchUp(keys::note);
    return keys.contains(entry.key());
  }

  void add(Entry entry, String name, Graph graph, JobSettings settings) throws IOException {
    GraphData size = new GraphData(graph.vertexCount(), graph.edgeCount(), null, null);
    bus.publish(
        WATCHED,
        entry.key(),
        JobInputs.record(entry.job(), name, settings, size, System.currentTimeMillis()));
  }

  void remove(Entry entry) throws IOException {
    bus.await(bus.send(WATCHED, null, entry.key(), null));
  }

  @Override
  public synchronized void close() {
    if (tail != null) {
      tail.close();
    }
  }
}
