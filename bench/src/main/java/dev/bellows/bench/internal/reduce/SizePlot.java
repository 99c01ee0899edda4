package dev.bellows.bench.internal.reduce;

import dev.bellows.bench.internal.reduce.ReduceRun.Sample;
import dev.bellows.bench.internal.report.Axis;
import dev.bellows.bench.internal.report.Chart;
import dev.bellows.bench.internal.runner.Setting;
import dev.bellows.core.internal.io.Display;
import java.math.BigDecimal;
import java.util.List;

/** Kernel size over time on one graph, as SVG: a line for each run, a diamond for the peer. */
final class SizePlot {
  private static final double LINE_WIDTH = 1.6;

  private final Chart chart;

  private SizePlot(List<ReduceRun> runs) {
    List<Sample> samples = runs.stream().flatMap(run -> run.curve().stream()).toList();
    Axis time =
        Axis.covering(
            samples.stream().mapToDouble(s -> Display.seconds(s.time())).max().orElseThrow(),
            new BigDecimal("0.001"));
    Axis size =
        Axis.covering(
            samples.stream().mapToInt(Sample::vertices).max().orElseThrow(), BigDecimal.ONE);
    chart = new Chart(runs.get(0).graph(), time, "seconds", size, "kernel vertices");
  }

  static String render(List<ReduceRun> runs) {
    SizePlot plot = new SizePlot(runs);
    List<Setting> settings = runs.stream().map(ReduceRun::setting).distinct().toList();
    for (int series = 0; series < settings.size(); series++) {
      Setting setting = settings.get(series);
      plot.legend(series, setting);
      for (ReduceRun run : runs) {
        if (run.setting().equals(setting)) {
          plot.curve(series, run);
        }
      }
    }
    return plot.chart.render();
  }

  private void curve(int series, ReduceRun run) {
    if (!run.setting().peer()) {
      StringBuilder steps = new StringBuilder("M" + x(run.input()) + " " + y(run.input()));
      run.curve().forEach(s -> steps.append('H').append(x(s)).append('V').append(y(s)));
      chart.path(steps.toString(), Chart.stroke(series, LINE_WIDTH));
    }
    marker(series, run.setting(), x(run.result()), y(run.result()));
  }

  private void legend(int series, Setting setting) {
    int y = chart.legend(setting.label());
    if (!setting.peer()) {
      chart.path("M" + Chart.LEGEND_LEFT + " " + y + "h24", Chart.stroke(series, LINE_WIDTH));
    }
    marker(series, setting, Chart.LEGEND_LEFT + 12, y);
  }

  private void marker(int series, Setting setting, double x, double y) {
    String shape = setting.peer() ? "m0 -7l7 7l-7 7l-7 -7z" : "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0";
    chart.path("M" + x + " " + y + shape, "fill='" + Chart.color(series) + "'");
  }

  private double x(Sample sample) {
    return chart.x(Display.seconds(sample.time()));
  }

  private double y(Sample sample) {
    return chart.y(sample.vertices());
  }
}
