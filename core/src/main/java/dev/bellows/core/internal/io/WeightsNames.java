package dev.bellows.core.internal.io;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells by a file's path whether it may hold weights, and which graph it would belong to. */
public final class WeightsNames {
  private static final Pattern COMPRESSION = Pattern.compile("(?i)\\.(gz|bz2|xz)$");

  /** What follows KONECT's {@code out.} is a name. */
  private static final Pattern SUFFIX = Pattern.compile("(?<=.)(?<!^out)\\.\\p{Alpha}\\w{0,11}$");

  private static final Pattern WEIGHTS_SUFFIX =
      Pattern.compile("(?is).+\\.((node_?|vertex_?|[nv])?weights?|wgts?|wts?|[nv]?w)");
  private static final Pattern TABLE =
      Pattern.compile("(?is)[^.]*|.+\\.(txt|csv|tsv|tab|dat|nodes|vertices|costs?)");
  private static final Pattern WORD_BREAK =
      Pattern.compile(
          "[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu}|weights)|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");
  private static final Pattern OF_WEIGHTS =
      Pattern.compile("(?<!\\b(edge|link|arc|with|without|no) )\\b(weights?\\b|(wts?|[nv]?w)$)");
  private static final String VERTEX_WORDS =
      "nodes|nodelist|vertices|costs?|profits?|prizes?|values|scores";
  private static final Pattern OF_VERTICES = Pattern.compile("\\b(" + VERTEX_WORDS + ")\\b");

  /** Words that say what a file holds, and not of which graph. */
  private static final Pattern ROLE =
      Pattern.compile(
          VERTEX_WORDS
              + "|node|vertex|weights?|wts?|[nv]?w|edges?|edgelist|links|arcs|list|graphs?|");

  /** What a path says of its file. */
  public enum Hint {
    NONE,
    /** As in {@code nodes.csv}: something about each vertex, perhaps its weight. */
    VERTICES,
    /** As in {@code weights/g.txt}. */
    FOLDER,
    /** As in {@code g_weights.txt}, which a graph with weights may be called too. */
    NAME,
    /** As in {@code g.weights}. */
    SUFFIX
  }

  private WeightsNames() {}

  public static Hint hint(String path) {
    String name = plainName(path);
    if (WEIGHTS_SUFFIX.matcher(name).matches()) {
      return Hint.SUFFIX;
    }
    if (!mayBeTable(path)
        && (GraphFolders.isNamedAsGraph(name)
            || GraphFolders.mayBeArchive(baseName(path))
            || GraphFolders.isNote(name)
            || name.endsWith(".sol"))) {
      return Hint.NONE;
    }
    if (OF_WEIGHTS.matcher(String.join(" ", words(stem(path)))).find()) {
      return Hint.NAME;
    }
    if (OF_WEIGHTS.matcher(String.join(" ", words(baseName(folder(path))))).find()) {
      return Hint.FOLDER;
    }
    return OF_VERTICES.matcher(String.join(" ", words(name))).find() ? Hint.VERTICES : Hint.NONE;
  }

  /** Returns whether the suffix leaves open what the file holds. */
  public static boolean mayBeTable(String path) {
    return TABLE.matcher(plainName(path)).matches() && !GraphFolders.isNote(baseName(path));
  }

  /** Returns what the paths of a graph and of its weights have in common. */
  public static String key(String path) {
    return words(folder(path) + "/" + stem(path)).stream()
        .filter(ROLE.asMatchPredicate().negate())
        .collect(Collectors.joining(" "));
  }

  /** Returns whether a file's name, like {@code edges.csv}, is not that of any one graph. */
  public static boolean isGeneric(String path) {
    return key(baseName(path)).isEmpty();
  }

  /** Returns a name that leaves no doubt that its file has the weights of {@code graph}. */
  public static String nameFor(String graph) {
    return stem(graph) + ".weights";
  }

  /** Returns the path up to its last slash. */
  public static String folder(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  public static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private static String plainName(String path) {
    return COMPRESSION.matcher(baseName(path)).replaceFirst("");
  }

  /** Takes off two suffixes where there are, as in {@code g.txt.weights}. */
  private static String stem(String path) {
    return GraphFolders.stem(SUFFIX.matcher(plainName(path)).replaceFirst(""));
  }

  private static List<String> words(String text) {
    return WORD_BREAK.splitAsStream(text).map(word -> word.toLowerCase(Locale.ROOT)).toList();
  }
}
