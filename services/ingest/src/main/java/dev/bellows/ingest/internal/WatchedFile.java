package dev.bellows.ingest.internal;

import static java.util.stream.Collectors.groupingBy;

import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.internal.io.WeightsNames.Hint;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A file in a watched folder, and those that go with it. The folder's files have not come together,
 * so only their names can pair them.
 *
 * @param namesakes the files that are named as its weights, or as its graph
 * @param strays some files that are called weights, and have no graph's name
 */
record WatchedFile(Path path, List<Path> namesakes, List<Path> strays) {
  private static final int MOST_STRAYS = 3;

  static List<WatchedFile> among(List<Path> files) {
    if (files.stream().allMatch(file -> hint(file) == Hint.NONE)) {
      return files.stream().map(file -> new WatchedFile(file, List.of(), List.of())).toList();
    }
    Map<String, List<Path>> byKey = files.stream().collect(groupingBy(WatchedFile::key));
    List<Path> strays =
        byKey.values().stream()
            .filter(group -> group.stream().noneMatch(file -> hint(file) == Hint.NONE))
            .flatMap(List::stream)
            .filter(file -> hint(file) != Hint.VERTICES || WeightsNames.isGeneric(nameOf(file)))
            .sorted()
            .limit(MOST_STRAYS)
            .toList();
    return files.stream()
        .map(
            file -> {
              List<Path> namesakes =
                  byKey.getOrDefault(key(file), List.of()).stream()
                      .filter(other -> (hint(other) == Hint.NONE) != (hint(file) == Hint.NONE))
                      .toList();
              return new WatchedFile(
                  file,
                  namesakes,
                  namesakes.isEmpty() && hint(file) == Hint.NONE ? strays : List.of());
            })
        .toList();
  }

  String name() {
    return nameOf(path);
  }

  /** Returns the files that its jobs are made of, itself first. */
  List<Path> inputs() {
    return hint(path) == Hint.NONE ? all() : List.of(path);
  }

  /** Returns its graphs, which are none if it has the weights of another file. */
  List<GraphSource> graphs(Function<String, ReadOptions> options) {
    return GraphSource.among(
            all().stream().map(file -> Map.entry(nameOf(file), file)).toList(), options)
        .stream()
        .filter(graph -> graph.file().orElseThrow().equals(path))
        .toList();
  }

  List<String> warnings() {
    return strays.stream()
        .map(
            stray ->
                "%s: takes no weights from %s, which would have to be called %s"
                    .formatted(name(), nameOf(stray), WeightsNames.nameFor(name())))
        .toList();
  }

  private List<Path> all() {
    return Stream.concat(Stream.of(path), namesakes.stream()).toList();
  }

  private static Hint hint(Path file) {
    return WeightsNames.hint(nameOf(file));
  }

  private static String key(Path file) {
    return WeightsNames.key(nameOf(file));
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}
