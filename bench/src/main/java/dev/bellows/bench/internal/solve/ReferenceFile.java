package dev.bellows.bench.internal.solve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a table of known results: tab-separated, with a header that names the columns. */
public final class ReferenceFile {
  private static final Pattern WEIGHT = Pattern.compile("\\d+(\\.\\d+)?");
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private final Path file;
  private List<String> header = List.of();
  private int line = 1;

  private ReferenceFile(Path file) {
    this.file = file;
  }

  /** Returns the references by the name of their graph. */
  public static Map<String, Reference> read(Path file) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      String text = new String(in.readAllBytes(), UTF_8).replace(BYTE_ORDER_MARK, "");
      return new ReferenceFile(file).parse(text.lines().toList());
    }
  }

  private Map<String, Reference> parse(List<String> lines) throws BadInputException {
    header = cells(lines.isEmpty() ? "" : lines.get(0));
    for (String column : List.of("instance", "best", "proven")) {
      if (!header.contains(column)) {
        throw error("the header has no column '" + column + "'; tabs separate the columns");
      }
      if (header.indexOf(column) != header.lastIndexOf(column)) {
        throw error("the header has the column '" + column + "' twice");
      }
    }
    Map<String, Reference> references = new HashMap<>();
    for (line = 2; line <= lines.size(); line++) {
      if (!lines.get(line - 1).isBlank()) {
        List<String> row = cells(lines.get(line - 1));
        String instance = cell(row, "instance");
        if (references.put(instance, new Reference(best(row), proven(row))) != null) {
          throw error("the instance '" + instance + "' is listed twice");
        }
      }
    }
    return references;
  }

  private BigDecimal best(List<String> row) throws BadInputException {
    String text = cell(row, "best");
    if (!WEIGHT.matcher(text).matches()) {
      throw error("'best' is '" + text + "', not a weight such as 71 or 0.25");
    }
    return new BigDecimal(text);
  }

  private boolean proven(List<String> row) throws BadInputException {
    String text = cell(row, "proven");
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "yes", "true" -> true;
      case "no", "false" -> false;
      default -> throw error("'proven' is '" + text + "', not yes or no");
    };
  }

  private String cell(List<String> row, String column) throws BadInputException {
    int index = header.indexOf(column);
    if (index >= row.size() || row.get(index).isEmpty()) {
      throw error("'" + column + "' has no value");
    }
    return row.get(index);
  }

  private static List<String> cells(String text) {
    return Stream.of(text.split("\t", -1)).map(String::strip).toList();
  }

  private BadInputException error(String cause) {
    return new BadInputException(file + ", line " + line + ": " + cause);
  }
}
