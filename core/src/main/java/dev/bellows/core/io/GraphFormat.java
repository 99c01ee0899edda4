package dev.bellows.core.io;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The graph file formats that can be read. */
public enum GraphFormat {
  /** A header, then one line for each vertex with its weight and its neighbours. */
  METIS("graph", "chaco"),
  /** A {@code p edge} line, {@code e} lines for edges, {@code n} or {@code v} lines for weights. */
  DIMACS("clq", "col", "mwvc"),
  /** A {@code p tw} line or the like, then one edge on each line. */
  PACE("gr"),
  /** An edge list whose {@code #} comments may give its size. */
  SNAP,
  /** An edge list whose {@code %} comments give its kind and may give its size. */
  KONECT,
  /** An edge list with commas, semicolons or tabs between its cells. */
  CSV("tsv"),
  /** One edge on each line, with spaces or tabs between its ends. */
  EDGE_LIST("edges", "el"),
  /** A square matrix whose entries are the edges. */
  MATRIX_MARKET("mtx", "mm"),
  /** XML with {@code node} and {@code edge} elements. */
  GRAPHML,
  /** Nested lists of keys and values, with {@code node} and {@code edge} lists. */
  GML,
  /** JSON with {@code nodes}, and {@code links} or {@code edges}. */
  NODE_LINK("json"),
  /** A vertex and its neighbours on each line. */
  ADJACENCY_LIST("adjlist"),
  /**
   * A square table of numbers, with or without labels, whose entries other than 0 are the edges.
   */
  MATRIX("adjacencymatrix"),
  /** A graph on each line, in graph6 or sparse6. */
  GRAPH6("g6", "sparse6", "s6");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> aliases;

  GraphFormat(String... aliases) {
    this.aliases = List.of(aliases);
  }

  /**
   * Returns the format with a name such as {@code edge-list}, or an alias such as {@code mtx}.
   *
   * @throws IllegalArgumentException with a message that lists the names
   */
  public static GraphFormat named(String name) {
    String wanted = letters(name);
    for (GraphFormat format : values()) {
      if (letters(format.name()).equals(wanted) || format.aliases.contains(wanted)) {
        return format;
      }
    }
    throw new IllegalArgumentException(
        "unknown graph format '%s'; the formats are %s"
            .formatted(name, Arrays.stream(values()).map(String::valueOf).collect(joining(", "))));
  }

  /** Returns the name that {@link #named} takes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_. ]", "");
  }
}
