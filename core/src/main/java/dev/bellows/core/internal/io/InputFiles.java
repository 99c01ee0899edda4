package dev.bellows.core.internal.io;

import dev.bellows.core.BadInputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens input files. */
public final class InputFiles {
  private InputFiles() {}

  /** Refuses a path that cannot be read, without opening it. */
  public static void checkReadable(Path file) throws BadInputException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, not a file");
    }
    if (!Files.isReadable(file)) {
      String cause = Files.exists(file) ? "no permission to read" : "no such file";
      throw new BadInputException(file + ": " + cause);
    }
  }

  /** Opens a file or a pipe, or says why that cannot be done. */
  public static InputStream open(Path file) throws IOException {
    checkReadable(file);
    // Unlike the streams of Files, this one does not try to seek in a pipe.
    return new FileInputStream(file.toFile());
  }
}
