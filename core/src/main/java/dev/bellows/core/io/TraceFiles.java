package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Trace;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.internal.trace.BinaryInput;
import dev.bellows.core.internal.trace.BinaryOutput;
import dev.bellows.core.internal.trace.GraphCodec;
import dev.bellows.core.internal.trace.TermsCodec;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * The trace file: a {@link Trace} with both of its graphs. From it alone any process can lift a
 * solution, check it, make it maximal, and state it in the ids and units of the input.
 */
public final class TraceFiles {
  private static final String MAGIC = "BELLOWS-TRACE";
  private static final int VERSION = GraphCodec.VERSION_WITH_ROWS;
  private static final int VERSION_WITH_LOOPS = 3;
  private static final int VERSION_WITHOUT_LOOPS = 2;

  /**
   * All that a trace file holds.
   *
   * @param kernel the kernel, with the way back
   * @param input the kernel's original graph, with the ids and the weight scale of its file
   */
  public record Contents(Kernel kernel, GraphFile input) {
    /** Refuses an input that is not the graph that was reduced. */
    public Contents {
      if (!input.graph().equals(kernel.original())) {
        throw new IllegalArgumentException("the kernel is not one of " + input.graph());
      }
    }
  }

  private TraceFiles() {}

  /** Writes the file with the input's ids and units. It appears whole or not at all. */
  public static void write(Contents contents, Path file) throws IOException {
    OutputFiles.write(file, out -> write(contents, out));
  }

  /** Writes such a file's content to a stream, which stays open. */
  public static void write(Contents contents, OutputStream out) throws IOException {
    Kernel kernel = contents.kernel();
    // The oldest version that will do, so that earlier releases can read the file.
    int ofEdges =
        contents.input().selfLoops().isEmpty() ? VERSION_WITHOUT_LOOPS : VERSION_WITH_LOOPS;
    int version = kernel.original().isExpanded() && kernel.graph().isExpanded() ? ofEdges : VERSION;
    BinaryOutput graphs = new BinaryOutput(out, MAGIC, version);
    GraphCodec.write(kernel.original(), version, graphs);
    GraphCodec.write(kernel.graph(), version, graphs);
    TermsCodec.write(contents.input(), version, graphs);
    graphs.finish();
    kernel.trace().writeTo(out);
  }

  /**
   * Writes the file for an input that is numbered from 1, with unit 1. It appears whole or not at
   * all.
   */
  public static void write(Kernel kernel, Path file) throws IOException {
    OutputFiles.write(file, out -> write(kernel, out));
  }

  /** Writes the file's content to a stream, which stays open. */
  public static void write(Kernel kernel, OutputStream out) throws IOException {
    write(new Contents(kernel, GraphFile.of(kernel.original())), out);
  }

  /**
   * Reads a trace file.
   *
   * @throws BadInputException if it is no trace, is damaged, or is from a newer version
   */
  public static Kernel read(Path file) throws IOException {
    return readContents(file).kernel();
  }

  /** Reads a trace file as {@link #read} does, and with it the input's ids and units. */
  public static Contents readContents(Path file) throws IOException {
    InputStream in = InputFiles.open(file);
    try (in) {
      BinaryInput graphs = new BinaryInput(in, MAGIC, VERSION);
      Graph original = GraphCodec.read(graphs);
      Graph kernel = GraphCodec.read(graphs);
      GraphFile input =
          graphs.version() == 1 ? GraphFile.of(original) : TermsCodec.read(graphs, original);
      return new Contents(
          Kernel.of(original, kernel, Trace.readFrom(graphs.finishAndContinue())), input);
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
