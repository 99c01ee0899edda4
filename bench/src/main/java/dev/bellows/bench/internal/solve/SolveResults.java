package dev.bellows.bench.internal.solve;

import static dev.bellows.bench.internal.report.ResultsFolder.RUNS;
import static dev.bellows.bench.internal.report.ResultsFolder.TABLES;

import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.report.ResultsFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The results of solving. Their files are brought up to date after every run. */
public final class SolveResults {
  private static final String CACTUS = "cactus.svg";

  private final ResultsFolder folder;
  private final List<Contender> contenders;
  private final Duration limit;
  private final List<SolveRun> runs = new ArrayList<>();
  private final List<String> contradictions = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  public SolveResults(Path path, boolean overwrite, List<Contender> contenders, Duration limit)
      throws IOException {
    this.contenders = contenders;
    this.limit = limit;
    folder = new ResultsFolder(path, overwrite, List.of(RUNS, TABLES, CACTUS));
    folder.write(RUNS, SolveRun.csvHeader());
    writeViews();
  }

  void add(SolveRun run) throws IOException {
    runs.add(run);
    folder.append(RUNS, run.csvRow());
    writeViews();
  }

  void addContradiction(String message) throws IOException {
    contradictions.add(message);
    writeViews();
  }

  public void addFailure(String message) throws IOException {
    failures.add(message);
    writeViews();
  }

  /** Returns whether no run so far has failed or been contradicted. */
  public boolean sound() {
    return failures.isEmpty() && contradictions.isEmpty();
  }

  private void writeViews() throws IOException {
    Standings standings = new Standings(contenders, limit, runs);
    folder.write(TABLES, SolveTables.render(standings, contradictions, failures));
    folder.write(CACTUS, CactusPlot.render(standings));
  }
}
