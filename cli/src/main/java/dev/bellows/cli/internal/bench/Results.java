package dev.bellows.cli.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import dev.bellows.cli.internal.UsageException;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The results folder. Its files are brought up to date after every run. */
final class Results {
  private static final String RUNS = "results.csv";
  private static final String CURVES = "curves.csv";
  private static final String TABLES = "results.md";

  private final Path folder;
  private final List<Run> runs = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  Results(Path folder, boolean overwrite) throws IOException {
    this.folder = folder;
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException("cannot create the folder " + folder, e);
    }
    for (String name : List.of(RUNS, CURVES, TABLES)) {
      if (!overwrite && Files.exists(folder.resolve(name))) {
        throw new UsageException(folder.resolve(name) + " exists; change --out or add --overwrite");
      }
      OutputFiles.checkWritable(folder.resolve(name));
    }
    write(RUNS, CsvTables.runHeader());
    write(CURVES, CsvTables.curveHeader());
    writeTables();
  }

  void add(Run run) throws IOException {
    runs.add(run);
    Files.writeString(folder.resolve(RUNS), CsvTables.runRow(run), APPEND);
    Files.writeString(folder.resolve(CURVES), CsvTables.curveRows(run), APPEND);
    List<Run> ofGraph = runs.stream().filter(other -> other.graph().equals(run.graph())).toList();
    write(run.graph() + ".svg", SizePlot.render(ofGraph));
    writeTables();
  }

  void addFailure(String message) throws IOException {
    failures.add(message);
    writeTables();
  }

  /** Returns whether every run so far has a result. */
  boolean complete() {
    return failures.isEmpty();
  }

  private void writeTables() throws IOException {
    write(TABLES, MarkdownTables.render(runs, failures));
  }

  private void write(String name, String text) throws IOException {
    OutputFiles.write(folder.resolve(name), out -> out.write(text.getBytes(UTF_8)));
  }
}
