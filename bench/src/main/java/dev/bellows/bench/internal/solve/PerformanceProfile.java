package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.report.Axis;
import dev.bellows.bench.internal.report.Chart;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * A performance profile, as SVG: for each contender, the share of the graphs on which it is within
 * a factor of the best.
 */
final class PerformanceProfile {
  private static final double LINE_WIDTH = 2.4;

  /** Up to this factor, the axis shows percent. */
  private static final double NARROW = 3;

  private PerformanceProfile() {}

  /**
   * @param cost positive, and the lower the better; a run without one never counts
   */
  static String render(
      String title, Standings standings, Function<SolveRun, Optional<Double>> cost) {
    Map<String, List<SolveRun>> byGraph = standings.byGraph();
    Map<String, List<Double>> ratios = new HashMap<>();
    for (List<SolveRun> runs : byGraph.values()) {
      double best =
          runs.stream().flatMap(run -> cost.apply(run).stream()).min(Double::compare).orElse(1.0);
      runs.forEach(
          run ->
              cost.apply(run)
                  .ifPresent(
                      own ->
                          ratios
                              .computeIfAbsent(run.contender(), name -> new ArrayList<>())
                              .add(own / best)));
    }
    double worst = ratios.values().stream().flatMap(List::stream).max(Double::compare).orElse(1.0);
    boolean narrow = worst <= NARROW;
    DoubleUnaryOperator place = ratio -> narrow ? 100 * (ratio - 1) : ratio;
    Axis across =
        narrow
            ? Axis.covering(
                worst == 1 ? 1 : 1.02 * place.applyAsDouble(worst), new BigDecimal("0.0001"))
            : Axis.logarithmic(1, Math.max(10, Math.ceil(1.02 * worst)));
    Chart chart =
        new Chart(
            title,
            across,
            narrow ? "percent worse than the best, at most" : "times the best, at most",
            Axis.covering(100, BigDecimal.ONE),
            "percent of " + byGraph.size() + " graphs");
    for (int series = 0; series < standings.contenders().size(); series++) {
      String name = standings.contenders().get(series).name();
      StringBuilder steps =
          new StringBuilder("M" + chart.x(place.applyAsDouble(1)) + " " + chart.y(0));
      int reached = 0;
      for (double ratio : ratios.getOrDefault(name, List.of()).stream().sorted().toList()) {
        reached++;
        steps
            .append('H')
            .append(chart.x(place.applyAsDouble(ratio)))
            .append('V')
            .append(chart.y(100.0 * reached / byGraph.size()));
      }
      String stroke = Chart.stroke(series, LINE_WIDTH);
      chart.path(
          steps + "H" + chart.x(across.ticks().get(across.ticks().size() - 1).doubleValue()),
          stroke + " stroke-linejoin='round'");
      chart.path("M" + Chart.LEGEND_LEFT + " " + chart.legend(name) + "h24", stroke);
    }
    return chart.render();
  }
}
