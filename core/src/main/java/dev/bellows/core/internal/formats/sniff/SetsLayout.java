package dev.bellows.core.internal.formats.sniff;

import java.util.List;

/**
 * How a table of sets is written, as its start shows.
 *
 * @param headings those of the columns, or none
 * @param weight -1 if no column has the weights
 * @param warnings what was taken for granted
 */
public record SetsLayout(
    Dialect.Grid grid,
    List<String> headings,
    int width,
    int name,
    int weight,
    int items,
    Style style,
    List<String> warnings) {

  /** What parts the items of a cell, apart from spaces. */
  public static final String MARKS = ";,|\n";

  /** What a cell of items holds. */
  public enum Style {
    /** One item. */
    ONE,
    /** Items between marks, whose names may hold spaces. */
    NAMES,
    /** Items between marks or spaces. */
    WORDS
  }

  /** Returns whether all cells from that of the items on hold items. */
  public boolean spills() {
    return spills(grid.delimiter(), items, width);
  }

  /** Between commas, a further cell could as well be the decimals of a weight. */
  static boolean spills(char delimiter, int items, int width) {
    return items == width - 1 && (delimiter == ' ' || delimiter == ';');
  }

  /** Returns what users are told of it. */
  public String summary() {
    return "the sets are column %s, %sand their items %s%s"
        .formatted(
            Dialect.column(headings, name),
            weight < 0 ? "" : "their weights " + Dialect.column(headings, weight) + ", ",
            Dialect.column(headings, items),
            Dialect.unused(headings, width, List.of(name, weight, items))
                .map(unused -> "; " + unused)
                .orElse(""));
  }
}
