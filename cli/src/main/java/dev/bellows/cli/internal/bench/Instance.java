package dev.bellows.cli.internal.bench;

import dev.bellows.cli.internal.UsageException;
import dev.bellows.core.internal.formats.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A graph file, and the name that stands for it in tables and file names. */
record Instance(String name, Path file) {
  private static final Pattern GRAPH_SUFFIX =
      Pattern.compile("(?<=.)\\.(graph|metis|mgraph)(\\.gz)?$");

  /** Returns the files named, and the graph files in the folders named, under distinct names. */
  static List<Instance> findAll(List<Path> paths) throws IOException {
    List<Instance> instances = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Path path : paths) {
      for (Path file : filesAt(path)) {
        String stem = GRAPH_SUFFIX.matcher(file.getFileName().toString()).replaceFirst("");
        String name = stem;
        for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
          name = stem + "-" + copy;
        }
        instances.add(new Instance(name, file));
      }
    }
    return instances;
  }

  private static List<Path> filesAt(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      // A mistyped name should not come to light hours into the benchmark.
      InputFiles.checkReadable(path);
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      List<Path> files =
          entries
              .filter(entry -> GRAPH_SUFFIX.matcher(entry.getFileName().toString()).find())
              .filter(Files::isRegularFile)
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new UsageException(path + " holds no .graph, .metis or .mgraph file, nor one as .gz");
      }
      return files;
    }
  }
}
