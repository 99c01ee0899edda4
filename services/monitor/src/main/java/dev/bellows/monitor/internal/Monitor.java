package dev.bellows.monitor.internal;

import dev.bellows.http.internal.HttpService;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.monitor.internal.dashboard.Dashboard;
import dev.bellows.schemas.StatusRecord;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Folds events into {@code status}, and serves that topic over HTTP. Monitors share the folding,
 * but each reads the whole topic, so any of them answers for all jobs.
 */
public final class Monitor implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration RETRY = Duration.ofMillis(500);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(3);

  private final CountDownLatch stopping = new CountDownLatch(1);
  private final StatusBoard board = new StatusBoard();
  private final Follower<StatusRecord> follower;
  private final Watermark watermark;
  private final KafkaStreams streams;
  private final KafkaStreamsMetrics clientMeters;
  private final Thread reader;
  private volatile @Nullable Throwable failure;

  private Monitor(Bus bus, Thresholds thresholds) throws IOException {
    String application = bus.prefixed(StatusTopology.APPLICATION);
    watermark = new Watermark(bus, application);
    follower = new Follower<>(bus, Topic.STATUS, board::put, board::remove);
    try {
      follower.catchUp();
      streams =
          new KafkaStreams(
              StatusTopology.build(
                  new RetryingCodec(bus, stopping), thresholds, watermark::hasPassed),
              StreamsSettings.of(bus, application));
    } catch (IOException | KafkaException e) {
      follower.close();
      throw e;
    }
    clientMeters = new KafkaStreamsMetrics(streams);
    reader = new Thread(this::follow, "status-reader");
  }

  /**
   * Starts a monitor, and adds its routes and its dashboard to {@code http} once it knows the
   * stored statuses.
   */
  public static Monitor start(Bus bus, HttpService http, Thresholds thresholds) throws IOException {
    SetupCheck.require(bus, Role.MONITOR);
    Monitor monitor = new Monitor(bus, thresholds);
    monitor.clientMeters.bindTo(http.meters());
    monitor.streams.setUncaughtExceptionHandler(monitor::judge);
    monitor.streams.start();
    monitor.reader.start();
    new StatusRoutes(monitor.board).addTo(http);
    StatusMeters.register(monitor.board, http.meters());
    Dashboard.addTo(http);
    return monitor;
  }

  /** Returns whether any monitor is at work on the pipeline. */
  public static boolean isRunning(Bus bus) throws IOException {
    return bus.offsets().hasMembers(bus.prefixed(StatusTopology.APPLICATION));
  }

  private StreamThreadExceptionResponse judge(Throwable thrown) {
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof RetriableException && stopping.getCount() > 0) {
        LOG.warn("The monitor starts over: {}", cause.getMessage());
        return StreamThreadExceptionResponse.REPLACE_THREAD;
      }
      root = cause;
    }
    failure = root;
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void follow() {
    try (follower) {
      Duration pause = Duration.ZERO;
      while (!stopping.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
        try {
          follower.poll(POLL);
          pause = Duration.ZERO;
        } catch (UnavailableException | RetriableException e) {
          pause = RETRY;
        }
      }
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      failure = e;
    } finally {
      board.close();
    }
  }

  @Override
  public void requireAlive() throws IOException {
    Throwable cause = failure;
    if (cause != null) {
      throw new IOException("the monitor has failed: " + cause, cause);
    }
  }

  @Override
  public void close() {
    stopping.countDown();
    watermark.close();
    clientMeters.close();
    // Streams would stay in its group, and the next monitor would wait for the session to end.
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    try {
      reader.join(CLOSE_TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
