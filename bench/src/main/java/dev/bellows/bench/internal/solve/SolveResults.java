package dev.bellows.bench.internal.solve;

import static dev.bellows.bench.internal.report.ResultsFolder.RUNS;

import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.contender.OwnSolver;
import dev.bellows.bench.internal.report.Csv;
import dev.bellows.bench.internal.report.Document;
import dev.bellows.bench.internal.report.Origin;
import dev.bellows.bench.internal.report.ResultsFolder;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.io.Release;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The results of solving. Their files are brought up to date after every run. */
public final class SolveResults {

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
    folder = new ResultsFolder(path, overwrite, SolveViews.FILES);
    SolveRun blank =
        new SolveRun(
            "", "", SolveRun.Status.NOT_RUN, Optional.empty(), Optional.empty(), Optional.empty());
    folder.write(RUNS, Csv.row(blank.row(Origin.here(false, 0, 0)).keySet().stream()));
    writeViews();
  }

  void add(SolveRun run, Map<String, Optional<?>> row) throws IOException {
    runs.add(run);
    folder.append(RUNS, Csv.row(row.values().stream()));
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

  private String limits() {
    String time = Display.plainSeconds(limit) + " s for each run";
    if (contenders.stream()
        .noneMatch(contender -> contender instanceof OwnSolver own && !own.timed())) {
      return time;
    }
    return "no time limit for Bellows"
        + (contenders.stream().anyMatch(Contender::peer) ? ", and " + time + " of a peer" : "");
  }

  private void writeViews() throws IOException {
    Document page = new Document("Benchmark of solving");
    page.paragraph(
        "Bellows %s and Java %s on %s cores, %s. Times are of whole processes."
            .formatted(
                Release.VERSION,
                Runtime.version().feature(),
                Runtime.getRuntime().availableProcessors(),
                limits()));
    folder.write(
        SolveViews.render(
            page, new Standings(List.copyOf(contenders), limit, runs), contradictions, failures));
  }
}
