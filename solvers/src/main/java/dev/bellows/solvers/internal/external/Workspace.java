package dev.bellows.solvers.internal.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;

/**
 * The private folder in which a program runs. What it prints goes to files here too: no pipe can
 * fill up or be held open by a child, and one measure covers all that it writes.
 */
record Workspace(Path folder) implements AutoCloseable {
  private static final int QUOTED_BYTES = 200;

  static Workspace create() throws IOException {
    return new Workspace(Files.createTempDirectory("bellows-solver-").toAbsolutePath());
  }

  Path graph() {
    return folder.resolve("kernel.graph");
  }

  Path solution() {
    return folder.resolve("kernel.sol");
  }

  Path out() {
    return folder.resolve("stdout");
  }

  Path err() {
    return folder.resolve("stderr");
  }

  long size() throws IOException {
    AtomicLong total = new AtomicLong();
    walk((path, bytes) -> total.addAndGet(bytes));
    return total.get();
  }

  /** Returns the last line that the program printed, as the end of a message, or nothing. */
  String lastWords() throws IOException {
    Path file = hasContent(err()) ? err() : out();
    if (!hasContent(file)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Math.max(0, Files.size(file) - QUOTED_BYTES));
      return new String(in.readNBytes(QUOTED_BYTES), UTF_8)
          .strip()
          .lines()
          .reduce((earlier, later) -> later)
          .map(line -> "; it last printed: " + line.replaceAll("[\\p{Cc}\\p{Cf}]", "?"))
          .orElse("");
    }
  }

  /** Only a regular file counts, since opening a pipe could block for ever. */
  static boolean hasContent(Path file) throws IOException {
    return Files.isRegularFile(file) && Files.size(file) > 0;
  }

  /** Visits a folder after its content, follows no link, and skips what vanishes meanwhile. */
  private void walk(ObjLongConsumer<Path> visitor) throws IOException {
    Files.walkFileTree(
        folder,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            visitor.accept(file, attributes.size());
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult postVisitDirectory(Path directory, IOException e) {
            visitor.accept(directory, 0);
            return FileVisitResult.CONTINUE;
          }
        });
  }

  /** Removes what it can: a file that stays is no reason to lose a solution. */
  @Override
  public void close() throws IOException {
    walk((path, bytes) -> path.toFile().delete());
  }
}
