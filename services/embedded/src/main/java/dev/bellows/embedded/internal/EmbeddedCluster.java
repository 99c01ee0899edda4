package dev.bellows.embedded.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A broker and a schema registry on loopback. */
public final class EmbeddedCluster implements AutoCloseable {
  private final Closeable release;
  private final EmbeddedRegistry registry;
  private final EmbeddedBroker broker;

  private EmbeddedCluster(Closeable release, EmbeddedRegistry registry, EmbeddedBroker broker) {
    this.release = release;
    this.registry = registry;
    this.broker = broker;
  }

  private static EmbeddedCluster start(
      Path directory, int port, int registryPort, Map<String, String> overrides, Closeable release)
      throws IOException {
    EmbeddedRegistry registry = null;
    try {
      registry = EmbeddedRegistry.start(registryPort, directory.resolve("schemas.json"));
      return new EmbeddedCluster(release, registry, new EmbeddedBroker(directory, port, overrides));
    } catch (IOException | RuntimeException e) {
      if (registry != null) {
        registry.close();
      }
      release.close();
      throw e;
    }
  }

  /**
   * Starts both on the data in {@code directory}, which outlasts them. Port 0 is a free port.
   *
   * @param overrides broker properties that replace the defaults
   */
  public static EmbeddedCluster open(
      Path directory, int port, int registryPort, Map<String, String> overrides)
      throws IOException {
    FileChannel lock;
    try {
      Files.createDirectories(directory);
      lock =
          FileChannel.open(
              directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new IOException("cannot keep data in " + directory + ": " + e, e);
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new IOException("another process is using the data in " + directory);
    }
    Map<String, String> config = new HashMap<>();
    // After a kill, the broker has to wait until the session of its former self has run out.
    config.put("broker.session.timeout.ms", "4000");
    config.put("broker.heartbeat.interval.ms", "500");
    config.putAll(overrides);
    return start(directory.toAbsolutePath(), port, registryPort, config, lock);
  }

  /** Starts both on free ports, with the data under {@code parent} until they are closed. */
  public static EmbeddedCluster start(Path parent) throws IOException {
    Path directory;
    try {
      directory = Files.createTempDirectory(parent, "bellows-");
    } catch (IOException e) {
      throw new IOException("cannot make a folder for the embedded broker in " + parent, e);
    }
    return start(directory, 0, 0, Map.of(), () -> delete(directory));
  }

  public String bootstrapServers() {
    return broker.bootstrapServers();
  }

  public String registryUrl() {
    return registry.url();
  }

  @Override
  public void close() throws IOException {
    try (release;
        registry) {
      broker.close();
    }
  }

  private static void delete(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }
}
