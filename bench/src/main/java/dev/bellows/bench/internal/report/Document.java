package dev.bellows.bench.internal.report;

import dev.bellows.core.internal.io.Display;
import java.util.List;
import java.util.Map;

/** A page of tables and lists, as Markdown and as LaTeX. Users' names stay text in both. */
public final class Document {
  public static final String NONE = "-";

  private final StringBuilder markdown = new StringBuilder();
  private final Latex latex;

  public Document(String title) {
    markdown.append(firstLine(title)).append('\n');
    latex = new Latex(title);
  }

  /** Returns how the Markdown of that title begins. */
  static String firstLine(String title) {
    return "# " + escape(title);
  }

  public void paragraph(String text) {
    markdown
        .append(markdown.charAt(markdown.length() - 2) == '\n' ? "" : "\n")
        .append(escape(text))
        .append("\n\n");
    latex.paragraph(text);
  }

  public void heading(String title) {
    markdown
        .append(markdown.charAt(markdown.length() - 2) == '\n' ? "" : "\n")
        .append("## ")
        .append(escape(title))
        .append("\n\n");
    latex.heading(title);
  }

  /** Starts a table with a column of names, and {@code columns} of figures. */
  public void header(String names, List<String> columns) {
    line(names, columns.stream().map(Document::escape).toList());
    markdown.append("|---|").append("--:|".repeat(columns.size())).append('\n');
    latex.header(names, columns);
  }

  /** The {@code cells} hold no text of a user's. A word between double stars is bold. */
  public void row(String name, List<String> cells) {
    line(name, cells);
    latex.row(name, cells);
  }

  private void line(String name, List<String> cells) {
    markdown
        .append("| ")
        .append(escape(name))
        .append(" | ")
        .append(String.join(" | ", cells))
        .append(" |\n");
  }

  /** Adds a section that lists {@code items}, if there are any. */
  public void list(String title, List<String> items) {
    if (!items.isEmpty()) {
      heading(title);
      for (String item : items) {
        markdown.append("- ").append(escape(item)).append('\n');
        latex.paragraph(item);
      }
    }
  }

  /** An underscore within a word is no markup, and is common in the names of graphs. */
  private static String escape(String name) {
    return Display.printable(name)
        .replaceAll("[\\\\`*\\[\\]<>|&~$]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})", "\\\\$0");
  }

  public String markdown() {
    return markdown.toString();
  }

  /** Returns its files by their names. */
  public Map<String, String> files() {
    return Map.of(ResultsFolder.TABLES, markdown(), ResultsFolder.LATEX, latex.toString());
  }
}
