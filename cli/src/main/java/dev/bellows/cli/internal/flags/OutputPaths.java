package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.internal.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks a command's output paths before its work starts. */
public final class OutputPaths {
  private OutputPaths() {}

  /** Refuses an output that cannot be written, or would replace an input or another output. */
  public static void check(List<Path> inputs, Path... outputs) throws IOException {
    Map<Object, Path> taken = new HashMap<>();
    for (Path input : inputs) {
      taken.putIfAbsent(identity(input), input);
    }
    for (Path output : outputs) {
      OutputFiles.checkWritable(output);
      Path other = taken.putIfAbsent(identity(output), output);
      // Devices and pipes are written to, not replaced.
      if (other != null && (Files.isRegularFile(output) || !Files.exists(output))) {
        throw new UsageException(
            "writing " + output + " would overwrite " + other + ", which this command also uses");
      }
    }
  }

  /** Makes the folder that {@code flag} names, unless it is there. */
  public static void makeFolder(Path folder, String flag) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw new UsageException(
          "cannot make the folder %s for %s: %s"
              .formatted(folder, flag, Files.exists(folder) ? "a file has that name" : e));
    }
  }

  /** Returns what is equal for all paths to one file, whether or not it exists. */
  private static Object identity(Path file) throws IOException {
    Object key =
        Files.exists(file) ? Files.readAttributes(file, BasicFileAttributes.class).fileKey() : null;
    try {
      return key != null ? key : file.toFile().getCanonicalFile();
    } catch (IOException e) {
      // No file can have this name, which reading or writing will report.
      return file;
    }
  }
}
