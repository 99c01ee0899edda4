package dev.bellows.bench.internal.report;

import dev.bellows.core.internal.io.Display;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A whole LaTeX document, from which tables can be copied. */
final class Latex {
  private static final String END_OF_TABLE = "\\bottomrule\n\\end{longtable}\n";

  private final StringBuilder text =
      new StringBuilder(
          """
      \\documentclass{article}
      \\usepackage[T1]{fontenc}
      \\usepackage[landscape,margin=15mm]{geometry}
      \\usepackage{booktabs,longtable}
      \\setlength{\\parindent}{0pt}
      \\begin{document}
      \\small
      """);
  private boolean inTable;

  Latex(String title) {
    text.append("\\section*{").append(escape(title)).append("}\n");
  }

  void paragraph(String words) {
    block(escape(words) + "\n");
  }

  void heading(String title) {
    block("\\subsection*{" + escape(title) + "}\n");
  }

  void header(String names, List<String> columns) {
    block("\\begin{longtable}[l]{l" + "r".repeat(columns.size()) + "}\n\\toprule\n");
    line(names, columns.stream().map(Latex::escape));
    text.append("\\midrule\n\\endhead\n");
    inTable = true;
  }

  void row(String name, List<String> cells) {
    line(
        name,
        cells.stream()
            .map(cell -> escape(cell).replaceAll("\\*\\*(\\w+)\\*\\*", "\\\\textbf{$1}")));
  }

  /** The braces keep a star or a bracket from being an argument of the line break before it. */
  private void line(String name, Stream<String> cells) {
    text.append('{')
        .append(escape(name))
        .append("} & ")
        .append(cells.collect(Collectors.joining(" & ")))
        .append(" \\\\\n");
  }

  private void block(String markup) {
    text.append(inTable ? END_OF_TABLE : "").append('\n').append(markup);
    inTable = false;
  }

  private static String escape(String words) {
    StringBuilder safe = new StringBuilder();
    for (char c : Display.printable(words).toCharArray()) {
      safe.append(
          switch (c) {
            case '\\' -> "\\textbackslash{}";
            case '~' -> "\\textasciitilde{}";
            case '^' -> "\\textasciicircum{}";
            case '#', '$', '%', '&', '_', '{', '}' -> "\\" + c;
            default -> String.valueOf(c);
          });
    }
    // These pairs would be set as one sign.
    return safe.toString().replaceAll("([-<>,'`!?])(?=[-<>,'`])", "$1{}");
  }

  @Override
  public String toString() {
    return text + (inTable ? END_OF_TABLE : "") + "\n\\end{document}\n";
  }
}
