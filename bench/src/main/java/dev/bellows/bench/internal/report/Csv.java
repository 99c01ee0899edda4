package dev.bellows.bench.internal.report;

import dev.bellows.core.internal.io.Display;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Rows of CSV that are safe to open in a spreadsheet. */
public final class Csv {
  private Csv() {}

  public static String row(Stream<?> values) {
    return CSVFormat.RFC4180.format(values.map(Csv::cell).toArray()) + "\n";
  }

  private static String cell(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(Csv::cell).orElse("");
    }
    if (value instanceof Duration time) {
      return Display.plainSeconds(time);
    }
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    // Spreadsheets run text that starts like a formula, but not after an apostrophe.
    boolean formula = value instanceof String text && text.matches("(?s)[-=+@\\s].*");
    return formula ? "'" + value : value.toString();
  }
}
