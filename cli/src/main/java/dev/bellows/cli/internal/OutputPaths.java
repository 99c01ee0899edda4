package dev.bellows.cli.internal;

import dev.bellows.core.internal.formats.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Checks a command's output paths before its work starts. */
public final class OutputPaths {
  private OutputPaths() {}

  /** Refuses an output that cannot be written, or would replace an input or another output. */
  public static void check(List<Path> inputs, Path... outputs) throws IOException {
    List<Path> taken = new ArrayList<>(inputs);
    for (Path output : outputs) {
      OutputFiles.checkWritable(output);
      for (Path other : taken) {
        if (sameFile(output, other)) {
          throw new UsageException(
              "writing " + output + " would overwrite " + other + ", which this command also uses");
        }
      }
      taken.add(output);
    }
  }

  private static boolean sameFile(Path output, Path other) throws IOException {
    if (Files.exists(output)) {
      return Files.isRegularFile(output) && Files.exists(other) && Files.isSameFile(output, other);
    }
    return output.toFile().getCanonicalFile().equals(other.toFile().getCanonicalFile());
  }
}
