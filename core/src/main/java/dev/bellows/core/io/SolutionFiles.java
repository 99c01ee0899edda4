package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.Contents;
import dev.bellows.core.internal.formats.solution.SolutionReader;
import dev.bellows.core.internal.formats.text.Decoding;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.UnpackedLimit;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.io.OutputFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and writes sets of vertices. Reading does not check that a set is independent. */
public final class SolutionFiles {
  private SolutionFiles() {}

  /**
   * Reads a set of vertices of {@code graph}. The archive of a routing instance stands for the
   * solution in it.
   *
   * @param format the file's format, or null to tell it from the content
   * @throws BadInputException if the file is missing, unreadable or does not fit the graph
   */
  public static BitSet read(Path file, GraphFile graph, @Nullable SolutionFormat format)
      throws IOException {
    Optional<Input> archived =
        Files.isRegularFile(file)
            ? Contents.solutionIn(file, limit(file.toString(), graph))
            : Optional.empty();
    Input input = archived.orElseGet(() -> Input.of(file));
    try (InputStream in = input.opener().open()) {
      return read(in, input.name(), graph, archived.isPresent() ? SolutionFormat.IDS : format);
    }
  }

  /** Reads a set from a stream, which is left open and which messages call {@code name}. */
  public static BitSet read(
      InputStream in, String name, GraphFile graph, @Nullable SolutionFormat format)
      throws IOException {
    InputStream text =
        Decoding.decode(in, name, new UnpackedLimit(name, limit(name, graph))).utf8();
    return SolutionReader.read(TextScanner.ofDecoded(text, name), graph, format);
  }

  /** Leaves room for the longest ids, and for the graph itself, which may be in the archive too. */
  private static ReadOptions limit(String name, GraphFile file) {
    Graph graph = file.graph();
    long most = (16 << 20) + 8_192L * graph.vertexCount() + 64 * Edges.stored(graph);
    return ReadOptions.defaults()
        .withUnpackedLimit(most)
        .withSizeCheck(
            new SizeCheck() {
              @Override
              public void check(long vertices, long edges) {}

              @Override
              public void checkText(long bytes) throws BadInputException {
                if (bytes > most) {
                  throw new BadInputException(
                      "%s: unpacks to more than %s MB, which is too much for a set of %s vertices"
                          .formatted(name, most >> 20, graph.vertexCount()));
                }
              }
            });
  }

  /** Writes {@code set}. An existing file is replaced only once the new one is complete. */
  public static void write(BitSet set, GraphFile graph, SolutionFormat format, Path file)
      throws IOException {
    OutputFiles.writeText(file, out -> write(set, graph, format, out));
  }

  /** Writes {@code set} to a stream, which is left open. */
  public static void write(BitSet set, GraphFile graph, SolutionFormat format, OutputStream out)
      throws IOException {
    int vertices = graph.graph().vertexCount();
    if (set.length() > vertices) {
      throw new IllegalArgumentException(
          "the set holds vertex " + (set.length() - 1) + ", beyond " + graph.graph());
    }
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    for (int v = 0; v < vertices; v++) {
      if (format == SolutionFormat.BITS) {
        text.write(set.get(v) ? "1\n" : "0\n");
      } else if (set.get(v)) {
        text.append(graph.idOf(v)).append('\n');
      }
    }
    text.flush();
  }
}
