package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Trace;
import dev.bellows.core.internal.formats.InputFiles;
import dev.bellows.core.internal.formats.OutputFiles;
import dev.bellows.core.internal.trace.BinaryInput;
import dev.bellows.core.internal.trace.BinaryOutput;
import dev.bellows.core.internal.trace.GraphCodec;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * The trace file: a {@link Trace} with both of its graphs. From it alone any process can lift a
 * solution, check it, and make it maximal.
 */
public final class TraceFiles {
  private static final String MAGIC = "BELLOWS-TRACE";
  private static final int VERSION = 1;

  private TraceFiles() {}

  /** Writes the file. It appears whole or not at all. */
  public static void write(Kernel kernel, Path file) throws IOException {
    OutputFiles.write(file, out -> write(kernel, out));
  }

  /** Writes the file's content to a stream, which stays open. */
  public static void write(Kernel kernel, OutputStream out) throws IOException {
    BinaryOutput graphs = new BinaryOutput(out, MAGIC, VERSION);
    GraphCodec.write(kernel.original(), graphs);
    GraphCodec.write(kernel.graph(), graphs);
    graphs.finish();
    kernel.trace().writeTo(out);
  }

  /**
   * Reads a trace file.
   *
   * @throws BadInputException if it is no trace, is damaged, or is from a newer version
   */
  public static Kernel read(Path file) throws IOException {
    InputStream in = InputFiles.open(file);
    try (in) {
      BinaryInput graphs = new BinaryInput(in, MAGIC, VERSION);
      Graph original = GraphCodec.read(graphs);
      Graph kernel = GraphCodec.read(graphs);
      return Kernel.of(original, kernel, Trace.readFrom(graphs.finishAndContinue()));
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
