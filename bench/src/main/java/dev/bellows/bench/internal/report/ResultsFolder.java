package dev.bellows.bench.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The folder that a benchmark writes to. */
public final class ResultsFolder {
  public static final String RUNS = "results.csv";
  public static final String TABLES = "results.md";

  private final Path folder;

  /** Creates the folder, and refuses it unless the files {@code names} may be written. */
  public ResultsFolder(Path folder, boolean overwrite, List<String> names) throws IOException {
    this.folder = folder;
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException("cannot create the folder " + folder, e);
    }
    for (String name : names) {
      if (!overwrite && Files.exists(folder.resolve(name))) {
        throw new BadInputException(
            folder.resolve(name) + " exists; change --out or add --overwrite");
      }
      OutputFiles.checkWritable(folder.resolve(name));
    }
  }

  public void write(String name, String text) throws IOException {
    OutputFiles.write(folder.resolve(name), out -> out.write(text.getBytes(UTF_8)));
  }

  public void append(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text, APPEND);
  }
}
