package dev.bellows.core.internal.formats.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The two ways to split a line of an MPS file. */
final class MpsFields {
  /** Columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61, with blanks between them. */
  private static final Pattern FIXED =
      Pattern.compile(" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *");

  private MpsFields() {}

  static List<String> free(String line) {
    List<String> fields = new ArrayList<>();
    for (int start = 0, i = 0; i <= line.length(); i++) {
      if (i == line.length() || line.charAt(i) == ' ' || line.charAt(i) == '\t') {
        if (i > start) {
          fields.add(line.substring(start, i));
        }
        start = i + 1;
      }
    }
    return fields;
  }

  /**
   * Returns the fields that are not empty, if the line keeps to the columns. They may hold spaces.
   */
  static Optional<List<String>> fixed(String line) {
    Matcher columns = FIXED.matcher("%-61s".formatted(line));
    return Optional.of(columns)
        .filter(Matcher::matches)
        .map(
            match ->
                IntStream.rangeClosed(1, match.groupCount())
                    .mapToObj(field -> match.group(field).strip())
                    .filter(field -> !field.isEmpty())
                    .toList());
  }
}
