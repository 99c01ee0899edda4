package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.Entrant;
import dev.bellows.bench.internal.report.Csv;
import dev.bellows.bench.internal.report.Document;
import dev.bellows.bench.internal.report.Origin;
import dev.bellows.bench.internal.report.ResultsFolder;
import dev.bellows.bench.internal.runner.Instance;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.SettingKeys;
import dev.bellows.schemas.JobCertificate;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The results of jobs of the pipeline, as they stand: a row for each, and the tables and plots of a
 * benchmark.
 */
public final class BatchReport {
  /** Those of the CSV. Scripts may go by position, so a new one goes last. */
  private static final List<String> COLUMNS =
      List.of(
          """
          file job batch state error preset requested_solver time_limit seed requested_threads \
          spread solve_mode reduce_time max_cycles early_stop fallback switched_rules parameters \
          vertices edges weight_unit rounded kernel_vertices kernel_edges offset cycles snapshots \
          seconds total_seconds stop_reason solver solver_failure weight upper_bound gap_percent \
          optimal proved_by cover_weight output reference verdict version threads worker \
          best_kernel_vertices best_kernel_edges warnings solve_time snapshot_interval rule_timing \
          read_as work work_limit requested_engines form rows entries \
          outcome target cutoff requested_gap top proved_ranks \
          certificate_mb certificate_bytes certificate_capped certificate_checked\
          """
              .split(" "));

  /** A job, with the keys that its status cannot tell. */
  public record Entry(JobStatus status, Map<String, Object> more) {
    public Entry(JobStatus status) {
      this(status, Map.of());
    }
  }

  private record Setting(String name, boolean peer) implements Entrant {}

  private final String title;
  private final List<Entry> entries;
  private final SettingLabels labels;

  /** Two graphs of one name are told apart by a number. */
  private final Map<String, String> graphNames = new HashMap<>();

  private final List<SolveRun> runs = new ArrayList<>();

  public BatchReport(String title, List<Entry> entries, Map<String, Reference> references) {
    this.title = title;
    this.entries = entries;
    labels = new SettingLabels(entries.stream().map(entry -> settings(entry.status())).toList());
    Set<String> taken = new HashSet<>();
    for (Entry entry : entries) {
      JobStatus status = entry.status();
      String graph =
          graphNames.computeIfAbsent(
              Batch.graphOf(status.job()),
              unused -> Instance.unique(GraphFolders.stem(status.name()), taken));
      runs.add(run(status, graph, Optional.ofNullable(references.get(graph))));
    }
  }

  public static String titleOf(Batch batch) {
    return "Batch " + batch.name();
  }

  /**
   * Creates the folder, and refuses it if it holds results other than an earlier report of this
   * title.
   */
  public static ResultsFolder folder(Path path, String title, boolean overwrite)
      throws IOException {
    return new ResultsFolder(path, overwrite || ResultsFolder.holds(path, title), SolveViews.FILES);
  }

  private static JobSettings settings(JobStatus status) {
    return status.submission().getSettings();
  }

  /** Returns the names that a reference file must have for its graphs. */
  public List<String> graphs() {
    return graphNames.values().stream().sorted().toList();
  }

  /** Returns the name of a job's graph and settings. It is user text. */
  public String nameOf(JobStatus status) {
    return graphNames.get(Batch.graphOf(status.job())) + labels.suffix(settings(status));
  }

  private SolveRun run(JobStatus status, String graph, Optional<Reference> reference) {
    Thresholds goal = status.goal();
    Optional<ReductionState> kernel =
        Optional.ofNullable(status.reduction())
            .filter(reduction -> reduction.getStopReason() != null);
    Optional<SolutionRecord> solution =
        Optional.ofNullable(status.solution()).filter(best -> status.state() == JobState.DONE);
    SolveRun.Status outcome =
        switch (status.state()) {
          case DONE ->
              solution.filter(SolutionRecord::getOptimal).isPresent()
                  ? SolveRun.Status.PROVED
                  : SolveRun.Status.OPEN;
          case FAILED -> SolveRun.Status.FAILED;
          case CANCELLED -> SolveRun.Status.CANCELLED;
          default -> SolveRun.Status.PENDING;
        };
    return new SolveRun(
        labels.instance(graph, settings(status)),
        labels.contender(settings(status)),
        outcome,
        solution.map(best -> Duration.ofMillis(best.getElapsedMillis())),
        solution.map(
            best ->
                new Answer(
                        Objects.requireNonNull(status.weight()),
                        true,
                        Optional.of(goal.boundOf(best.getUpperBound())),
                        Optional.ofNullable(best.getProvedBy()))
                    .withWork(best.getWork())),
        // A reference is about all sets of the graph.
        reference.filter(
            known -> !goal.scale().isRounded() && !status.submission().getRestricted()),
        kernel.map(ReductionState::getVertices),
        kernel.map(reduced -> status.bestKernel()));
  }

  /** Returns the results that the reference or another job's set refutes. */
  public List<String> contradictions() {
    List<String> found = new ArrayList<>();
    Map<String, List<SolveRun>> byGraph = new LinkedHashMap<>();
    for (int i = 0; i < runs.size(); i++) {
      runs.get(i).contradiction().ifPresent(found::add);
      byGraph
          .computeIfAbsent(Batch.graphOf(entries.get(i).status().job()), graph -> new ArrayList<>())
          .add(runs.get(i));
    }
    byGraph.values().forEach(ofGraph -> found.addAll(SolveRun.refutations(ofGraph)));
    return found;
  }

  /** Returns how many jobs are in each state. */
  public String summary() {
    Map<JobState, Long> counts =
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    entry -> entry.status().state(), TreeMap::new, Collectors.counting()));
    return entries.size()
        + (entries.size() == 1 ? " job: " : " jobs: ")
        + counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey().label())
            .collect(Collectors.joining(", "));
  }

  /** Returns the CSV, with a row for each job. */
  public String csv() {
    StringBuilder csv = new StringBuilder(Csv.row(COLUMNS.stream()));
    for (int i = 0; i < runs.size(); i++) {
      Map<String, Optional<?>> row = row(entries.get(i), runs.get(i));
      csv.append(Csv.row(COLUMNS.stream().map(key -> row.getOrDefault(key, Optional.empty()))));
    }
    return csv.toString();
  }

  /** Returns the texts by the names of their files. */
  public Map<String, String> files() {
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      String error = entries.get(i).status().error();
      if (error != null) {
        failures.add(runs.get(i).contender() + " on " + runs.get(i).instance() + ": " + error);
      }
    }
    Document page = new Document(title);
    page.paragraph(
        summary() + ". Times are those of reducing and solving, without waiting for a worker.");
    page.list("Warnings of reading", warnings());
    List<Entrant> contenders =
        runs.stream()
            .map(SolveRun::contender)
            .distinct()
            .<Entrant>map(name -> new Setting(name, false))
            .toList();
    Map<String, String> files =
        SolveViews.render(
            page, new Standings(contenders, longestTime(), runs), contradictions(), failures);
    addCertificates(page);
    files.putAll(page.files());
    files.put(ResultsFolder.RUNS, csv());
    return files;
  }

  private void addCertificates(Document page) {
    if (entries.stream()
        .allMatch(entry -> settings(entry.status()).getCertificateLimit() == null)) {
      return;
    }
    page.heading("Certificates");
    page.header("job", List.of("checked", "bytes", "capped"));
    for (int i = 0; i < runs.size(); i++) {
      JobCertificate proof = entries.get(i).status().certificate();
      page.row(
          runs.get(i).contender() + " on " + runs.get(i).instance(),
          proof == null
              ? List.of("no", Document.NONE, Document.NONE)
              : List.of(
                  "yes",
                  Long.toString(proof.getFile().getSize()),
                  proof.getCapped() ? "yes" : "no"));
    }
  }

  private List<String> warnings() {
    return entries.stream()
        .map(Entry::status)
        .flatMap(
            status ->
                status.submission().getWarnings().stream()
                    .map(warning -> graphNames.get(Batch.graphOf(status.job())) + ": " + warning))
        .distinct()
        .toList();
  }

  /** Not the time limit, which may be endless. */
  private Duration longestTime() {
    return runs.stream()
        .flatMap(run -> run.time().stream())
        .max(Comparator.naturalOrder())
        .map(time -> Duration.ofSeconds(time.toSeconds() + 1))
        .orElse(Duration.ofSeconds(1));
  }

  private static Map<String, Optional<?>> row(Entry entry, SolveRun run) {
    JobStatus status = entry.status();
    Map<String, Optional<?>> row = new HashMap<>();
    status.keys().forEach((key, value) -> row.put(key, Optional.of(value)));
    entry.more().forEach((key, value) -> row.put(key, Optional.of(value)));
    // As a number, a negative seed is not taken for a formula.
    SettingKeys.texts(settings(status))
        .forEach(
            (key, text) ->
                row.put(key, Optional.of(text.matches("-\\d+") ? new BigDecimal(text) : text)));
    row.put("warnings", Optional.of(String.join(" | ", status.submission().getWarnings())));
    row.put("reference", run.reference().map(Reference::best));
    row.put("verdict", run.verdict().map(SolveRun::lowerCase));
    Optional<SolutionRecord> solution = Optional.ofNullable(status.solution());
    Optional<ReductionState> reduction = Optional.ofNullable(status.reduction());
    return new Origin(
            solution
                .map(SolutionRecord::getVersion)
                .or(() -> reduction.map(ReductionState::getVersion)),
            Optional.ofNullable(settings(status).getSeed()),
            solution
                .map(SolutionRecord::getThreads)
                .or(() -> reduction.map(ReductionState::getThreads)),
            Optional.ofNullable(status.worker()))
        .addTo(row);
  }
}
