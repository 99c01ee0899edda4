package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.contender.Entrant;
import dev.bellows.bench.internal.report.Axis;
import dev.bellows.bench.internal.report.Chart;
import dev.bellows.core.internal.io.Display;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * Graphs proved against time, as SVG: a line for each contender, and one for the peers together.
 */
final class CactusPlot {
  private static final double LINE_WIDTH = 2.4;
  private static final String TOGETHER_STROKE =
      "fill='none' stroke-width='1.6' stroke='#555' stroke-dasharray='5 4'";

  /** Shorter times are the cost of starting a process, and would only stretch the axis. */
  private static final double MIN_SECONDS = 0.01;

  private final Chart chart;
  private final double start;
  private final double limit;

  private CactusPlot(Standings standings) {
    Collection<Double> proofs = standings.proofs(standings.contenders()).values();
    // Under a work limit a proof may take any time.
    limit =
        proofs.stream()
            .reduce(Math.max(Display.seconds(standings.limit()), MIN_SECONDS), Math::max);
    double first = proofs.isEmpty() ? limit : Collections.min(proofs);
    Axis time = Axis.logarithmic(Math.max(first, MIN_SECONDS), limit);
    start = time.ticks().get(0).doubleValue();
    chart =
        new Chart(
            "Graphs proved optimal, of " + standings.byGraph().size(),
            time,
            "seconds for each graph",
            Axis.covering(proofs.size(), BigDecimal.ONE),
            "graphs proved");
  }

  static String render(Standings standings) {
    CactusPlot plot = new CactusPlot(standings);
    List<Entrant> contenders = standings.contenders();
    for (int series = 0; series < contenders.size(); series++) {
      Entrant contender = contenders.get(series);
      plot.line(
          contender.name(),
          standings.proofs(List.of(contender)).values(),
          Chart.stroke(series, LINE_WIDTH));
    }
    if (standings.peers().size() > 1) {
      plot.line(
          Standings.PEERS_TOGETHER, standings.proofs(standings.peers()).values(), TOGETHER_STROKE);
    }
    return plot.chart.render();
  }

  private void line(String name, Collection<Double> seconds, String stroke) {
    StringBuilder steps = new StringBuilder("M" + chart.x(start) + " " + chart.y(0));
    int proved = 0;
    for (double time : seconds.stream().sorted().toList()) {
      proved++;
      steps
          .append('H')
          .append(chart.x(Math.min(Math.max(time, start), limit)))
          .append('V')
          .append(chart.y(proved));
    }
    chart.path(steps + "H" + chart.x(limit), stroke + " stroke-linejoin='round'");
    chart.path("M" + Chart.LEGEND_LEFT + " " + chart.legend(name + ": " + proved) + "h24", stroke);
  }
}
