package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.archive.Archive;
import dev.bellows.core.internal.formats.archive.ArchivedGraphs;
import dev.bellows.core.internal.formats.archive.Companions;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.sniff.Sniffer;
import dev.bellows.core.internal.formats.text.BlockStream;
import dev.bellows.core.internal.formats.text.Decoding;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.MeteredStream;
import dev.bellows.core.internal.formats.text.UnpackedLimit;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SizeCheck;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/** Finds the graphs in a file: one, those on the lines of graph6, or those in an archive. */
public final class Contents {
  /** No decompressor needs more of its input for the first bytes. */
  private static final int LOOKAHEAD = 4 << 20;

  private static final int START_BYTES = 4_096;
  private static final String NO_GRAPHS = ": the archive holds no file that is named as a graph";

  /** Reads one graph. */
  public interface Reader {
    GraphFile read(Consumer<String> warnings) throws IOException;
  }

  /**
   * One of the graphs.
   *
   * @param part its place in the file, or null if it is the only one
   */
  public record Found(@Nullable String part, Reader reader) {}

  private enum Kind {
    TEXT,
    GRAPH6,
    ZIP,
    TAR
  }

  private Contents() {}

  /** Looks into a regular file. Each reader opens it again. */
  public static List<Found> of(Path file, ReadOptions options) throws IOException {
    return of(file, file.toString(), options, Companions.NONE);
  }

  /** Like the other, for a file that is called {@code name} and has others beside it. */
  public static List<Found> of(Path file, String name, ReadOptions options, Companions beside)
      throws IOException {
    Kind kind;
    try (InputStream in = InputFiles.open(file)) {
      kind = kindOf(in, name, options);
    }
    if (kind == Kind.ZIP || kind == Kind.TAR) {
      options.sizeCheck().checkFile(Files.size(file));
      return inArchive(() -> Files.newByteChannel(file), kind, name, options, beside);
    }
    if (kind == Kind.GRAPH6) {
      try (InputStream in = InputFiles.open(file)) {
        return onLines(in, name, options, beside);
      }
    }
    return List.of(
        new Found(null, text(new Input(name, Input.of(file).opener()), options, beside)));
  }

  /**
   * Looks into a stream, which must stay open until its graphs are read, once each. An archive is
   * held in memory as it is packed.
   */
  public static List<Found> of(InputStream raw, String name, ReadOptions options)
      throws IOException {
    ByteArrayOutputStream seen = new ByteArrayOutputStream();
    Kind kind =
        kindOf(
            new BlockStream() {
              @Override
              public int read(byte[] target, int offset, int length) throws IOException {
                int count = raw.read(target, offset, length);
                seen.write(target, offset, Math.max(count, 0));
                if (seen.size() > LOOKAHEAD) {
                  throw new BadInputException(
                      name
                          + ": the compressed data holds nothing in its first "
                          + (LOOKAHEAD >> 20)
                          + " MB");
                }
                return count;
              }
            },
            name,
            options);
    InputStream in =
        new SequenceInputStream(
            new ByteArrayInputStream(seen.toByteArray()), new MeteredStream(raw, bytes -> {}));
    if (kind == Kind.ZIP || kind == Kind.TAR) {
      Reading reading = new Reading(name, options);
      byte[] packed =
          new MeteredStream(
                  in,
                  bytes -> {
                    options.sizeCheck().checkFile(bytes);
                    reading.checkRoom("an archive that is no file", bytes, 4 * bytes);
                  })
              .readAllBytes();
      return inArchive(
          () -> new SeekableInMemoryByteChannel(packed), kind, name, options, Companions.NONE);
    }
    return kind == Kind.GRAPH6
        ? onLines(in, name, options, Companions.NONE)
        : List.of(
            new Found(
                null, warnings -> GraphReader.read(in, new Reading(name, options), warnings)));
  }

  /** Reads the one graph of a file, or refuses a file of several. */
  public static GraphFile only(List<Found> found, String name, Consumer<String> warnings)
      throws IOException {
    return GraphReader.only(found, name).reader().read(warnings);
  }

  private static Kind kindOf(InputStream raw, String name, ReadOptions options) throws IOException {
    InputStream packed =
        new BufferedInputStream(new MeteredStream(raw, options.sizeCheck()::checkFile));
    if (Decoding.isZip(packed)) {
      return Kind.ZIP;
    }
    InputStream in = Decoding.decompressed(packed, name);
    if (Decoding.isTar(in)) {
      return Kind.TAR;
    }
    String start =
        new String(in.readNBytes(START_BYTES), ISO_8859_1).replaceFirst("^\357\273\277", "");
    return options.format().map(GraphFormat.GRAPH6::equals).orElseGet(() -> Sniffer.isGraph6(start))
        ? Kind.GRAPH6
        : Kind.TEXT;
  }

  private static List<Found> onLines(
      InputStream in, String name, ReadOptions options, Companions beside) throws IOException {
    List<Graph6Reader.Line> lines =
        Graph6Reader.lines(new Head(in, name, options).all(), new Reading(name, options));
    return IntStream.range(0, lines.size())
        .mapToObj(
            i ->
                new Found(
                    lines.size() == 1 ? null : Integer.toString(i + 1),
                    warnings ->
                        beside
                            .forEachOf(lines.size())
                            .read(
                                lines.size() == 1 ? name : name + ":" + (i + 1),
                                options,
                                (reading, sink) ->
                                    GraphReader.finish(
                                        () -> Graph6Reader.read(lines.get(i), reading),
                                        reading,
                                        sink),
                                warnings)))
        .toList();
  }

  private static List<Found> inArchive(
      Archive.Packed packed, Kind kind, String name, ReadOptions options, Companions outside)
      throws IOException {
    List<ArchivedGraphs.Found> graphs =
        ArchivedGraphs.inArchive(
            Archive.entries(packed, kind == Kind.ZIP, name, options), name, options);
    if (graphs.isEmpty()) {
      throw new BadInputException(name + NO_GRAPHS);
    }
    List<Found> found = new ArrayList<>();
    AtomicLong unpacked = new AtomicLong();
    for (ArchivedGraphs.Found graph : graphs) {
      String whole = name + ":" + graph.path();
      Input text = new Input(whole, graph.graph().content());
      Archive.Entry weights = graph.routingWeights();
      Companions beside =
          graph.companions().equals(Companions.NONE)
              ? outside.forEachOf(graphs.size())
              : graph.companions();
      ReadOptions limited = options.withSizeCheck(withinArchive(name, options, unpacked));
      if (GraphFolders.mayBeGraph6(graph.path())) {
        try (InputStream in = text.opener().open()) {
          onLines(in, whole, limited, beside)
              .forEach(
                  line ->
                      found.add(
                          new Found(
                              graph.path() + (line.part() == null ? "" : ":" + line.part()),
                              line.reader())));
        }
      } else {
        found.add(
            new Found(
                graph.path(),
                weights == null
                    ? text(text, limited, beside)
                    : routingInstance(
                        text, new Input(name + ":" + weights.path(), weights.content()), limited)));
      }
    }
    return found.size() == 1 ? List.of(new Found(null, found.get(0).reader())) : found;
  }

  /**
   * The files of an archive may be compressed in their turn, so they share its limit. One that is
   * read again adds nothing to the total.
   */
  private static SizeCheck withinArchive(String name, ReadOptions options, AtomicLong total) {
    UnpackedLimit limit = new UnpackedLimit(name, options);
    AtomicLong counted = new AtomicLong();
    return new SizeCheck() {
      @Override
      public void check(long vertices, long edges) throws IOException {
        options.sizeCheck().check(vertices, edges);
      }

      @Override
      public void checkText(long bytes) throws IOException {
        long before = counted.getAndAccumulate(bytes, Math::max);
        limit.passed(total.addAndGet(Math.max(0, bytes - before)));
      }
    };
  }

  /** Returns whether a file is a sound archive without any graph. */
  public static boolean lacksGraphs(Path file, ReadOptions options) {
    try {
      return of(file, options).isEmpty();
    } catch (IOException e) {
      return String.valueOf(e.getMessage()).endsWith(NO_GRAPHS);
    }
  }

  /** Reads an edge list below its size, with weights of its own. */
  public static Reader routingInstance(Input graph, Input weights, ReadOptions options) {
    return warnings ->
        read(
            graph,
            new Reading(
                graph.name(),
                options.withFormat(GraphFormat.EDGE_LIST).withHeaderRow(true),
                weights),
            warnings);
  }

  /**
   * Returns the solution that a routing instance has in its archive, or nothing if the file is no
   * archive.
   */
  public static Optional<Input> solutionIn(Path file, ReadOptions options) throws IOException {
    Kind kind;
    try (InputStream in = InputFiles.open(file)) {
      kind = kindOf(in, file.toString(), options);
    }
    if (kind != Kind.ZIP && kind != Kind.TAR) {
      return Optional.empty();
    }
    List<Archive.Entry> solutions =
        Archive.entries(
                () -> Files.newByteChannel(file), kind == Kind.ZIP, file.toString(), options)
            .stream()
            .filter(
                entry ->
                    ArchivedGraphs.baseName(entry.path()).equals(ArchivedGraphs.ROUTING_SOLUTION))
            .toList();
    if (solutions.size() != 1) {
      throw new BadInputException(
          file
              + ": an archive stands for a solution only if it holds one "
              + ArchivedGraphs.ROUTING_SOLUTION);
    }
    return Optional.of(new Input(file + ":" + solutions.get(0).path(), solutions.get(0).content()));
  }

  private static Reader text(Input input, ReadOptions options, Companions beside) {
    return warnings ->
        beside.read(input.name(), options, (reading, sink) -> read(input, reading, sink), warnings);
  }

  private static GraphFile read(Input input, Reading reading, Consumer<String> warnings)
      throws IOException {
    try (InputStream in = input.opener().open()) {
      return GraphReader.read(in, reading, warnings);
    }
  }
}
