package dev.bellows.core.internal.formats.archive;

import dev.bellows.core.internal.io.GraphFolders;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the graphs in an archive from what collections pack beside them. */
public final class ArchivedGraphs {
  /** The files of one of Amazon's vehicle routing instances. */
  public static final String ROUTING_GRAPH = "conflict_graph.txt";

  public static final String ROUTING_WEIGHTS = "node_weights.txt";
  public static final String ROUTING_SOLUTION = "solution.txt";

  private static final Pattern SYSTEM_FILE = Pattern.compile("(.*/)?(__MACOSX/.*|\\.[^/]*)");

  /**
   * A graph in an archive. A routing instance has a file of weights, and the name of its folder.
   */
  public record Found(String path, Archive.Entry graph, Archive.@Nullable Entry weights) {}

  private ArchivedGraphs() {}

  /**
   * Returns the graphs by their paths. If no file is named as one, a single file beside notes is.
   */
  public static List<Found> among(List<Archive.Entry> all) {
    Map<String, Archive.Entry> byPath = new TreeMap<>();
    all.stream()
        .filter(entry -> !SYSTEM_FILE.matcher(entry.path()).matches())
        .forEach(entry -> byPath.put(entry.path().replaceFirst("^(\\./)+", ""), entry));
    List<Found> found = new ArrayList<>();
    byPath.forEach(
        (path, entry) -> {
          String folder = path.substring(0, path.lastIndexOf('/') + 1);
          String file = baseName(path);
          Archive.Entry weights = byPath.get(folder + ROUTING_WEIGHTS);
          if (weights != null && byPath.containsKey(folder + ROUTING_GRAPH)) {
            if (file.equals(ROUTING_GRAPH)) {
              found.add(
                  new Found(
                      folder.isEmpty() ? file : folder.substring(0, folder.length() - 1),
                      entry,
                      weights));
            }
          } else if (GraphFolders.isNamedAsGraph(file) && !isCompanion(folder, file, byPath)) {
            found.add(new Found(path, entry, null));
          }
        });
    if (found.isEmpty()) {
      List<String> rest =
          byPath.keySet().stream().filter(path -> !GraphFolders.isNote(baseName(path))).toList();
      List<String> json = rest.stream().filter(path -> GraphFolders.mayBeJson(path)).toList();
      (rest.size() == 1 ? rest : json)
          .forEach(
              path -> found.add(new Found(path, Objects.requireNonNull(byPath.get(path)), null)));
    }
    return found;
  }

  /** SuiteSparse puts coordinates and notes beside NAME/NAME.mtx, as NAME_coord.mtx and so on. */
  private static boolean isCompanion(
      String folder, String file, Map<String, Archive.Entry> byPath) {
    String own = baseName(folder.replaceFirst("/$", ""));
    return file.startsWith(own + "_") && byPath.containsKey(folder + own + ".mtx");
  }

  public static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
