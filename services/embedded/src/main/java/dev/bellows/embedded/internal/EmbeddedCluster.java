package dev.bellows.embedded.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A broker and a schema registry on loopback, whose data lasts until they are closed. */
public final class EmbeddedCluster implements AutoCloseable {
  private final Path directory;
  private final EmbeddedRegistry registry;
  private final EmbeddedBroker broker;

  private EmbeddedCluster(Path directory) throws IOException {
    this.directory = directory;
    registry = EmbeddedRegistry.start(0);
    try {
      broker = new EmbeddedBroker(directory);
    } catch (IOException | RuntimeException e) {
      registry.close();
      throw e;
    }
  }

  /** Starts both on free ports, with the data in a new folder under {@code parent}. */
  public static EmbeddedCluster start(Path parent) throws IOException {
    Path directory;
    try {
      directory = Files.createTempDirectory(parent, "bellows-");
    } catch (IOException e) {
      throw new IOException("cannot make a folder for the embedded broker in " + parent, e);
    }
    try {
      return new EmbeddedCluster(directory);
    } catch (IOException | RuntimeException e) {
      delete(directory);
      throw e;
    }
  }

  public String bootstrapServers() {
    return broker.bootstrapServers();
  }

  public String registryUrl() {
    return registry.url();
  }

  @Override
  public void close() throws IOException {
    try (registry) {
      broker.close();
    } finally {
      delete(directory);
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
