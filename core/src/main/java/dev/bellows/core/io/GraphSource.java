package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.Contents;
import dev.bellows.core.internal.formats.archive.ArchivedGraphs;
import dev.bellows.core.internal.formats.archive.Companions;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.MeteredStream;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.internal.io.WeightsNames;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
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

  private GraphSource(String whole, @Nullable Path file, boolean inFolder, Contents.Found found) {
    String own =
        file == null
            ? whole
            : whole.equals(file.toString())
                ? Objects.toString(file.getFileName(), "graph")
                : WeightsNames.baseName(whole);
    String part = found.part();
    this.file = file;
    name = Contents.joined(whole, part);
    fileName = part == null ? own : nameOfPart(part.matches("\\d+") ? own + ":" + part : part);
    partOfMore = inFolder || part != null;
    reader = found.reader();
  }

  /**
   * Returns the graphs in a file or a folder, in order. Of a folder they are the files that are
   * named as graphs. A file that cannot be looked into counts as one graph, and reading it says
   * what is wrong.
   *
   * @throws BadInputException if a folder holds no graph
   */
  public static List<GraphSource> in(Path path, ReadOptions options) throws IOException {
    return Files.isDirectory(path) && !isRoutingInstance(path)
        ? inFolder(path, options)
        : inFile(path, path.toString(), false, () -> Contents.of(path, options));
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
      String name = path.toString();
      return Files.isReadable(path)
              && Files.readAttributes(path, BasicFileAttributes.class).isOther()
          ? inFile(
              path,
              name,
              false,
              () -> Contents.of(InputFiles.open(path), name, options.apply(name)))
          : in(path, options.apply(name));
    }
    List<Path> files = paths.stream().filter(Files::isRegularFile).distinct().toList();
    Map<Path, List<GraphSource>> ofFiles =
        among(byPath(files), all -> all, false, options).stream()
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
    return among(files, ArchivedGraphs::withoutNotes, false, options);
  }

  private static List<GraphSource> among(
      List<Map.Entry<String, Path>> files,
      UnaryOperator<List<Input>> chooser,
      boolean inFolder,
      Function<String, ReadOptions> options) {
    Map<Input, Path> paths = new LinkedHashMap<>();
    files.forEach(file -> paths.put(Input.of(file.getValue(), file.getKey()), file.getValue()));
    Map<Input, Companions> graphs =
        ArchivedGraphs.among(List.copyOf(paths.keySet()), chooser, "", options.apply(""));
    List<GraphSource> sources = new ArrayList<>();
    graphs.forEach(
        (graph, beside) -> {
          String name = graph.name();
          Path file = Objects.requireNonNull(paths.get(graph));
          sources.addAll(
              inFile(
                  file,
                  name,
                  inFolder,
                  () -> Contents.of(file, name, options.apply(name), beside)));
        });
    return sources;
  }

  private static List<Map.Entry<String, Path>> byPath(List<Path> files) {
    return files.stream().map(file -> Map.entry(file.toString(), file)).toList();
  }

  private static List<GraphSource> inFile(
      Path file, String name, boolean inFolder, IOSupplier<List<Contents.Found>> contents) {
    try {
      return contents.get().stream()
          .map(found -> new GraphSource(name, file, inFolder, found))
          .toList();
    } catch (IOException e) {
      Contents.Reader failing =
          warnings -> {
            throw e;
          };
      return List.of(new GraphSource(name, file, inFolder, new Contents.Found(null, failing)));
    }
  }

  /**
   * Returns the graphs in a stream, which is left open. It must stay so until they are read, which
   * can be done once.
   */
  public static List<GraphSource> in(InputStream in, String name, ReadOptions options)
      throws IOException {
    // The wrapper neither closes the caller's stream, nor asks it what is available, which a pipe
    // may refuse.
    return Contents.of(new MeteredStream(in, bytes -> {}), name, options).stream()
        .map(found -> new GraphSource(name, null, false, found))
        .toList();
  }

  /** Returns whether a folder is one of Amazon's vehicle routing instances, and so one graph. */
  public static boolean isRoutingInstance(Path folder) {
    return Files.isRegularFile(folder.resolve(ArchivedGraphs.ROUTING_GRAPH))
        && Files.isRegularFile(folder.resolve(ArchivedGraphs.ROUTING_WEIGHTS));
  }

  /** Folders hold other JSON and other archives too, which are no fault. */
  private static List<GraphSource> inFolder(Path folder, ReadOptions options) throws IOException {
    List<GraphSource> sources =
        among(
            byPath(GraphFolders.files(folder, options)),
            rest -> rest.stream().filter(file -> mayBeGraph(file, options)).toList(),
            true,
            name -> options);
    if (sources.isEmpty()) {
      throw GraphFolders.holdsNone(folder);
    }
    return sources;
  }

  private static boolean mayBeGraph(Input file, ReadOptions options) {
    return ArchivedGraphs.seemsGraph(file)
        || (GraphFolders.mayBeArchive(file.name())
            && !Contents.lacksGraphs(Path.of(file.name()), options));
  }

  private static String nameOfPart(String path) {
    String name =
        WeightsNames.baseName(path)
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
