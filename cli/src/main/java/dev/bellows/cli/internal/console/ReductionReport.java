package dev.bellows.cli.internal.console;

import dev.bellows.core.Graph;
import dev.bellows.core.Reduction;
import dev.bellows.core.RuleStatistics;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** Describes a reduction. */
public final class ReductionReport {
  private ReductionReport() {}

  public static Report ofGraph(String name, GraphFile file, WeightScale scale) {
    Graph graph = file.graph();
    ResultKeys keys = new ResultKeys().job(name, null).graph(graph).scale(scale).readAs(file);
    Report report = new Report().putAll(keys).line("graph    %s", size(graph));
    Forms.rows(keys.toMap()).ifPresent(rows -> report.line("form     %s", rows));
    return report;
  }

  private static String size(Graph graph) {
    return graph.vertexCount()
        + " vertices"
        + (graph.isExpanded() ? ", " + graph.edgeCount() + " edges" : " in rows");
  }

  public static Report of(String name, GraphFile file, Thresholds units, Reduction reduction) {
    WeightScale scale = units.scale();
    BigDecimal offset = units.valueOf(reduction.kernel().offset());
    Graph kernel = reduction.kernel().graph();
    Report report =
        ofGraph(name, file, scale)
            .putAll(new ResultKeys().units(units).reduction(reduction))
            .line("kernel   %s, offset %s", size(kernel), offset);
    if (!reduction.kernel().original().isExpanded()) {
      return report.line("reduced  nothing: the rules need edges, and these rows hold too many");
    }
    return report.line(
        "reduced  %d cycles in %.2f s (the reducer's stop reason: %s)",
        reduction.cycles(),
        Display.seconds(reduction.elapsed()),
        reduction.stopReason().name().toLowerCase(Locale.ROOT).replace('_', ' '));
  }

  /** Adds the table of {@code --stats}. */
  public static void addRules(Report report, List<RuleStatistics> statistics) {
    report
        .line("")
        .line(
            "%-34s %12s %12s %16s %8s",
            "rule", "checks", "applications", "vertices removed", "seconds");

    for (RuleStatistics rule : statistics) {

      report.line(
          "%-34s %12d %12d %16d %8.3f",
          rule.rule(),
          rule.checks(),
          rule.applications(),
          rule.verticesRemoved(),
          Display.seconds(rule.time()));
    }
    report.putAll(new ResultKeys().rules(statistics));
  }
}
