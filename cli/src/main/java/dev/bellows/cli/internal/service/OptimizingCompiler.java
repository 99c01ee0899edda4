package dev.bellows.cli.internal.service;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/** Keeps the JVM's optimizing compiler for the code in which a worker spends its time. */
final class OptimizingCompiler {
  /**
   * A worker polls Kafka for as long as it lives. Optimizing that takes a third of a core for its
   * first minutes, and saves next to nothing.
   */
  private static final String DIRECTIVE =
      """
      [{match: ["org/apache/kafka/*.*", "dev/bellows/messaging/internal/kafka/*.*", "dev/bellows/messaging/internal/worker/*.*"],
        c2: {Exclude: true}}]
      """;

  private OptimizingCompiler() {}

  /** Does nothing on a JVM that takes no directives. */
  static void leaveKafkaAlone() {
    try {
      Path file = Files.createTempFile("bellows-compiler", ".json");
      try {
        Files.writeString(file, DIRECTIVE);
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {file.toString()}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | RuntimeException e) {
      LoggerFactory.getLogger(OptimizingCompiler.class)
          .debug("The compiler keeps its usual ways: {}", e.toString());
    }
  }
}
