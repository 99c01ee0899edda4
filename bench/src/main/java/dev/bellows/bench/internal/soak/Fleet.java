package dev.bellows.bench.internal.soak;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A broker on loopback with default limits, and workers, each in a process of its own. */
public final class Fleet implements AutoCloseable {
  private final Path folder;
  private final List<String> services = new ArrayList<>();
  private final List<ChildJvm> workers = new ArrayList<>();
  private final Connection connection;
  private ChildJvm cluster;

  /** Starts the broker and the registry on free ports, with data and logs in {@code folder}. */
  public Fleet(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    cluster = startCluster(0, 0);
    try {
      String[] addresses = cluster.awaitReady().split(" ", -1);
      connection = Connection.to(addresses[0], addresses[1]);
    } catch (IOException | InterruptedException | RuntimeException e) {
      cluster.kill();
      throw e;
    }
  }

  private ChildJvm startCluster(int port, int registryPort) throws IOException {
    List<String> arguments =
        List.of(
            folder.resolve("data").toString(),
            Integer.toString(port),
            Integer.toString(registryPort));
    // A real cluster is warm and has cores of its own. Here the optimizing compiler, busy with
    // the code of a new broker, would take half a core from the workers that are being measured.
    return new ChildJvm(
        folder,
        "broker",
        List.of("-XX:TieredStopAtLevel=1"),
        ClusterProcess.class.getName(),
        arguments);
  }

  public Bus connect() throws IOException {
    return Bus.connect(connection);
  }

  /** Kills the broker and the registry with SIGKILL, and starts them again on their data. */
  public void restartCluster() throws IOException, InterruptedException {
    cluster.kill();
    cluster =
        startCluster(
            URI.create("kafka://" + connection.bootstrapServers()).getPort(),
            URI.create(connection.registryUrl()).getPort());
    cluster.awaitReady();
  }

  /** Starts a worker for each of these commands, numbered in order from 0, and waits for them. */
  void hire(String... commands) throws IOException, InterruptedException {
    for (String service : commands) {
      services.add(service);
      workers.add(startWorker(service));
    }
    for (ChildJvm worker : workers) {
      worker.awaitReady();
    }
  }

  private ChildJvm startWorker(String service) throws IOException {
    List<String> arguments =
        List.of(
            service,
            "--bootstrap-servers",
            connection.bootstrapServers(),
            "--registry-url",
            connection.registryUrl());
    return new ChildJvm(folder, service, List.of(), "dev.bellows.cli.Bellows", arguments);
  }

  boolean isReady(int worker) throws IOException {
    return workers.get(worker).isReady();
  }

  /** Kills a worker with SIGKILL, and starts another in its place. */
  void replace(int worker) throws IOException {
    workers.get(worker).kill();
    workers.set(worker, startWorker(services.get(worker)));
  }

  /** Fails if a process has ended by itself. */
  void requireAlive() throws IOException {
    cluster.requireAlive();
    for (ChildJvm worker : workers) {
      worker.requireAlive();
    }
  }

  @Override
  public void close() {
    workers.forEach(ChildJvm::kill);
    cluster.kill();
  }
}
