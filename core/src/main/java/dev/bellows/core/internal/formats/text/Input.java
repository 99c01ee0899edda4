package dev.bellows.core.internal.formats.text;

import dev.bellows.core.internal.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.apache.commons.io.function.IOFunction;

/** Bytes that can be read more than once: a file, or an entry of an archive. */
public record Input(String name, Opener opener) {
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static Input of(Path file, String name) {
    return new Input(name, () -> InputFiles.open(file));
  }

  public static Input of(Path file) {
    return of(file, file.toString());
  }

  /** Returns it as messages call it, after the name of its archive. */
  public Input after(String prefix) {
    return new Input(prefix + name, opener);
  }

  public <T> T read(IOFunction<InputStream, T> reader) throws IOException {
    try (InputStream in = opener.open()) {
      return reader.apply(in);
    }
  }
}
