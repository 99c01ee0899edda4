package dev.bellows.core.internal.formats.archive;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the graphs in an archive, or among other files that came together, from what is beside
 * them.
 */
public final class ArchivedGraphs {
  /** The files of one of Amazon's vehicle routing instances. */
  public static final String ROUTING_GRAPH = "conflict_graph.txt";

  public static final String ROUTING_WEIGHTS = "node_weights.txt";
  public static final String ROUTING_SOLUTION = "solution.txt";

  /**
   * An array of nodes, one of edges, or one of Cytoscape's elements. Notes may have 'links' too.
   */
  private static final Pattern NODE_LINK =
      Pattern.compile(
          "\"(nodes|elements)\"\\s*+:\\s*+\\["
              + "|\"(links|edges)\"\\s*+:\\s*+\\[\\s*+([\\[\\]]|\\{[^}]{0,999}?\"(source|from)\")"
              + "|\\A\\s*+\\[\\s*+\\{[^}]{0,999}?\"data\"\\s*+:\\s*+\\{");

  private static final Pattern SYSTEM_FILE = Pattern.compile("(.*/)?(__MACOSX/.*|\\.[^/]*)");

  /**
   * A graph among the files. A routing instance has {@code routingWeights}, and the name of its
   * folder.
   */
  public record Found(
      String path,
      Archive.Entry graph,
      Archive.@Nullable Entry routingWeights,
      Companions companions) {}

  private ArchivedGraphs() {}

  /**
   * Returns the graphs of an archive by their paths. If no file is named as one, a single file
   * beside notes and weights is.
   */
  public static List<Found> inArchive(List<Archive.Entry> all, String name, ReadOptions options)
      throws BadInputException {
    Map<String, Archive.Entry> byPath = new TreeMap<>();
    for (Archive.Entry entry : all) {

      if (!SYSTEM_FILE.matcher(entry.path()).matches()) {
        byPath.put(entry.path(), entry);
      }
    }
    if (byPath.containsKey("xl/workbook.xml")
        || byPath.containsKey("xl/workbook.bin")
        || byPath.keySet().containsAll(List.of("mimetype", "content.xml"))) {
      throw new BadInputException(
          "%s: looks like %s, which cannot be read; save its edges as CSV"
              .formatted(
                  name,
                  byPath.containsKey("mimetype")
                      ? "an OpenDocument spreadsheet"
                      : "an Excel workbook"));
    }
    boolean routing = byPath.keySet().stream().anyMatch(path -> isOfRouting(path, byPath));
    return among(
        byPath.values().stream().filter(entry -> !isAppendix(entry.path(), byPath)).toList(),
        files -> {
          List<Archive.Entry> named = files.stream().filter(ArchivedGraphs::seemsGraph).toList();
          List<Archive.Entry> rest = called(files, file -> !GraphFolders.isNote(file));
          return routing || !named.isEmpty()
              ? named
              : rest.size() == 1 ? rest : called(rest, GraphFolders::mayBeJson);
        },
        name + ":",
        options);
  }

  /** Of files that a user has picked, returns all but notes, unless there is nothing else. */
  public static List<Archive.Entry> withoutNotes(List<Archive.Entry> files) {
    List<Archive.Entry> rest =
        called(files, file -> !GraphFolders.isNote(file) && !SYSTEM_FILE.matcher(file).matches());
    return rest.isEmpty() ? files : rest;
  }

  /**
   * Returns the graphs among files, in their order.
   *
   * @param chooser picks them from the files that are neither weights nor of a routing instance
   * @param prefix what messages put before a file's path
   */
  public static List<Found> among(
      List<Archive.Entry> files,
      UnaryOperator<List<Archive.Entry>> chooser,
      String prefix,
      ReadOptions options) {
    Map<String, Archive.Entry> byPath = new HashMap<>();
    files.forEach(file -> byPath.put(file.path(), file));
    Map<Archive.Entry, Companions> graphs =
        WeightsPairing.of(
            files.stream().filter(file -> !isOfRouting(file.path(), byPath)).toList(),
            chooser,
            prefix,
            options);
    List<Found> found = new ArrayList<>();
    for (Archive.Entry file : files) {
      String path = file.path();
      String folder = folderOf(path);
      Companions companions = graphs.get(file);
      if (companions != null) {
        found.add(new Found(path, file, null, companions));
      } else if (baseName(path).equals(ROUTING_GRAPH) && isOfRouting(path, byPath)) {
        found.add(
            new Found(
                folder.isEmpty() ? path : WeightsNames.folder(path),
                file,
                byPath.get(folder + ROUTING_WEIGHTS),
                Companions.NONE));
      }
    }
    return found;
  }

  /** Returns whether a file is named as a graph, or is JSON that starts as that of a graph does. */
  public static boolean seemsGraph(Archive.Entry file) {
    String name = baseName(file.path());
    if (GraphFolders.isNamedAsGraph(name) || !GraphFolders.mayBeJson(name)) {
      return GraphFolders.isNamedAsGraph(name);
    }
    try (InputStream in = file.content().open()) {
      return NODE_LINK.matcher(new Head(in, name, ReadOptions.defaults()).start()).find();
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static List<Archive.Entry> called(List<Archive.Entry> files, Predicate<String> test) {
    return files.stream().filter(file -> test.test(baseName(file.path()))).toList();
  }

  private static boolean isOfRouting(String path, Map<String, Archive.Entry> byPath) {
    return byPath.containsKey(folderOf(path) + ROUTING_GRAPH)
        && byPath.containsKey(folderOf(path) + ROUTING_WEIGHTS);
  }

  /** SuiteSparse puts coordinates and notes beside NAME/NAME.mtx, as NAME_coord.mtx and so on. */
  private static boolean isAppendix(String path, Map<String, Archive.Entry> byPath) {
    String own = baseName(WeightsNames.folder(path));
    return baseName(path).startsWith(own + "_")
        && byPath.containsKey(folderOf(path) + own + ".mtx")
        && WeightsNames.hint(path) == WeightsNames.Hint.NONE;
  }

  private static String folderOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  public static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
