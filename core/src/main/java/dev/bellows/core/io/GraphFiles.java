package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.Contents;
import dev.bellows.core.internal.formats.metis.MetisWriter;
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.internal.io.PackingTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads graphs and set packings in every one of {@link ReadOptions#formatNames}, plain, compressed
 * or in an archive, and writes METIS. For a file of several graphs, see {@link GraphSource}.
 */
public final class GraphFiles {
  private GraphFiles() {}

  /**
   * Reads a graph file.
   *
   * @param warnings receives one message for each kind of fault that was mended
   * @throws BadInputException if the file is missing, unreadable or not a graph
   */
  public static GraphFile read(Path file, Consumer<String> warnings) throws IOException {
    return read(file, ReadOptions.defaults(), warnings);
  }

  /** Reads a graph file as {@link #read(Path, Consumer)} does, with {@code options}. */
  public static GraphFile read(Path file, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    return Contents.only(Contents.of(file, options), file.toString()).reader().read(warnings);
  }

  /**
   * Reads a graph from a stream, which is left open.
   *
   * @param name what to call the stream in messages
   * @param warnings receives one message for each kind of fault that was mended
   * @throws BadInputException if the stream does not hold a graph
   */
  public static GraphFile read(InputStream in, String name, Consumer<String> warnings)
      throws IOException {
    return read(in, name, ReadOptions.defaults(), warnings);
  }

  /** Reads a stream as {@link #read(InputStream, String, Consumer)} does, with {@code options}. */
  public static GraphFile read(
      InputStream in, String name, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    return Contents.only(GraphSource.in(in, name, options), name).read(warnings);
  }

  /**
   * Writes METIS fmt 10 with sorted neighbours, gzipped if the name ends in {@code .gz}. An
   * existing file is replaced only once the new one is complete.
   */
  public static void writeMetis(Graph graph, Path file) throws IOException {
    OutputFiles.writeText(file, out -> writeMetis(graph, out));
  }

  /**
   * Writes METIS fmt 10 with sorted neighbours to a stream, which is left open.
   *
   * @throws BadInputException if the graph's cliques hold 2^30 edges or more
   */
  public static void writeMetis(Graph graph, OutputStream out) throws IOException {
    MetisWriter.write(graph, out);
  }

  /**
   * Writes a file as {@link #write(Graph, OutputStream)} and {@link #writeMetis(Graph, Path)} say.
   */
  public static void write(Graph graph, Path file) throws IOException {
    OutputFiles.writeText(file, out -> write(graph, out));
  }

  /**
   * Writes METIS or, if the graph is not {@link Graph#isExpanded expanded}, a set-packing table
   * that numbers its sets from 1. The stream is left open.
   */
  public static void write(Graph graph, OutputStream out) throws IOException {
    if (graph.isExpanded()) {
      writeMetis(graph, out);
    } else {
      PackingTable.write(
          "set,weight,items",
          "",
          graph.vertexCount(),
          graph::weight,
          graph.cliques()::holding,
          out);
    }
  }
}
