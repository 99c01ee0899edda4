package dev.bellows.messaging.internal.worker;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The loops and tasks of one service, which live and end together. */
public final class Workers implements Worker {
  private final List<Worker> parts = new CopyOnWriteArrayList<>();

  /** Adds the parts of a service. */
  public interface Start {
    void addTo(Workers workers) throws IOException;
  }

  private Workers() {}

  /** Starts all parts or none. */
  public static Workers start(Start start) throws IOException {
    Workers workers = new Workers();
    try {
      start.addTo(workers);
      return workers;
    } catch (IOException | RuntimeException e) {
      workers.close();
      throw e;
    }
  }

  public void add(Worker part) {
    parts.add(part);
  }

  @Override
  public void requireAlive() throws IOException {
    for (Worker part : parts) {
      part.requireAlive();
    }
  }

  @Override
  public @Nullable String fault() {
    return parts.stream().map(Worker::fault).filter(Objects::nonNull).findFirst().orElse(null);
  }

  @Override
  public void close() {
    parts.forEach(Worker::close);
  }
}
