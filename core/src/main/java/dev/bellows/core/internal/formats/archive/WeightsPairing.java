package dev.bellows.core.internal.formats.archive;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.bellows.core.internal.formats.archive.Archive.Entry;
import dev.bellows.core.internal.formats.archive.Companions.Tie;
import dev.bellows.core.internal.formats.sniff.WeightsLikeness;
import dev.bellows.core.internal.formats.sniff.WeightsLikeness.Verdict;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.internal.io.WeightsNames.Hint;
import dev.bellows.core.io.ReadOptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Sorts files that came together into graphs and weights. A file of weights belongs to the graphs
 * that have its name. One that has no graph's name is a stray, and concerns those of its folder, or
 * all if its folder has none.
 */
final class WeightsPairing {
  /** So many are tried on a graph, and named in its messages. */
  private static final int MOST_COMPANIONS = 3;

  private final String prefix;
  private final Map<Entry, Verdict> suspects = new LinkedHashMap<>();
  private final List<Entry> graphs;
  private final Map<String, List<Entry>> graphsByFolder;
  private final Map<String, List<Entry>> suspectsByKey;
  private final Map<String, List<Entry>> straysByFolder;
  private final List<Entry> homeless;

  private WeightsPairing(
      List<Entry> files, UnaryOperator<List<Entry>> chooser, String prefix, ReadOptions options) {
    this.prefix = prefix;
    Set<String> unhinted =
        files.stream()
            .filter(file -> WeightsNames.hint(file.path()) == Hint.NONE)
            .map(WeightsPairing::key)
            .collect(toSet());
    for (Entry file : files) {
      Verdict verdict =
          WeightsLikeness.of(file.path(), file.content(), unhinted.contains(key(file)), options);
      if (verdict != Verdict.OTHER) {
        suspects.put(file, verdict);
      }
    }
    graphs = chooser.apply(files.stream().filter(this::mayBeGraph).toList());
    graphsByFolder = graphs.stream().collect(groupingBy(WeightsPairing::folder));
    suspectsByKey = suspects.keySet().stream().collect(groupingBy(WeightsPairing::key));
    Set<String> keys =
        graphs.stream()
            .filter(graph -> !suspects.containsKey(graph))
            .map(WeightsPairing::key)
            .collect(toSet());
    List<Entry> strays = suspects.keySet().stream().filter(f -> !keys.contains(key(f))).toList();
    straysByFolder = strays.stream().collect(groupingBy(WeightsPairing::folder));
    homeless = strays.stream().filter(file -> !graphsByFolder.containsKey(folder(file))).toList();
  }

  /**
   * Returns the graphs in the chooser's order, each with its companions.
   *
   * @param chooser picks the graphs from the files that are no weights
   * @param prefix what messages put before a file's path
   */
  static Map<Entry, Companions> of(
      List<Entry> files, UnaryOperator<List<Entry>> chooser, String prefix, ReadOptions options) {
    WeightsPairing pairing = new WeightsPairing(files, chooser, prefix, options);
    Map<Entry, Companions> found = new LinkedHashMap<>();
    if (pairing.graphs.isEmpty()) {
      for (Entry file : chooser.apply(files)) {
        found.put(
            file, pairing.isWeights(file) ? pairing.tie(Tie.ORPHAN, List.of()) : Companions.NONE);
      }
    }
    boolean anyWeights = pairing.suspects.containsValue(Verdict.WEIGHTS);
    for (Entry graph : pairing.graphs) {
      found.put(graph, pairing.companionsOf(graph, anyWeights));
    }
    return found;
  }

  private Companions companionsOf(Entry graph, boolean anyWeights) {
    List<Entry> named = suspectsByKey.getOrDefault(key(graph), List.of());
    List<Entry> near = straysByFolder.getOrDefault(folder(graph), List.of());
    List<Entry> all =
        Stream.of(named, near, homeless)
            .flatMap(List::stream)
            .filter(file -> !file.equals(graph))
            .distinct()
            .limit(MOST_COMPANIONS)
            .toList();
    List<Entry> own = mostLikely(named);
    if (!own.isEmpty()) {
      return own.size() == 1 ? paired(own.get(0), all) : tie(Tie.UNCLEAR, own);
    }
    List<Entry> strays = mostLikely(Stream.concat(near.stream(), homeless.stream()).toList());
    if (strays.size() == 1 && isOnlyPair(graph, strays.get(0))) {
      return paired(strays.get(0), all);
    }
    if (!strays.isEmpty()) {
      // In a collection, weights for a graph that is missing need not stop all the others.
      boolean forAnother =
          graphs.size() > 1
              && strays.stream().noneMatch(file -> WeightsNames.isGeneric(file.path()));
      return tie(forAnother ? Tie.DOUBTFUL : Tie.UNCLEAR, strays);
    }
    if (!all.isEmpty()) {
      return tie(Tie.DOUBTFUL, all);
    }
    return anyWeights ? tie(Tie.LEFT_OUT, List.of()) : Companions.NONE;
  }

  private Companions paired(Entry weights, List<Entry> others) {
    return tie(Tie.PAIRED, Stream.concat(Stream.of(weights), others.stream()).distinct().toList());
  }

  /** Returns the files of weights. A list of vertices gives way to one that is called so. */
  private List<Entry> mostLikely(List<Entry> files) {
    List<Entry> weights = files.stream().filter(this::isWeights).toList();
    List<Entry> called = weights.stream().filter(WeightsPairing::isCalledWeights).toList();
    return called.isEmpty() ? weights : called;
  }

  /** With {@code a.txt} and {@code b_weights.txt}, a file has been mixed up. */
  private boolean isOnlyPair(Entry graph, Entry weights) {
    return graphsByFolder.getOrDefault(folder(weights), graphs).size() == 1
        && (WeightsNames.hint(weights.path()) == Hint.NONE
            || WeightsNames.isGeneric(weights.path())
            || WeightsNames.isGeneric(graph.path()));
  }

  private Companions tie(Tie tie, List<Entry> files) {
    return new Companions(
        tie,
        files.stream()
            .limit(MOST_COMPANIONS)
            .map(file -> new Input(prefix + file.path(), file.content()))
            .toList());
  }

  private boolean mayBeGraph(Entry file) {
    return suspects.getOrDefault(file, Verdict.POSSIBLE) == Verdict.POSSIBLE;
  }

  private boolean isWeights(Entry file) {
    return suspects.get(file) == Verdict.WEIGHTS;
  }

  private static boolean isCalledWeights(Entry file) {
    return WeightsNames.hint(file.path()).compareTo(Hint.VERTICES) > 0;
  }

  private static String key(Entry file) {
    return WeightsNames.key(file.path());
  }

  private static String folder(Entry file) {
    return WeightsNames.folder(file.path());
  }
}
