package dev.bellows.bench.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.internal.io.OutputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The folder that a benchmark writes to. */
public final class ResultsFolder {
  public static final String RUNS = "results.csv";
  public static final String TABLES = "results.md";
  public static final String LATEX = "results.tex";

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

  /** Returns whether the results in a folder are an earlier report of this title. */
  public static boolean holds(Path folder, String title) throws IOException {
    if (!Files.isRegularFile(folder.resolve(TABLES))) {
      return false;
    }
    byte[] start = (Document.firstLine(title) + "\n").getBytes(UTF_8);
    try (InputStream in = InputFiles.open(folder.resolve(TABLES))) {
      return Arrays.equals(start, in.readNBytes(start.length));
    }
  }

  public void write(Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      write(file.getKey(), file.getValue());
    }
  }

  public void write(String name, String text) throws IOException {
    OutputFiles.write(folder.resolve(name), out -> out.write(text.getBytes(UTF_8)));
  }

  public void append(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text, APPEND);
  }
}
