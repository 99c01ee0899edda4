package dev.bellows.bench.internal.reduce;

import static dev.bellows.bench.internal.report.ResultsFolder.RUNS;
import static dev.bellows.bench.internal.report.ResultsFolder.TABLES;

import dev.bellows.bench.internal.report.ResultsFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The results of reducing. Their files are brought up to date after every run. */
public final class ReduceResults {
  private static final String CURVES = "curves.csv";

  private final ResultsFolder folder;
  private final List<ReduceRun> runs = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  public ReduceResults(Path path, boolean overwrite) throws IOException {
    folder = new ResultsFolder(path, overwrite, List.of(RUNS, CURVES, TABLES, ResultsFolder.LATEX));
    folder.write(RUNS, CsvTables.runHeader());
    folder.write(CURVES, CsvTables.curveHeader());
    writeTables();
  }

  void add(ReduceRun run) throws IOException {
    runs.add(run);
    folder.append(RUNS, CsvTables.runRow(run));
    folder.append(CURVES, CsvTables.curveRows(run));
    List<ReduceRun> ofGraph =
        runs.stream().filter(other -> other.graph().equals(run.graph())).toList();
    folder.write(run.graph() + ".svg", SizePlot.render(ofGraph));
    writeTables();
  }

  public void addFailure(String message) throws IOException {
    failures.add(message);
    writeTables();
  }

  /** Returns whether every run so far has a result. */
  public boolean complete() {
    return failures.isEmpty();
  }

  private void writeTables() throws IOException {
    folder.write(ReduceTables.render(runs, failures).files());
  }
}
