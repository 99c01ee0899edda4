package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.Contents;
import dev.bellows.core.internal.formats.archive.Archive;
import dev.bellows.core.internal.formats.archive.ArchivedGraphs;
import dev.bellows.core.internal.formats.archive.Companions;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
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
    return inFile(path, path.toString(), options, Companions.NONE);
  }

  /**
   * Returns the graphs at several paths. A file of weights among them is no graph, and goes with
   * the one that has its name. A pipe is looked into only if it is alone, since its writer may wait
   * for the others to be read.
   */
  public static List<GraphSource> in(List<Path> paths, ReadOptions options) throws IOException {
    return inEach(paths, name -> options);
  }

  /** Like {@link #in(List, ReadOptions)}, with options for each file by its path. */
  public static List<GraphSource> inEach(List<Path> paths, Function<String, ReadOptions> options)
      throws IOException {
    if (paths.size() == 1) {
      Path path = paths.get(0);
      return Files.isReadable(path)
              && Files.readAttributes(path, BasicFileAttributes.class).isOther()
          ? inPipe(path, options.apply(path.toString()))
          : in(path, options.apply(path.toString()));
    }
    Map<Path, List<GraphSource>> ofFiles =
        among(
                byPath(paths.stream().filter(Files::isRegularFile).distinct().toList()),
                files -> files,
                options)
            .stream()
            .collect(Collectors.groupingBy(source -> source.file().orElseThrow()));
    List<GraphSource> sources = new ArrayList<>();
    for (Path path : paths) {
      sources.addAll(
          Files.isRegularFile(path)
              ? ofFiles.getOrDefault(path, List.of())
              : in(path, options.apply(path.toString())));
    }
    return sources;
  }

  /**
   * Returns the graphs among regular files that came together, as the parts of an upload do. Notes
   * are passed over, and a file of weights goes with the graph that has its name.
   *
   * @param files each with what its sender calls it
   * @param options for each file by that name
   */
  public static List<GraphSource> among(
      List<Map.Entry<String, Path>> files, Function<String, ReadOptions> options) {
    return among(files, ArchivedGraphs::withoutNotes, options);
  }

  private static List<GraphSource> among(
      List<Map.Entry<String, Path>> files,
      UnaryOperator<List<Archive.Entry>> chooser,
      Function<String, ReadOptions> options) {
    Map<Archive.Entry, Path> paths = new LinkedHashMap<>();
    for (Map.Entry<String, Path> file : files) {
      paths.put(
          new Archive.Entry(file.getKey(), Input.of(file.getValue()).opener()), file.getValue());
    }
    List<GraphSource> sources = new ArrayList<>();
    for (ArchivedGraphs.Found found :
        ArchivedGraphs.among(List.copyOf(paths.keySet()), chooser, "", options.apply(""))) {
      String name = found.graph().path();
      Path file = Objects.requireNonNull(paths.get(found.graph()));
      Archive.Entry weights = found.routingWeights();
      sources.addAll(
          weights == null
              ? inFile(file, name, options.apply(name), found.companions())
              : List.of(
                  whole(
                      file,
                      name,
                      Contents.routingInstance(
                          new Input(name, found.graph().content()),
                          new Input(weights.path(), weights.content()),
                          options.apply(name)))));
    }
    return sources;
  }

  private static List<Map.Entry<String, Path>> byPath(List<Path> files) {
    return files.stream().map(file -> Map.entry(file.toString(), file)).toList();
  }

  private static List<GraphSource> inFile(
      Path file, String name, ReadOptions options, Companions beside) {
    try {
      return named(Contents.of(file, name, options, beside), name, file);
    } catch (IOException e) {
      return List.of(
          whole(
              file,
              name,
              warnings -> {
                throw e;
              }));
    }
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
    List<Path> files = GraphFolders.files(folder, options);
    Set<String> graphs =
        files.stream()
            .filter(file -> mayBeGraph(file, options))
            .map(Path::toString)
            .collect(Collectors.toSet());
    List<GraphSource> sources =
        among(
                byPath(files),
                rest -> rest.stream().filter(file -> graphs.contains(file.path())).toList(),
                name -> options)
            .stream()
            .map(
                source ->
                    new GraphSource(source.name, source.fileName, source.file, true, source.reader))
            .toList();
    if (sources.isEmpty()) {
      throw GraphFolders.holdsNone(folder);
    }
    return sources;
  }

  private static boolean mayBeGraph(Path file, ReadOptions options) {
    String name = String.valueOf(file.getFileName());
    return ArchivedGraphs.seemsGraph(new Archive.Entry(name, Input.of(file).opener()))
        || (GraphFolders.mayBeArchive(name) && !Contents.lacksGraphs(file, options));
  }

  private static GraphSource whole(Path file, Contents.Reader reader) {
    return new GraphSource(
        file.toString(), Objects.toString(file.getFileName(), "graph"), file, false, reader);
  }

  private static GraphSource whole(Path file, String name, Contents.Reader reader) {
    return new GraphSource(name, ownName(file, name), file, false, reader);
  }

  private static String ownName(Path file, String name) {
    return name.equals(file.toString())
        ? String.valueOf(file.getFileName())
        : ArchivedGraphs.baseName(name);
  }

  private static List<GraphSource> named(
      List<Contents.Found> graphs, String name, @Nullable Path file) {
    String own = file == null ? name : ownName(file, name);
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
