package dev.bellows.core.internal.formats.text;

import java.util.regex.Pattern;

/** What the text of a cell can be. */
public final class Cells {
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d++");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern ZERO =
      Pattern.compile("(?i)|[-+]?(0++[.,]?0*+|[.,]0++)([ed][-+]?\\d++)?|false");
  private static final Pattern ONE = Pattern.compile("(?i)\\+?1([.,]0*+)?(e[-+]?0++)?|true");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt|average|mean):?");

  /** A number with separators for thousands, which are its first group. */
  public static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([,.' \u00a0\u202f\u2019])\\d{3}(\\1\\d{3})*+((?!\\1)[.,]\\d++)?");

  private Cells() {}

  public static boolean isWhole(String cell) {
    return WHOLE.matcher(cell).matches();
  }

  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** Unlike {@code 7.0}, which is how many tools write an id. */
  public static boolean isFraction(String cell) {
    return isNumber(cell) && Double.parseDouble(cell.replace(',', '.')) % 1 != 0;
  }

  /** An empty cell counts too. */
  public static boolean isZero(String cell) {
    return ZERO.matcher(cell).matches();
  }

  public static boolean isBit(String cell) {
    return isZero(cell) || ONE.matcher(cell).matches();
  }

  /** Returns whether a cell may stand in an adjacency matrix. */
  public static boolean isEntry(String cell) {
    return isBit(cell) || isNumber(cell);
  }

  /** Returns whether a cell is what a spreadsheet calls a row of sums. */
  public static boolean isTotal(String cell) {
    return TOTAL.matcher(cell).matches();
  }
}
