package dev.bellows.cli.internal.bench;

import dev.bellows.cli.internal.UsageException;
import dev.bellows.core.internal.formats.InputFiles;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.ingest.internal.WatchedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** A graph file, and the name that stands for it in tables and file names. */
record Instance(String name, Path file) {
  private static final List<String> SUFFIXES =
      List.of(
          "graph metis mgraph dimacs clq wclq col mis mwvc gr txt edges edgelist el konect csv mtx graphml"
              .split(" "));
  private static final Pattern GRAPH_SUFFIX =
      Pattern.compile("(?i)(?<=.)\\.(" + String.join("|", SUFFIXES) + ")(\\.(gz|bz2|xz))?$");

  /** KONECT marks its graphs by the start of their names. */
  private static final String KONECT_PREFIX = "out.";

  private static final Pattern NOTES = Pattern.compile("(?i)readme|licen[cs]e");

  /** Returns the files named, and the graph files in the folders named, under distinct names. */
  static List<Instance> findAll(List<Path> paths, ReadOptions reading) throws IOException {
    List<Instance> instances = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Path path : paths) {
      for (Path file : filesAt(path, reading)) {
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

  private static List<Path> filesAt(Path path, ReadOptions reading) throws IOException {
    if (!Files.isDirectory(path)) {
      // A mistyped name should not come to light hours into the benchmark.
      InputFiles.checkReadable(path);
      return List.of(path);
    }
    List<Path> files =
        WatchedFolder.graphsIn(path, reading).stream().filter(Instance::isNamedAsGraph).toList();
    if (files.isEmpty()) {
      throw new UsageException(
          path + " holds no ." + String.join(", .", SUFFIXES) + " file, plain or compressed");
    }
    return files;
  }

  /** Collections keep notes and tables of results beside their graphs. */
  private static boolean isNamedAsGraph(Path file) {
    String name = file.getFileName().toString();
    return (GRAPH_SUFFIX.matcher(name).find() || name.startsWith(KONECT_PREFIX))
        && !NOTES.matcher(name).lookingAt();
  }
}
