package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file as spreadsheets write them: with a decimal point or comma, and with
 * separators for thousands. Whether 1,200 has decimals follows from the file's other numbers.
 */
public final class GroupedNumbers {
  private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[,.]\\d{3}");

  /**
   * A number that has been read with decimals, and may turn out to be a thousand times as large.
   */
  private record Doubt(long line, String text, IntArrayList places) {}

  private final TextScanner text;
  private final @Nullable Character given;
  private final boolean betweenSemicolons;
  private final Map<Character, Doubt> doubts = new TreeMap<>();

  /** The marks that some number has shown to be the decimal one. */
  private final Set<Character> decimalMarks = new HashSet<>();

  public GroupedNumbers(TextScanner text, @Nullable Character given, boolean betweenSemicolons) {
    this.text = text;
    this.given = given;
    this.betweenSemicolons = betweenSemicolons;
  }

  /** Reads the weight that is kept at {@code place}. */
  public BigDecimal parse(String number, int place, long line) throws BadInputException {
    try {
      return WeightColumn.parse(plain(number, place, line));
    } catch (NumberFormatException e) {
      throw text.error(line, "the weight " + TextScanner.quoted(number) + " " + e.getMessage());
    }
  }

  private String plain(String number, int place, long line) {
    char mark = number.indexOf(',') >= 0 ? ',' : '.';
    if (EITHER.matcher(number).matches()) {
      doubts
          .computeIfAbsent(mark, first -> new Doubt(line, number, new IntArrayList()))
          .places()
          .add(place);
      return number.replace(',', '.');
    }
    Matcher grouped = Cells.GROUPED.matcher(number);
    if (grouped.matches()) {
      char separator = grouped.group(1).charAt(0);
      if (grouped.group(3) != null) {
        noteDecimalMark(grouped.group(3).charAt(0));
      } else if (separator == ',' || separator == '.') {
        noteDecimalMark(other(separator));
      }
      return number.replace(grouped.group(1), "").replace(',', '.');
    }
    if (number.indexOf(mark) >= 0 && Cells.isNumber(number)) {
      noteDecimalMark(mark);
      return number.replace(',', '.');
    }
    return number;
  }

  private void noteDecimalMark(char mark) {
    if (given != null && given != mark) {
      throw new NumberFormatException("does not go with --decimal-mark");
    }
    decimalMarks.add(mark);
  }

  private static char other(char mark) {
    return mark == ',' ? '.' : ',';
  }

  /** Puts right the weights that were in doubt, or refuses them if they still are. */
  public void settle(WeightColumn weights) throws BadInputException {
    for (Map.Entry<Character, Doubt> entry : doubts.entrySet()) {
      char mark = entry.getKey();
      Doubt doubt = entry.getValue();
      Set<Character> known = given == null ? decimalMarks : Set.of(given);
      boolean usual = known.isEmpty() && mark == '.' && !betweenSemicolons;
      if (known.size() != 1 && !usual) {
        throw text.error(
            doubt.line(),
            "the %s in %s could mark decimals or thousands; give --decimal-mark point or --decimal-mark comma"
                .formatted(mark == ',' ? "comma" : "point", doubt.text()));
      }
      if (known.contains(other(mark))) {
        doubt
            .places()
            .forEach(place -> weights.set(place, weights.get(place).scaleByPowerOfTen(3)));
      }
    }
  }
}
