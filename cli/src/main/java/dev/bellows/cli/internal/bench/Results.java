package dev.bellows.cli.internal.bench;

import static dev.bellows.cli.internal.bench.ResultsFolder.RUNS;
import static dev.bellows.cli.internal.bench.ResultsFolder.TABLES;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The results of reducing. Their files are brought up to date after every run. */
final class Results {
  private static final String CURVES = "curves.csv";

  private final ResultsFolder folder;
  private final List<Run> runs = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  Results(Path path, boolean overwrite) throws IOException {
    folder = new ResultsFolder(path, overwrite, List.of(RUNS, CURVES, TABLES));
    folder.write(RUNS, CsvTables.runHeader());
    folder.write(CURVES, CsvTables.curveHeader());
    writeTables();
  }

  void add(Run run) throws IOException {
    runs.add(run);
    folder.append(RUNS, CsvTables.runRow(run));
    folder.append(CURVES, CsvTables.curveRows(run));
    List<Run> ofGraph = runs.stream().filter(other -> other.graph().equals(run.graph())).toList();
    folder.write(run.graph() + ".svg", SizePlot.render(ofGraph));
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
    folder.write(TABLES, MarkdownTables.render(runs, failures));
  }
}
