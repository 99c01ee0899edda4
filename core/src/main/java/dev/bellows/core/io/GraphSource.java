package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.Contents;
import dev.bellows.core.internal.formats.archive.ArchivedGraphs;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A graph that is yet to be read: a file, or one of several in a folder, an archive or a file of
 * graph6.
 */
public final class GraphSource {
  /** Longer names of files would be refused once a suffix is added. */
  private static final int MAX_NAME_CHARS = 70;

  private final String name;
  private final String fileName;
  private final @Nullable Path file;
  private final boolean partOfMore;
  private final Contents.Reader reader;

  private GraphSource(
      String name,
      String fileName,
      @Nullable Path file,
      boolean partOfMore,
      Contents.Reader reader) {
    this.name = name;
    this.fileName = fileName;
    this.file = file;
    this.partOfMore = partOfMore;
    this.reader = reader;
  }

  /**
   * Returns the graphs in a file or a folder, in order. Of a folder they are the files that are
   * named as graphs. A file that cannot be looked into counts as one graph, and reading it says
   * what is wrong.
   *
   * @throws BadInputException if a folder holds no graph
   */
  public static List<GraphSource> in(Path path, ReadOptions options) throws IOException {
    if (isRoutingInstance(path)) {
      return List.of(
          whole(
              path,
              Contents.routingInstance(
                  Input.of(path.resolve(ArchivedGraphs.ROUTING_GRAPH)),
                  Input.of(path.resolve(ArchivedGraphs.ROUTING_WEIGHTS)),
                  options)));
    }
    if (Files.isDirectory(path)) {
      return inFolder(path, options);
    }
    if (!Files.isRegularFile(path)) {
      return List.of(whole(path, warnings -> GraphFiles.read(path, options, warnings)));
    }
    try {
      return named(Contents.of(path, options), path.toString(), path);
    } catch (IOException e) {
      return List.of(
          whole(
              path,
              warnings -> {
                throw e;
              }));
    }
  }

  /**
   * Returns the graphs at several paths. A pipe is looked into only if it is alone, since its
   * writer may wait for the others to be read.
   */
  public static List<GraphSource> in(List<Path> paths, ReadOptions options) throws IOException {
    if (paths.size() == 1
        && Files.isReadable(paths.get(0))
        && Files.readAttributes(paths.get(0), BasicFileAttributes.class).isOther()) {
      return inPipe(paths.get(0), options);
    }
    List<GraphSource> sources = new ArrayList<>();
    for (Path path : paths) {
      sources.addAll(in(path, options));
    }
    return sources;
  }

  /**
   * Returns the graphs in a stream, which is left open. It must stay so until they are read, which
   * can be done once.
   */
  public static List<GraphSource> in(InputStream in, String name, ReadOptions options)
      throws IOException {
    return named(Contents.of(in, name, options), name, null);
  }

  private static List<GraphSource> inPipe(Path pipe, ReadOptions options) throws IOException {
    InputStream in = InputFiles.open(pipe);
    try {
      return named(
          Contents.of(in, pipe.toString(), options).stream()
              .map(
                  found ->
                      new Contents.Found(
                          found.part(),
                          warnings -> {
                            try (in) {
                              return found.reader().read(warnings);
                            }
                          }))
              .toList(),
          pipe.toString(),
          pipe);
    } catch (IOException e) {
      in.close();
      return List.of(
          whole(
              pipe,
              warnings -> {
                throw e;
              }));
    }
  }

  /** Returns whether a folder is one of Amazon's vehicle routing instances, and so one graph. */
  public static boolean isRoutingInstance(Path folder) {
    return Files.isRegularFile(folder.resolve(ArchivedGraphs.ROUTING_GRAPH))
        && Files.isRegularFile(folder.resolve(ArchivedGraphs.ROUTING_WEIGHTS));
  }

  /** Folders hold other JSON and other archives too, which are no fault. */
  private static List<GraphSource> inFolder(Path folder, ReadOptions options) throws IOException {
    List<GraphSource> sources = new ArrayList<>();
    for (Path file : GraphFolders.files(folder, options)) {
      String name = String.valueOf(file.getFileName());
      if (GraphFolders.isNamedAsGraph(name)
          || (GraphFolders.mayBeJson(name) && Contents.hasNodes(file))
          || (GraphFolders.mayBeArchive(name) && !Contents.lacksGraphs(file, options))) {
        in(file, options)
            .forEach(
                source ->
                    sources.add(
                        new GraphSource(source.name, source.fileName, file, true, source.reader)));
      }
    }
    if (sources.isEmpty()) {
      throw GraphFolders.holdsNone(folder);
    }
    return sources;
  }

  private static GraphSource whole(Path file, Contents.Reader reader) {
    return new GraphSource(
        file.toString(), Objects.toString(file.getFileName(), "graph"), file, false, reader);
  }

  private static List<GraphSource> named(
      List<Contents.Found> graphs, String name, @Nullable Path file) {
    String own = file == null ? name : String.valueOf(file.getFileName());
    return graphs.stream()
        .map(
            found ->
                found.part() == null
                    ? new GraphSource(name, own, file, false, found.reader())
                    : new GraphSource(
                        name + ":" + found.part(),
                        nameOfPart(
                            found.part().matches("\\d+") ? own + ":" + found.part() : found.part()),
                        file,
                        true,
                        found.reader()))
        .toList();
  }

  private static String nameOfPart(String path) {
    String name =
        ArchivedGraphs.baseName(path)
            .replaceFirst("(?i)(\\.(?:g|s|graph|sparse)6)?(\\.(gz|bz2|xz))?:(\\d+)$", "-$4$1")
            .replaceFirst("^\\.*+$", "graph");
    return name.substring(Math.max(0, name.length() - MAX_NAME_CHARS));
  }

  /** Returns what messages call it: the path, and after a colon its place in a file of several. */
  public String name() {
    return name;
  }

  /** Returns the name that a file of this graph alone would have. It holds no folder. */
  public String fileName() {
    return fileName;
  }

  /** Returns the file that it is in, or nothing for a stream. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns whether it is from a folder, or from a file of several graphs. */
  public boolean isPartOfMore() {
    return partOfMore;
  }

  /**
   * Reads the graph.
   *
   * @param warnings receives one message for each kind of fault that was mended
   * @throws BadInputException if it is missing, unreadable or not a graph
   */
  public GraphFile read(Consumer<String> warnings) throws IOException {
    return reader.read(warnings);
  }
}
