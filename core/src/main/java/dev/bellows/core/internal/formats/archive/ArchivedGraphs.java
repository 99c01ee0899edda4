package dev.bellows.core.internal.formats.archive;

import static dev.bellows.core.internal.io.WeightsNames.baseName;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the graphs in an archive, or among other files that came together, from what is beside
 * them.
 */
public final class ArchivedGraphs {
  /** The files of one of Amazon's vehicle routing instances. */
  public static final String ROUTING_GRAPH = "conflict_graph.txt";

  public static final String ROUTING_WEIGHTS = "node_weights.txt";
  public static final String ROUTING_CLIQUES = "cliques.txt";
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

  private ArchivedGraphs() {}

  /**
   * Returns the graphs of an archive in the order of their paths. If no file is named as one, a
   * single file beside notes and weights is.
   */
  public static Map<Input, Companions> inArchive(List<Input> all, String name, ReadOptions options)
      throws BadInputException {
    Map<String, Input> byPath = byPath(all);
    boolean open = byPath.keySet().containsAll(List.of("mimetype", "content.xml"));
    if (open || byPath.containsKey("xl/workbook.xml") || byPath.containsKey("xl/workbook.bin")) {
      throw new BadInputException(
          "%s: looks like %s, which cannot be read; save its edges as CSV"
              .formatted(name, open ? "an OpenDocument spreadsheet" : "an Excel workbook"));
    }
    boolean routing =
        byPath.keySet().stream().anyMatch(path -> routingWeights(path, byPath) != null);
    return among(
        byPath.values().stream()
            .filter(
                file ->
                    !SYSTEM_FILE.matcher(file.name()).matches() && !isAppendix(file.name(), byPath))
            .toList(),
        files -> {
          List<Input> named =
              withoutModels(files.stream().filter(ArchivedGraphs::seemsGraph).toList());
          List<Input> rest = called(files, file -> !GraphFolders.isNote(file));
          return routing || !named.isEmpty()
              ? named
              : rest.size() == 1 ? rest : called(rest, GraphFolders::mayBeJson);
        },
        name + ":",
        options);
  }

  /** An archive of one graph stays that graph if someone has put its linear program beside it. */
  private static List<Input> withoutModels(List<Input> files) {
    List<Input> graphs = called(files, file -> !GraphFolders.isNamedAsRows(file));
    return graphs.size() == 1 ? graphs : files;
  }

  /** Of files that a user has picked, returns all but notes, unless there is nothing else. */
  public static List<Input> withoutNotes(List<Input> files) {
    List<Input> rest =
        called(files, file -> !GraphFolders.isNote(file) && !SYSTEM_FILE.matcher(file).matches());
    return rest.isEmpty() ? files : rest;
  }

  /**
   * Returns the graphs among files, in their order.
   *
   * @param chooser picks them from the files that are neither weights nor of a routing instance
   * @param prefix what messages put before a file's path
   */
  public static Map<Input, Companions> among(
      List<Input> files, UnaryOperator<List<Input>> chooser, String prefix, ReadOptions options) {
    Map<String, Input> byPath = byPath(files);
    WeightsPairing pairing =
        new WeightsPairing(
            files.stream().filter(file -> routingWeights(file.name(), byPath) == null).toList(),
            chooser,
            options);
    Map<Input, Companions> graphs = new LinkedHashMap<>();
    for (Input file : files) {
      Input weights = routingWeights(file.name(), byPath);
      if (pairing.isGraph(file)) {
        graphs.put(file, pairing.companionsOf(file, prefix));
      } else if (weights != null && baseName(file.name()).equals(ROUTING_GRAPH)) {
        List<Input> beside =
            Stream.of(weights, byPath.get(beside(file.name(), ROUTING_CLIQUES)))
                .filter(Objects::nonNull)
                .map(input -> input.after(prefix))
                .toList();
        graphs.put(file, new Companions(Companions.Tie.ROUTING, beside));
      }
    }
    return graphs;
  }

  /** Returns whether a file is named as a graph, or is JSON that starts as that of a graph does. */
  public static boolean seemsGraph(Input file) {
    String name = baseName(file.name());
    if (GraphFolders.isNamedAsGraph(name) || !GraphFolders.mayBeJson(name)) {
      return GraphFolders.isNamedAsGraph(name);
    }
    try (InputStream in = file.opener().open()) {
      return NODE_LINK.matcher(new Head(in, name, ReadOptions.defaults()).start()).find();
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static Map<String, Input> byPath(List<Input> files) {
    Map<String, Input> byPath = new TreeMap<>();
    files.forEach(file -> byPath.put(file.name(), file));
    return byPath;
  }

  public static List<Input> called(List<Input> files, Predicate<String> test) {
    return files.stream().filter(file -> test.test(baseName(file.name()))).toList();
  }

  /** Returns null unless the path is in the folder of a routing instance. */
  private static @Nullable Input routingWeights(String path, Map<String, Input> byPath) {
    return byPath.containsKey(beside(path, ROUTING_GRAPH))
        ? byPath.get(beside(path, ROUTING_WEIGHTS))
        : null;
  }

  /** SuiteSparse puts coordinates and notes beside NAME/NAME.mtx, as NAME_coord.mtx and so on. */
  private static boolean isAppendix(String path, Map<String, Input> byPath) {
    String own = baseName(WeightsNames.folder(path));
    return baseName(path).startsWith(own + "_")
        && byPath.containsKey(beside(path, own + ".mtx"))
        && WeightsNames.hint(path) == WeightsNames.Hint.NONE;
  }

  static String beside(String path, String name) {
    return path.substring(0, path.lastIndexOf('/') + 1) + name;
  }
}
