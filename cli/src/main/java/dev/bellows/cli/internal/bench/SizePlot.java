package dev.bellows.cli.internal.bench;

import dev.bellows.cli.internal.Durations;
import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.bench.Run.Sample;
import java.math.BigDecimal;
import java.util.List;

/** Kernel size over time on one graph, as SVG: a line for each run, a diamond for the peer. */
final class SizePlot {
  private static final int LEFT = 90;
  private static final int TOP = 44;
  private static final int WIDTH = 560;
  private static final int HEIGHT = 340;
  private static final int BOTTOM = TOP + HEIGHT;
  private static final int LEGEND_LEFT = LEFT + WIDTH + 30;
  private static final int LEGEND_WIDTH = 240;
  private static final int LEGEND_LINE = 20;
  private static final int BOTTOM_MARGIN = 56;

  /** Okabe and Ito's palette, which colour-blind readers can tell apart. */
  private static final List<String> COLORS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private final StringBuilder svg = new StringBuilder();
  private final Axis time;
  private final Axis size;

  private SizePlot(List<Run> runs) {
    List<Sample> samples = runs.stream().flatMap(run -> run.curve().stream()).toList();
    time =
        Axis.covering(
            samples.stream().mapToDouble(s -> Durations.seconds(s.time())).max().orElseThrow(),
            new BigDecimal("0.001"));
    size =
        Axis.covering(
            samples.stream().mapToInt(Sample::vertices).max().orElseThrow(), BigDecimal.ONE);
  }

  static String render(List<Run> runs) {
    SizePlot plot = new SizePlot(runs);
    List<Setting> settings = runs.stream().map(Run::setting).distinct().toList();
    plot.axes();
    plot.text(LEFT, TOP - 18, "font-size='16' font-weight='bold'", runs.get(0).graph());
    for (int series = 0; series < settings.size(); series++) {
      Setting setting = settings.get(series);
      plot.legend(series, setting);
      for (Run run : runs) {
        if (run.setting().equals(setting)) {
          plot.curve(series, run);
        }
      }
    }
    return """
        <svg xmlns='http://www.w3.org/2000/svg' width='%1$s' height='%2$s' viewBox='0 0 %1$s %2$s' \
        font-family='sans-serif' font-size='12'>
        <rect width='100%%' height='100%%' fill='white'/>
        %3$s</svg>
        """
        .formatted(
            LEGEND_LEFT + LEGEND_WIDTH,
            Math.max(BOTTOM, TOP + settings.size() * LEGEND_LINE) + BOTTOM_MARGIN,
            plot.svg);
  }

  private void axes() {
    List<String> seconds = time.labels();
    for (int tick = 0; tick < seconds.size(); tick++) {
      int x = LEFT + WIDTH * tick / time.steps();
      path("M" + x + " " + TOP + "V" + BOTTOM, "stroke='#e3e3e3'");
      text(x, BOTTOM + 20, "text-anchor='middle'", seconds.get(tick));
    }
    List<String> vertices = size.labels();
    for (int tick = 0; tick < vertices.size(); tick++) {
      int y = BOTTOM - HEIGHT * tick / size.steps();
      path("M" + LEFT + " " + y + "h" + WIDTH, "stroke='#e3e3e3'");
      text(LEFT - 8, y + 4, "text-anchor='end'", vertices.get(tick));
    }
    path("M" + LEFT + " " + TOP + "V" + BOTTOM + "h" + WIDTH, "stroke='#555' fill='none'");
    text(LEFT + WIDTH / 2, BOTTOM + 42, "text-anchor='middle'", "seconds");
    text(-TOP - HEIGHT / 2, 20, "text-anchor='middle' transform='rotate(-90)'", "kernel vertices");
  }

  private void curve(int series, Run run) {
    if (!run.setting().peer()) {
      StringBuilder steps = new StringBuilder("M" + x(run.input()) + " " + y(run.input()));
      run.curve().forEach(s -> steps.append('H').append(x(s)).append('V').append(y(s)));
      path(steps.toString(), stroke(series));
    }
    marker(series, run.setting(), x(run.result()), y(run.result()));
  }

  private void legend(int series, Setting setting) {
    int y = TOP + 6 + series * LEGEND_LINE;
    if (!setting.peer()) {
      path("M" + LEGEND_LEFT + " " + y + "h24", stroke(series));
    }
    marker(series, setting, LEGEND_LEFT + 12, y);
    text(LEGEND_LEFT + 32, y + 4, "", setting.label());
  }

  private void marker(int series, Setting setting, double x, double y) {
    String shape = setting.peer() ? "m0 -7l7 7l-7 7l-7 -7z" : "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0";
    path("M" + x + " " + y + shape, "fill='" + color(series) + "'");
  }

  private static String stroke(int series) {
    // Dashes tell apart the series that share a colour.
    int round = series / COLORS.size();
    return "fill='none' stroke-width='1.6' stroke='%s' stroke-dasharray='%s'"
        .formatted(color(series), round == 0 ? "none" : 3 * round + " 3");
  }

  private static String color(int series) {
    return COLORS.get(series % COLORS.size());
  }

  private double x(Sample sample) {
    return tenths(LEFT + WIDTH * time.fraction(Durations.seconds(sample.time())));
  }

  private double y(Sample sample) {
    return tenths(BOTTOM - HEIGHT * size.fraction(sample.vertices()));
  }

  private static double tenths(double pixels) {
    return Math.round(pixels * 10) / 10.0;
  }

  private void path(String data, String attributes) {
    svg.append("<path d='%s' %s/>\n".formatted(data, attributes));
  }

  private void text(int x, int y, String attributes, String content) {
    String escaped =
        Output.printable(content).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    svg.append("<text x='%s' y='%s' %s>%s</text>\n".formatted(x, y, attributes, escaped));
  }
}
