package dev.bellows.core.internal.formats.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Formats that are not read, but would pass for a table or for noise. */
public final class ForeignFormats {
  private static final String IGRAPH = "igraph reads it, and writes GraphML";
  private static final String GEPHI = "Gephi reads it, and writes GraphML";
  private static final String EXPORT = "have its program write GraphML, GML or an edge list";
  private static final String SAVE = "save its edges as CSV";

  private record Format(String name, String advice, Pattern start) {
    Format(String name, String advice, String start) {
      this(name, advice, Pattern.compile(start));
    }
  }

  private static final List<Format> FORMATS =
      List.of(
          new Format("Pajek", IGRAPH, "(?i)(\\s|%[^\\n]*+){0,200}+\\*(vertices|network)\\s"),
          new Format(
              "DOT",
              GEPHI,
              "(?i)(\\s|//[^\\n]*+|/\\*[^/]*+/){0,200}+(strict\\s++)?(di)?graph\\b[^\\n,;]{0,80}?\\s*+\\{\\s"),
          new Format("UCINET's DL", IGRAPH, "(?i)\\s*+dl[\\s,]++n\\s*+="),
          new Format("GDF", GEPHI, "(?i)\\s*+nodedef>"),
          new Format("Netdraw's VNA", GEPHI, "(?i)\\s*+\\*(node|tie) (data|properties)"),
          new Format("Tulip's TLP", GEPHI, "\\s*+\\(tlp\\s"),
          new Format(
              "LEDA",
              "NetworkX reads it, and writes GraphML",
              "(\\s|#[^\\n]*+){0,200}+LEDA\\.GRAPH"),
          new Format(
              "Trivial Graph Format",
              "yEd reads it, and writes GraphML",
              "(\\d++( [^\\d\\r\\n][^\\r\\n]*+)?\\r?\\n){2,}+#\\s*+\\d++ \\d"),
          new Format(
              "binary DIMACS",
              "bin2asc of the DIMACS challenge turns it into text",
              "\\d++\\n(c[^\\n]*+\\n)*+p \\w++\\s++\\d"),
          new Format(
              "an APOC export of nodes and relationships",
              "export them apart, with the weights in the nodes' file, or use apoc.export.graphml",
              "\"?_id\"?,\"?_labels\"?,[^\\n]*_start"),
          new Format(
              "JSON below a comment or in a Markdown fence",
              "remove what is no JSON",
              "(\\s*+((//|#|```)[^\\n]*+|/\\*[^/]*+/)){1,50}+\\s*+\\{\\s*+\""),
          new Format(
              "a table that is drawn for the screen",
              SAVE,
              "\\s*+[^\\n|]*+\\|[^\\n]*+\\n[ |:+]*+---[- |:+]*+\\r?\\n"),
          new Format(
              "a QUBO of qbsolv",
              "save its couplers as an edge list, and its weights as a file of their own",
              "(c[^\\n]*+\\n)*+p qubo "),
          new Format(
              "a model of lp_solve",
              "lp_solve -parse -wfmps writes it as MPS",
              "(?i)(\\s*+(/\\*[^/]*+/|//[^\\n]*+)){0,50}+\\s*+(max|min)\\w*+:[^;]*+;[^;<>]*+[<>]"),
          new Format("TSPLIB", SAVE, "\\s*+NAME\\s*+:[^\\n]*+\\s++(COMMENT|TYPE)\\s*+:"),
          new Format("SteinLib's STP", SAVE, "(?i)33d32945 "),
          new Format("RDF", SAVE, "\\s*+(@prefix\\s|<https?://[^>]*+>\\s++<https?:)"),
          new Format(
              "Mermaid", SAVE, "\\s*+(```mermaid\\s++)?(graph|flowchart) (T[BD]|BT|LR|RL)\\b"),
          new Format(
              "Parquet, Arrow, HDF5 or SQLite",
              SAVE,
              "PAR1\\x15|ARROW1\\x00|\\x89HDF|SQLite format 3"),
          new Format("an Excel workbook", SAVE, "\\xd0\\xcf\\x11\\xe0"),
          new Format("a NumPy array", "numpy.savetxt writes it as text", "\\x93NUMPY"),
          new Format(
              "a file of MATLAB, R, graph-tool or Python's pickle",
              EXPORT,
              "MATLAB \\d\\.\\d MAT-file|(RDX\\d\\n)?X\\n\\x00|\\xe2\\x9b\\xbe gt|\\x80[\\x02-\\x05]"));

  private ForeignFormats() {}

  /** Takes the first bytes, one character for each, and says what they are and what to do. */
  public static Optional<String> refusal(String start) {
    return FORMATS.stream()
        .filter(format -> format.start().matcher(start).lookingAt())
        .findFirst()
        .map(
            format ->
                "looks like %s, which cannot be read; %s"
                    .formatted(format.name(), format.advice()));
  }
}
