package dev.bellows.bench.internal.report;

import dev.bellows.core.internal.io.Display;
import java.math.BigDecimal;
import java.util.List;

/** An SVG picture with two axes and a legend. Its own background keeps it legible on dark pages. */
public final class Chart {
  private static final int LEFT = 90;
  private static final int TOP = 44;
  private static final int WIDTH = 560;
  private static final int HEIGHT = 340;
  private static final int BOTTOM = TOP + HEIGHT;
  private static final int BOTTOM_MARGIN = 56;
  private static final int LEGEND_LINE = 20;
  private static final int LEGEND_INDENT = 32;

  /** The viewer picks the font, so this is a generous guess. */
  private static final int CHAR_WIDTH = 7;

  public static final int LEGEND_LEFT = LEFT + WIDTH + 30;

  /** Okabe and Ito's palette, which colour-blind readers can tell apart. */
  private static final List<String> COLORS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  /** A longer dash would fill the legend's sample, so after these the gaps widen. */
  private static final int DASH_LENGTHS = 5;

  private final StringBuilder svg = new StringBuilder();
  private final Axis across;
  private final Axis up;
  private int legendLines;
  private int longestLabel;

  public Chart(String title, Axis across, String acrossName, Axis up, String upName) {
    this.across = across;
    this.up = up;
    for (BigDecimal tick : across.ticks()) {
      double x = x(tick.doubleValue());
      path("M" + x + " " + TOP + "V" + BOTTOM, "stroke='#e3e3e3'");
      text((int) x, BOTTOM + 20, "text-anchor='middle'", Axis.label(tick));
    }
    for (BigDecimal tick : up.ticks()) {
      double y = y(tick.doubleValue());
      path("M" + LEFT + " " + y + "h" + WIDTH, "stroke='#e3e3e3'");
      text(LEFT - 8, (int) y + 4, "text-anchor='end'", Axis.label(tick));
    }
    path("M" + LEFT + " " + TOP + "V" + BOTTOM + "h" + WIDTH, "stroke='#555' fill='none'");
    text(LEFT + WIDTH / 2, BOTTOM + 42, "text-anchor='middle'", acrossName);
    text(-TOP - HEIGHT / 2, 20, "text-anchor='middle' transform='rotate(-90)'", upName);
    text(LEFT, TOP - 18, "font-size='16' font-weight='bold'", title);
  }

  /** Adds a line to the legend, and returns the height at which to draw its sample. */
  public int legend(String label) {
    int y = TOP + 6 + legendLines++ * LEGEND_LINE;
    longestLabel = Math.max(longestLabel, label.length());
    text(LEGEND_LEFT + LEGEND_INDENT, y + 4, "", label);
    return y;
  }

  public static String stroke(int series, double width) {
    // Dashes tell apart the series that share a colour.
    int round = series / COLORS.size() - 1;
    String dashes =
        round < 0 ? "none" : 3 * (1 + round % DASH_LENGTHS) + " " + 3 * (1 + round / DASH_LENGTHS);
    return "fill='none' stroke-width='%s' stroke='%s' stroke-dasharray='%s'"
        .formatted(width, color(series), dashes);
  }

  public static String color(int series) {
    return COLORS.get(series % COLORS.size());
  }

  public double x(double value) {
    return tenths(LEFT + WIDTH * across.fraction(value));
  }

  public double y(double value) {
    return tenths(BOTTOM - HEIGHT * up.fraction(value));
  }

  private static double tenths(double pixels) {
    return Math.round(pixels * 10) / 10.0;
  }

  public void path(String data, String attributes) {
    svg.append("<path d='%s' %s/>\n".formatted(data, attributes));
  }

  private void text(int x, int y, String attributes, String content) {
    String escaped =
        Display.printable(content).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    svg.append("<text x='%s' y='%s' %s>%s</text>\n".formatted(x, y, attributes, escaped));
  }

  public String render() {
    return """
        <svg xmlns='http://www.w3.org/2000/svg' width='%1$s' height='%2$s' viewBox='0 0 %1$s %2$s' \
        font-family='sans-serif' font-size='12'>
        <rect width='%1$s' height='%2$s' rx='8' fill='white'/>
        %3$s</svg>
        """
        .formatted(
            LEGEND_LEFT + LEGEND_INDENT + (longestLabel + 2) * CHAR_WIDTH,
            Math.max(BOTTOM, TOP + legendLines * LEGEND_LINE) + BOTTOM_MARGIN,
            svg);
  }
}
