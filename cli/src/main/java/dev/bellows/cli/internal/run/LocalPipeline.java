package dev.bellows.cli.internal.run;

import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.embedded.internal.EmbeddedCluster;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.worker.PeriodicTask;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A reducer and a bridge in this process, on a given cluster or on an embedded one. */
public final class LocalPipeline implements AutoCloseable {
  /** The embedded broker has one worker of each kind, and one partition keeps jobs in order. */
  private static final int EMBEDDED_PARTITIONS = 1;

  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(3);
  private static final int MAX_FAILED_CHECKS = 3;

  private final @Nullable EmbeddedCluster cluster;
  private final Bus bus;
  private final List<Worker> workers = new CopyOnWriteArrayList<>();
  private int failedChecks;
  private volatile @Nullable IOException outage;

  private LocalPipeline(@Nullable EmbeddedCluster cluster, Connection connection)
      throws IOException {
    this.cluster = cluster;
    bus = Bus.connect(connection);
  }

  /** Connects to {@code connection}, or to a new embedded cluster for null. */
  public static LocalPipeline open(@Nullable Connection connection) throws IOException {
    if (connection != null) {
      return new LocalPipeline(null, connection);
    }
    EmbeddedCluster cluster = EmbeddedCluster.start(Path.of(System.getProperty("java.io.tmpdir")));
    try {
      return new LocalPipeline(
          cluster,
          Connection.to(cluster.bootstrapServers(), cluster.registryUrl())
              .withPartitions(EMBEDDED_PARTITIONS));
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /** Returns where the embedded cluster listens, if there is one. */
  Optional<String> embeddedAddress() {
    return Optional.ofNullable(cluster)
        .map(
            own ->
                "--bootstrap-servers "
                    + own.bootstrapServers()
                    + " --registry-url "
                    + own.registryUrl());
  }

  public Bus bus() {
    return bus;
  }

  /** Watches a further worker, and closes it with the others. */
  void add(Worker worker) {
    workers.add(worker);
  }

  public void startWorkers(ExternalSolvers solvers) throws IOException {
    workers.add(ReducerWorker.start(bus));
    workers.add(SolverBridge.start(bus, solvers));
    workers.add(
        new PeriodicTask(
            "reach the cluster", CHECK_INTERVAL, CHECK_INTERVAL, this::check, () -> {}));
  }

  /** Workers wait for a lost cluster for ever, which a user at a terminal should not have to. */
  void requireHealthy() throws IOException {
    for (Worker worker : workers) {
      worker.requireAlive();
    }
    IOException lasting = outage;
    if (lasting != null) {
      throw lasting;
    }
  }

  private void check() {
    try {
      bus.ping();
      for (Worker worker : workers) {
        String fault = worker.fault();
        if (fault != null) {
          throw new IOException(fault);
        }
      }
      failedChecks = 0;
    } catch (IOException e) {
      if (++failedChecks >= MAX_FAILED_CHECKS) {
        outage = e;
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (cluster;
        bus) {

      workers.forEach(Worker::close);
    }
  }
}
