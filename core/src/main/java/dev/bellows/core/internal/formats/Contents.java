package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.archive.Archive;
import dev.bellows.core.internal.formats.archive.ArchivedGraphs;
import dev.bellows.core.internal.formats.archive.Companions;
import dev.bellows.core.internal.formats.archive.Companions.Tie;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.sniff.Sniffer;
import dev.bellows.core.internal.formats.text.Decoding;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.MeteredStream;
import dev.bellows.core.internal.formats.text.UnpackedLimit;
import dev.bellows.core.internal.io.GraphFolders;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SizeCheck;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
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

  /**
   * Looks into a regular file or the folder of a routing instance. A pipe is left alone until it is
   * read.
   */
  public static List<Found> of(Path path, ReadOptions options) throws IOException {
    String name = path.toString();
    if (Files.isRegularFile(path)) {
      return of(path, name, options, Companions.NONE);
    } else if (GraphSource.isRoutingInstance(path)) {
      List<Input> beside =
          Stream.of(ArchivedGraphs.ROUTING_WEIGHTS, ArchivedGraphs.ROUTING_CLIQUES)
              .map(path::resolve)
              .filter(Files::isRegularFile)
              .map(Input::of)
              .toList();
      return inText(
          Input.of(path.resolve(ArchivedGraphs.ROUTING_GRAPH)),
          options,
          new Companions(Tie.ROUTING, beside));
    }
    return List.of(
        new Found(
            null,
            warnings ->
                only(of(InputFiles.open(path), name, options), name).reader().read(warnings)));
  }

  /** Looks into a regular file that has others beside it. Each reader opens it again. */
  public static List<Found> of(Path file, String name, ReadOptions options, Companions beside)
      throws IOException {
    Input input = Input.of(file, name);
    Kind kind = input.read(in -> kindOf(in, name, options));
    if (kind == Kind.ZIP || kind == Kind.TAR) {
      options.sizeCheck().checkFile(Files.size(file));
      return inArchive(() -> Files.newByteChannel(file), kind, name, options, beside);
    }
    return kind == Kind.GRAPH6 ? onLines(input, options, beside) : inText(input, options, beside);
  }

  /**
   * Looks into a stream, whose graphs can be read once each, and closes it when it has been read.
   * An archive is held in memory as it is packed.
   */
  public static List<Found> of(InputStream raw, String name, ReadOptions options)
      throws IOException {
    InputStream in = new BufferedInputStream(raw);
    Reading reading = new Reading(name, options);
    Kind kind;
    try {
      in.mark(2 * LOOKAHEAD);
      MeteredStream.Meter patience =
          bytes -> {
            if (bytes > LOOKAHEAD) {
              throw reading.error(
                  "the compressed data holds nothing in its first " + (LOOKAHEAD >> 20) + " MB");
            }
          };
      kind = kindOf(new MeteredStream(in, patience), name, options);
      in.reset();
      in.mark(0);
    } catch (IOException e) {
      in.close();
      throw e;
    }
    Input once = new Input(name, () -> in);
    if (kind == Kind.ZIP || kind == Kind.TAR) {
      MeteredStream.Meter room =
          bytes -> {
            options.sizeCheck().checkFile(bytes);
            reading.checkRoom("an archive that is no file", bytes, 4 * bytes);
          };
      byte[] packed = once.read(all -> new MeteredStream(all, room).readAllBytes());
      return inArchive(
          () -> new SeekableInMemoryByteChannel(packed), kind, name, options, Companions.NONE);
    }
    return kind == Kind.GRAPH6
        ? onLines(once, options, Companions.NONE)
        : inText(once, options, Companions.NONE);
  }

  /** Returns the one graph of a file, or refuses a file of several. */
  public static <T> T only(List<T> graphs, String name) throws BadInputException {
    if (graphs.size() > 1) {
      throw new BadInputException(
          name
              + ": holds "
              + graphs.size()
              + " graphs, where one is needed; 'solve', 'reduce', 'run', 'submit' and 'bench' take such a file");
    }
    return graphs.get(0);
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
    return options
            .formatName()
            .map(GraphFormat.GRAPH6.toString()::equals)
            .orElseGet(() -> Sniffer.isGraph6(start))
        ? Kind.GRAPH6
        : Kind.TEXT;
  }

  private static List<Found> inText(Input input, ReadOptions options, Companions beside) {
    Companions.Parser parser = reading -> input.read(in -> GraphReader.read(in, reading));
    return List.of(
        new Found(null, warnings -> beside.read(input.name(), options, parser, warnings)));
  }

  private static List<Found> onLines(Input input, ReadOptions options, Companions beside)
      throws IOException {
    String name = input.name();
    List<Graph6Reader.Line> lines =
        input.read(
            in ->
                Graph6Reader.lines(new Head(in, name, options).all(), new Reading(name, options)));
    Companions each = beside.forEachOf(lines.size());
    List<Found> found = new ArrayList<>();
    for (Graph6Reader.Line line : lines) {
      String part = lines.size() == 1 ? null : Integer.toString(found.size() + 1);
      Companions.Parser parser =
          reading -> GraphReader.finish(own -> Graph6Reader.read(line, own), reading);
      found.add(
          new Found(part, warnings -> each.read(joined(name, part), options, parser, warnings)));
    }
    return found;
  }

  /** Returns the name of a part of a file. */
  public static String joined(String name, @Nullable String part) {
    return part == null ? name : name + ":" + part;
  }

  private static List<Found> inArchive(
      Archive.Packed packed, Kind kind, String name, ReadOptions options, Companions outside)
      throws IOException {
    Map<Input, Companions> graphs =
        ArchivedGraphs.inArchive(
            Archive.entries(packed, kind == Kind.ZIP, name, options), name, options);
    if (graphs.isEmpty()) {
      throw new BadInputException(name + NO_GRAPHS);
    }
    List<Found> found = new ArrayList<>();
    AtomicLong unpacked = new AtomicLong();
    for (Map.Entry<Input, Companions> graph : graphs.entrySet()) {
      Tie tie = graph.getValue().tie();
      String own = graph.getKey().name();
      // A routing instance has the name of its folder.
      String path = tie == Tie.ROUTING && own.contains("/") ? WeightsNames.folder(own) : own;
      Input text = new Input(joined(name, path), graph.getKey().opener());
      Companions beside = tie == Tie.NONE ? outside.forEachOf(graphs.size()) : graph.getValue();
      ReadOptions limited = options.withSizeCheck(withinArchive(name, options, unpacked));
      for (Found one :
          GraphFolders.mayBeGraph6(own)
              ? onLines(text, limited, beside)
              : inText(text, limited, beside)) {
        found.add(new Found(joined(path, one.part()), one.reader()));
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

  /**
   * Returns the solution that a routing instance has in its archive, or nothing if the file is no
   * archive.
   */
  public static Optional<Input> solutionIn(Path file, ReadOptions options) throws IOException {
    String name = file.toString();
    Kind kind = Input.of(file).read(in -> kindOf(in, name, options));
    if (kind != Kind.ZIP && kind != Kind.TAR) {
      return Optional.empty();
    }
    List<Input> solutions =
        ArchivedGraphs.called(
            Archive.entries(() -> Files.newByteChannel(file), kind == Kind.ZIP, name, options),
            ArchivedGraphs.ROUTING_SOLUTION::equals);
    if (solutions.size() != 1) {
      throw new BadInputException(
          name
              + ": an archive stands for a solution only if it holds one "
              + ArchivedGraphs.ROUTING_SOLUTION);
    }
    return Optional.of(solutions.get(0).after(name + ":"));
  }
}
