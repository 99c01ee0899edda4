package dev.bellows.core.internal.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the graphs in a folder by their names. */
public final class GraphFolders {
  private static final String ROW_SUFFIXES = "lp mps hgr cats";
  private static final List<String> SUFFIXES =
      List.of(
          ("graph metis mgraph dimacs clq wclq col mis mwvc gr txt edges edgelist el konect csv mtx graphml gml adjlist sif lgl g6 s6 graph6 sparse6 "
                  + ROW_SUFFIXES)
              .split(" "));
  private static final Pattern GRAPH_SUFFIX =
      Pattern.compile("(?i)(?<=.)\\.(" + String.join("|", SUFFIXES) + ")(\\.(gz|bz2|xz))?$");

  private static final Pattern ARCHIVE_SUFFIX =
      Pattern.compile("(?i)(?<=.)\\.(zip|tgz|tbz2?|txz|tar(\\.(gz|bz2|xz))?)$");

  /** KONECT marks its graphs by the start of their names. */
  private static final String KONECT_PREFIX = "out.";

  private static final Pattern NOTES = Pattern.compile("(?i)readme|licen[cs]e");

  /** What Bellows writes for the graph {@code out.x} starts like a graph of KONECT. */
  private static final Pattern RESULT = Pattern.compile("out\\.(.*\\.)?(sol|kernel|trace)");

  private static final Pattern UNFINISHED =
      Pattern.compile("(?is)\\..*|.*(~|\\.(tmp|part|partial|filepart|crdownload))");

  private GraphFolders() {}

  /** Returns the error for a folder without graphs. */
  public static BadInputException holdsNone(Path folder) {
    return new BadInputException(
        folder
            + " holds no ."
            + String.join(", .", SUFFIXES)
            + " file, plain or compressed, and no JSON or archive of a graph");
  }

  /**
   * Returns a folder's files by name, without the weights file, hidden ones and those named as
   * unfinished.
   */
  public static List<Path> files(Path folder, ReadOptions reading) throws IOException {
    Path weights =
        reading.weightsFile().map(file -> file.toAbsolutePath().normalize()).orElse(null);
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> !UNFINISHED.matcher(String.valueOf(file.getFileName())).matches())
          .filter(Files::isRegularFile)
          .filter(file -> !file.toAbsolutePath().normalize().equals(weights))
          .sorted()
          .toList();
    }
  }

  /** Returns a file's name without the suffixes that mark it as a graph. */
  public static String stem(String name) {
    return mayBeJson(name)
        ? name.replaceFirst("(?i)\\.json(\\.\\w+)?$", "")
        : (mayBeArchive(name) ? ARCHIVE_SUFFIX : GRAPH_SUFFIX).matcher(name).replaceFirst("");
  }

  /** Collections keep notes and tables of results beside their graphs. */
  public static boolean isNamedAsGraph(String name) {
    return (GRAPH_SUFFIX.matcher(name).find() || name.startsWith(KONECT_PREFIX))
        && !NOTES.matcher(name).lookingAt()
        && !RESULT.matcher(name).matches();
  }

  public static boolean isNamedAsRows(String name) {
    return name.matches("(?i).+\\.(" + ROW_SUFFIXES.replace(' ', '|') + ")(\\.(gz|bz2|xz))?");
  }

  public static boolean isNote(String name) {
    return NOTES.matcher(name).lookingAt() || name.matches("(?i).*\\.(md|html?|pdf)");
  }

  public static boolean mayBeJson(String name) {
    return name.matches("(?i).+\\.json(\\.(gz|bz2|xz))?");
  }

  public static boolean mayBeGraph6(String name) {
    return name.matches("(?i).+\\.(g|s|graph|sparse)6(\\.(gz|bz2|xz))?");
  }

  public static boolean mayBeArchive(String name) {
    return ARCHIVE_SUFFIX.matcher(name).find();
  }
}
