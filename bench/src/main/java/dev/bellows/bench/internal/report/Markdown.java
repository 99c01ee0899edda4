package dev.bellows.bench.internal.report;

import dev.bellows.core.internal.io.Display;
import java.util.List;

/** A page of tables and lists, on which users' names stay text. */
public final class Markdown {
  public static final String NONE = "-";

  private final StringBuilder text = new StringBuilder();

  public void append(String markup) {
    text.append(markup);
  }

  public void heading(String title) {
    text.append("\n## ").append(escape(title)).append("\n\n");
  }

  /** Starts a table with a column of names, and {@code columns} of figures. */
  public void header(String names, List<String> columns) {
    row(names, columns.stream().map(Markdown::escape).toList());
    text.append("|---|").append("--:|".repeat(columns.size())).append('\n');
  }

  public void row(String name, List<String> cells) {
    text.append("| ").append(escape(name)).append(" | ");
    text.append(String.join(" | ", cells)).append(" |\n");
  }

  /** Adds a section that lists {@code items}, if there are any. */
  public void list(String title, List<String> items) {
    if (!items.isEmpty()) {
      heading(title);
      items.forEach(item -> text.append("- ").append(escape(item)).append('\n'));
    }
  }

  /** An underscore within a word is no markup, and is common in the names of graphs. */
  private static String escape(String name) {
    return Display.printable(name)
        .replaceAll("[\\\\`*\\[\\]<>|&~$]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})", "\\\\$0");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
