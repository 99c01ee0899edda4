package dev.bellows.messaging.internal.job;

import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import dev.bellows.core.Outcome;
import dev.bellows.core.Reduction;
import dev.bellows.core.RuleStatistics;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.solution.RankedSets;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.JobCertificate;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.Ranks;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.Rows;
import dev.bellows.schemas.SolutionRecord;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The JSON keys of a result, the same with and without Kafka. Weights come in the input's units,
 * and what is null is left out.
 */
public final class ResultKeys {
  private static final int GAP_DECIMALS = 4;
  private static final int WORK_DECIMALS = 6;

  private final Map<String, Object> keys = new LinkedHashMap<>();
  private WeightScale scale = WeightScale.ONE;
  private BigDecimal constant = BigDecimal.ZERO;

  public Map<String, Object> toMap() {
    return keys;
  }

  ResultKeys put(String key, @Nullable Object value) {
    if (value != null) {
      keys.put(key, value);
    }
    return this;
  }

  public ResultKeys job(String file, @Nullable String job) {
    return put("file", file).put("job", job);
  }

  ResultKeys state(JobState state) {
    return put("state", state.label());
  }

  public ResultKeys graph(int vertices, long edges) {
    return put("vertices", vertices).put("edges", counted(edges));
  }

  /** Adds the size of an input, and the form in which it is worked on. */
  public ResultKeys graph(GraphData size) {
    Rows rows = size.getRows();
    return rows == null
        ? input(size.getVertices(), size.getEdges(), 0, 0)
        : input(size.getVertices(), size.getEdges(), rows.getCount(), rows.getEntries());
  }

  /** The same without a record, since starting Avro would take longer than a small solve. */
  public ResultKeys graph(Graph graph) {
    Cliques rows = graph.cliques();
    return input(graph.vertexCount(), Edges.known(graph), rows.count(), rows.entries());
  }

  private ResultKeys input(int vertices, long edges, int rows, int entries) {
    graph(vertices, edges)
        .put("form", edges == Edges.UNCOUNTED ? "rows" : rows == 0 ? "edges" : "expanded");
    return rows == 0 ? this : packing(vertices, rows, entries);
  }

  private static @Nullable Long counted(long edges) {
    return edges == Edges.UNCOUNTED ? null : edges;
  }

  public ResultKeys packing(int sets, int rows, int entries) {
    return put("vertices", sets).put("rows", rows).put("entries", entries);
  }

  /** Sets the scale of the weights that follow, and says so unless they are the input's own. */
  public ResultKeys scale(WeightScale given) {
    scale = given;
    return put("weight_unit", scale.unit().compareTo(BigDecimal.ONE) == 0 ? null : scale.unit())
        .put("rounded", scale.isRounded() ? true : null);
  }

  /** The same for a job, whose included vertices may weigh more or less than in its graph. */
  public ResultKeys units(Thresholds goal) {
    constant = goal.constant();
    return scale(goal.scale());
  }

  public ResultKeys kernel(int vertices, long edges) {
    return put("kernel_vertices", vertices).put("kernel_edges", counted(edges));
  }

  public ResultKeys offset(long offset) {
    return put("offset", Decimals.plain(scale.valueOf(offset).add(constant)));
  }

  ResultKeys time(Duration reducing) {
    return put("seconds", seconds(reducing));
  }

  public ResultKeys totalTime(Duration total) {
    return put("total_seconds", seconds(total));
  }

  /** Adds the work spent. Results from before 0.3.0 have none. */
  public ResultKeys work(@Nullable Double spent) {
    return put("work", spent == null ? null : shownWork(spent));
  }

  public ResultKeys workLimit(@Nullable Double limit) {
    return put(
        "work_limit",
        limit == null || !Double.isFinite(limit)
            ? null
            : new BigDecimal(JobLimits.workText(limit)));
  }

  private ResultKeys stopReason(@Nullable String reason) {
    return put("stop_reason", reason == null ? null : reason.toLowerCase(Locale.ROOT));
  }

  public ResultKeys reduction(Reduction reduction) {
    Graph kernel = reduction.kernel().graph();
    return kernel(kernel.vertexCount(), Edges.known(kernel))
        .offset(reduction.kernel().offset())
        .put("cycles", reduction.cycles())
        .time(reduction.elapsed())
        .stopReason(reduction.stopReason().name());
  }

  /** Adds the reducer's kernel in the pipeline, and the {@code best} if that may be another. */
  public ResultKeys reduction(ReductionState kernel, @Nullable KernelSize best) {
    Duration time = Duration.ofMillis(kernel.getElapsedMillis());
    return kernel(kernel.getVertices(), kernel.getEdges())
        .put("best_kernel_vertices", best == null ? kernel.getVertices() : best.getVertices())
        .put("best_kernel_edges", counted(best == null ? kernel.getEdges() : best.getEdges()))
        .offset(kernel.getOffset())
        .put("cycles", kernel.getCycles())
        .put("snapshots", kernel.getSnapshots())
        .time(time)
        .totalTime(time)
        .stopReason(kernel.getStopReason());
  }

  /** Adds what is known of a job's set, and how the job has ended. */
  public ResultKeys result(JobStatus job) {
    SolutionRecord solution = job.solution();
    if (solution == null) {
      return outcome(job.outcome()).certificate(null, job.submission().getSettings(), job.state());
    }
    return solver(solution.getSolver(), solution.getSolverFailure())
        .bounds(
            Objects.requireNonNull(job.weight()),
            job.goal().boundOf(Objects.requireNonNull(job.upperBound())))
        .proof(solution.getOptimal(), solution.getProvedBy())
        .outcome(job.outcome())
        .ranks(solution.getRanks())
        .certificate(solution.getCertificate(), job.submission().getSettings(), job.state());
  }

  /** A job that has ended without the certificate that it has asked for says so. */
  ResultKeys certificate(
      @Nullable JobCertificate accepted, @Nullable JobSettings settings, JobState state) {
    if (accepted != null) {
      return certificate(accepted.getFile().getSize(), accepted.getCapped())
          .put("certificate_checked", true);
    }
    boolean asked = settings != null && settings.getCertificateLimit() != null;
    return put("certificate_checked", (asked && state.ended()) ? false : null);
  }

  ResultKeys ranks(@Nullable Ranks ranks) {
    return ranks == null ? this : ranks(RankedSets.weightsOf(ranks), ranks.getProved());
  }

  public ResultKeys batch(@Nullable String name) {
    return put("batch", name);
  }

  /** Adds what tells the jobs of a batch on one graph apart. */
  public ResultKeys settings(JobSettings settings) {
    return put("time_limit", seconds(Duration.ofMillis(settings.getTimeLimitMillis())))
        .workLimit(settings.getWorkLimit())
        .put("solve_mode", settings.getSolveMode().name().toLowerCase(Locale.ROOT))
        .put("preset", settings.getPreset())
        .put("seed", settings.getSeed())
        .put("requested_solver", settings.getSolver())
        .put("requested_engines", SettingKeys.engines(settings))
        .put("target", Goals.shownNumber(settings.getTarget()).orElse(null))
        .put("cutoff", Goals.shownNumber(settings.getCutoff()).orElse(null))
        .put("requested_gap", Goals.shownNumber(settings.getGap()).orElse(null))
        .put("top", settings.getTop())
        .put("certificate_mb", SettingKeys.certificateMegabytes(settings));
  }

  public ResultKeys solver(@Nullable String name, @Nullable String failure) {
    return put("solver", name).put("solver_failure", failure);
  }

  public ResultKeys weight(long weight) {
    return put("weight", scale.valueOf(weight));
  }

  public ResultKeys bounds(BigDecimal weight, BigDecimal upperBound) {
    return put("weight", weight)
        .put("upper_bound", upperBound)
        .put("gap_percent", gapPercent(weight, upperBound));
  }

  public ResultKeys outcome(@Nullable Outcome outcome) {
    return put("outcome", outcome == null ? null : outcome.label());
  }

  /** Adds the answer to {@code --top}. */
  public ResultKeys ranks(List<BigDecimal> weights, int proved) {
    return put("weights", weights).put("proved_ranks", proved);
  }

  public ResultKeys rankFiles(List<Path> files) {
    return put("rank_files", files.stream().map(Path::toString).toList());
  }

  /** What is proved of rounded weights is not proved of the input's. */
  public ResultKeys proof(boolean proved, @Nullable String provedBy) {
    boolean optimal = proved && !scale.isRounded();
    return put("optimal", optimal).put("proved_by", optimal ? provedBy : null);
  }

  public ResultKeys certificate(long bytes, boolean capped) {
    return put("certificate_bytes", bytes).put("certificate_capped", capped);
  }

  public ResultKeys coverWeight(@Nullable BigDecimal weight) {
    return put("cover_weight", weight);
  }

  public ResultKeys error(@Nullable String reason) {
    return put("error", reason);
  }

  public ResultKeys warnings(List<String> warnings) {
    return put("warnings", warnings.isEmpty() ? null : List.copyOf(warnings));
  }

  public ResultKeys readAs(@Nullable String description) {
    return put("read_as", description);
  }

  public ResultKeys readAs(GraphFile file) {
    return readAs(file.readAs().orElse(null));
  }

  public ResultKeys rules(List<RuleStatistics> rules) {
    return put("rules", rules.stream().map(ResultKeys::rule).toList());
  }

  private static Map<String, Object> rule(RuleStatistics rule) {
    return new ResultKeys()
        .put("rule", rule.rule())
        .put("checks", rule.checks())
        .put("applications", rule.applications())
        .put("vertices_removed", rule.verticesRemoved())
        .time(rule.time())
        .toMap();
  }

  /** Takes what {@link #engine} returns. */
  public ResultKeys engines(List<Map<String, Object>> engines) {
    return put("engines", engines);
  }

  public static Map<String, Object> engine(
      String name, long nodes, Duration time, @Nullable Double work) {
    return new ResultKeys().put("engine", name).put("nodes", nodes).time(time).work(work).toMap();
  }

  /** Returns what each rule has done for a kernel. */
  public static List<RuleStatistics> rulesOf(ReductionState kernel) {
    return kernel.getRules().stream()
        .map(
            rule ->
                new RuleStatistics(
                    rule.getRule(),
                    rule.getChecks(),
                    rule.getApplications(),
                    rule.getVerticesRemoved(),
                    Duration.ofNanos(rule.getMicros() * 1_000)))
        .toList();
  }

  /** Returns the gap as a percentage of the bound, rounded up so that only a closed one is 0. */
  public static BigDecimal gapPercent(BigDecimal weight, BigDecimal bound) {
    BigDecimal gap = bound.subtract(weight);
    if (gap.signum() == 0) {
      return BigDecimal.ZERO;
    }
    // A kernel's offset can be negative, and with it a weight that has not been lifted yet.
    BigDecimal whole = bound.signum() == 0 ? gap : bound.abs();
    return gap.movePointRight(2).divide(whole, GAP_DECIMALS, RoundingMode.UP);
  }

  /**
   * Rounds the exact value, since the digits that Java prints of a double vary with its version.
   */
  public static BigDecimal shownWork(double work) {
    return new BigDecimal(work).setScale(WORK_DECIMALS, RoundingMode.HALF_EVEN);
  }

  static BigDecimal seconds(Duration time) {
    return BigDecimal.valueOf(Display.seconds(time));
  }
}
