package dev.bellows.core.internal.formats.text;

import dev.bellows.core.internal.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** Bytes that can be read more than once: a file, or an entry of an archive. */
public record Input(String name, Opener opener) {
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static Input of(Path file) {
    return new Input(file.toString(), () -> InputFiles.open(file));
  }
}
