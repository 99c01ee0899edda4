package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.http.internal.Access;
import dev.bellows.http.internal.HttpService;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.wire.MisconfiguredException;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.messaging.internal.worker.PeriodicTask;
import dev.bellows.messaging.internal.worker.Worker;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life of a service's process: its parts, its readiness, and its orderly end. */
final class Service implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(100);
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

  /** A whole check of the setup asks a lot of the broker and the registry. */
  private static final Duration MENDING_INTERVAL = Duration.ofSeconds(5);

  private final Logger log = LoggerFactory.getLogger(Service.class);
  private final BooleanSupplier signalled = Interruption.watch();
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final List<Worker> workers = new CopyOnWriteArrayList<>();
  private final HttpService http;

  /** A step of the start that needs the cluster. */
  interface Step<T> {
    T take() throws IOException;
  }

  /** Ends a start that a signal has overtaken. */
  static final class Stopped extends IOException {
    private static final long serialVersionUID = 1L;
  }

  Service(Access access) throws IOException {
    http = HttpService.start(access, UnavailableException::isOutage);
    log.info("HTTP is on {}", http.url());
  }

  HttpService http() {
    return http;
  }

  /** Closes {@code part} at the end, before the parts that came earlier. */
  <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** Starts a worker, whose death ends the process, so that whoever supervises it starts anew. */
  void work(Step<Worker> start) throws IOException {
    workers.add(own(patiently(start)));
  }

  /** Connects, and waits for a cluster that is not up yet. */
  Bus connect(Connection connection) throws IOException {
    Bus bus = own(patiently(() -> Bus.connect(connection)));
    bus.exportTo(http.meters());
    return bus;
  }

  <T> T patiently(Step<T> step) throws IOException {
    while (true) {
      try {
        return step.take();
      } catch (UnavailableException e) {
        if (!String.valueOf(e.getMessage()).equals(http.whyNotReady())) {
          log.warn("Waiting: {}", e.getMessage());
        }
        http.notReady(String.valueOf(e.getMessage()));
        if (!pause(e instanceof MisconfiguredException ? MENDING_INTERVAL : CHECK_INTERVAL)) {
          throw new Stopped();
        }
      }
    }
  }

  void repeat(String what, Duration interval, PeriodicTask.Task task) {
    workers.add(own(new PeriodicTask(what, Duration.ZERO, interval, task, () -> {})));
  }

  /** Makes the service ready, for as long as the cluster answers and no worker is at fault. */
  void readyWhileReachable(Bus bus) {
    http.notReady(null);
    repeat(
        "reach the cluster",
        CHECK_INTERVAL,
        () -> {
          try {
            bus.ping();
            http.notReady(
                workers.stream()
                    .map(Worker::fault)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null));
          } catch (IOException e) {
            http.notReady(String.valueOf(e.getMessage()));
            throw e;
          }
        });
  }

  /** Returns on a signal, and throws if a worker has died. */
  void awaitStop() throws IOException {
    while (pause(TICK)) {
      for (Worker worker : workers) {
        worker.requireAlive();
      }
    }
  }

  /** Returns false as soon as the service is to stop. */
  private boolean pause(Duration time) {
    try {
      for (long tick = 0; tick < time.dividedBy(TICK) && !signalled.getAsBoolean(); tick++) {
        Thread.sleep(TICK.toMillis());
      }
      return !signalled.getAsBoolean();
    } catch (InterruptedException e) {
      // The request is met by stopping. Left set, the flag would cut the parts' closing short.
      return false;
    }
  }

  @Override
  public void close() {
    http.close();
    for (AutoCloseable part : parts) {
      try {
        part.close();
      } catch (Exception e) {
        log.warn("A part did not stop cleanly: {}", e.toString());
      }
    }
  }
}
