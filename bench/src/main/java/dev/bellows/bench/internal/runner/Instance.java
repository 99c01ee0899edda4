package dev.bellows.bench.internal.runner;

import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A graph, and the name that stands for it in tables and file names. */
public record Instance(String name, GraphSource source) {
  /** Returns the graphs in the files and folders named, under distinct names. */
  public static List<Instance> findAll(List<Path> paths, ReadOptions reading) throws IOException {
    List<Instance> instances = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Path path : paths) {
      if (!Files.isDirectory(path)) {
        // A mistyped name should not come to light hours into the benchmark.
        InputFiles.checkReadable(path);
      }
      for (GraphSource source : GraphSource.in(path, reading)) {
        instances.add(new Instance(unique(GraphFolders.stem(source.fileName()), taken), source));
      }
    }
    return instances;
  }

  /**
   * Returns {@code stem}, with a number if it is among the names that are {@code taken}, and adds
   * it to them.
   */
  public static String unique(String stem, Set<String> taken) {
    String name = stem;
    for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
      name = stem + "-" + copy;
    }
    return name;
  }
}
