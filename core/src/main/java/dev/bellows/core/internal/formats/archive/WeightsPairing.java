package dev.bellows.core.internal.formats.archive;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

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
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sorts files that came together into graphs and weights. A file of weights belongs to the graphs
 * that have its name. One that has no graph's name is a stray, and concerns those of its folder, or
 * all if its folder has none.
 */
final class WeightsPairing {
  /** So many are tried on a graph, and named in its messages. */
  private static final int MOST_COMPANIONS = 3;

  private final Map<Input, Verdict> suspects = new LinkedHashMap<>();
  private final Set<Input> graphs;
  private final Map<String, Long> graphsInFolder;
  private final Map<String, List<Input>> suspectsByKey;
  private final Map<String, List<Input>> straysByFolder;
  private final List<Input> homeless;
  private final boolean anyWeights;

  /** {@code chooser} picks the graphs from the files that are no weights. */
  WeightsPairing(List<Input> files, UnaryOperator<List<Input>> chooser, ReadOptions options) {
    Set<String> unhinted =
        files.stream()
            .filter(file -> WeightsNames.hint(file.name()) == Hint.NONE)
            .map(WeightsPairing::key)
            .collect(toSet());
    for (Input file : files) {
      Verdict verdict = WeightsLikeness.of(file, unhinted.contains(key(file)), options);
      if (verdict != Verdict.OTHER) {
        suspects.put(file, verdict);
      }
    }
    anyWeights = suspects.containsValue(Verdict.WEIGHTS);
    List<Input> likely = chooser.apply(files.stream().filter(this::mayBeGraph).toList());
    graphs = Set.copyOf(likely.isEmpty() ? chooser.apply(files) : likely);
    graphsInFolder =
        likely.stream().collect(groupingBy(WeightsPairing::folder, Collectors.counting()));
    suspectsByKey = suspects.keySet().stream().collect(groupingBy(WeightsPairing::key));
    Set<String> keys =
        graphs.stream()
            .filter(graph -> !suspects.containsKey(graph))
            .map(WeightsPairing::key)
            .collect(toSet());
    List<Input> strays = suspects.keySet().stream().filter(f -> !keys.contains(key(f))).toList();
    straysByFolder = strays.stream().collect(groupingBy(WeightsPairing::folder));
    homeless = strays.stream().filter(file -> !graphsInFolder.containsKey(folder(file))).toList();
  }

  boolean isGraph(Input file) {
    return graphs.contains(file);
  }

  /** {@code prefix} is what messages put before a file's path. */
  Companions companionsOf(Input graph, String prefix) {
    if (!mayBeGraph(graph)) {
      return new Companions(isWeights(graph) ? Tie.ORPHAN : Tie.NONE, List.of());
    }
    List<Input> named = suspectsByKey.getOrDefault(key(graph), List.of());
    List<Input> strays =
        Stream.concat(
                straysByFolder.getOrDefault(folder(graph), List.of()).stream(), homeless.stream())
            .toList();
    boolean byName = named.stream().anyMatch(this::isWeights);
    List<Input> likely = mostLikely(byName ? named : strays);
    List<Input> all =
        Stream.of(likely, named, strays)
            .flatMap(List::stream)
            .filter(file -> !file.equals(graph))
            .distinct()
            .limit(MOST_COMPANIONS)
            .map(file -> file.after(prefix))
            .toList();
    if (likely.size() == 1 && (byName || isOnlyPair(graph, likely.get(0)))) {
      return new Companions(Tie.PAIRED, all);
    }
    // In a collection, weights for a graph that is missing need not stop all the others.
    boolean forAnother =
        !byName
            && graphs.size() > 1
            && likely.stream().map(Input::name).noneMatch(WeightsNames::isGeneric);
    Tie tie = likely.isEmpty() || forAnother ? Tie.UNPAIRED : Tie.UNCLEAR;
    return anyWeights || !all.isEmpty() ? new Companions(tie, all) : Companions.NONE;
  }

  /** Returns the files of weights. A list of vertices gives way to one that is called so. */
  private List<Input> mostLikely(List<Input> files) {
    List<Input> weights = files.stream().filter(this::isWeights).toList();
    List<Input> called = weights.stream().filter(WeightsPairing::isCalledWeights).toList();
    return called.isEmpty() ? weights : called;
  }

  /** With {@code a.txt} and {@code b_weights.txt}, a file has been mixed up. */
  private boolean isOnlyPair(Input graph, Input weights) {
    return graphsInFolder.getOrDefault(folder(weights), (long) graphs.size()) == 1
        && (WeightsNames.hint(weights.name()) == Hint.NONE
            || WeightsNames.isGeneric(weights.name())
            || WeightsNames.isGeneric(graph.name()));
  }

  private boolean mayBeGraph(Input file) {
    return suspects.getOrDefault(file, Verdict.POSSIBLE) == Verdict.POSSIBLE;
  }

  private boolean isWeights(Input file) {
    return suspects.get(file) == Verdict.WEIGHTS;
  }

  private static boolean isCalledWeights(Input file) {
    return WeightsNames.hint(file.name()).compareTo(Hint.VERTICES) > 0;
  }

  private static String key(Input file) {
    return WeightsNames.key(file.name());
  }

  private static String folder(Input file) {
    return WeightsNames.folder(file.name());
  }
}
