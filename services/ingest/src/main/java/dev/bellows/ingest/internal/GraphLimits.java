package dev.bellows.ingest.internal;

import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;

/** The largest graph that is taken in. A larger one is refused as soon as that shows. */
public record GraphLimits(long vertices, long edges, long megabytes) {
  public static final GraphLimits DEFAULT = new GraphLimits(20_000_000, 200_000_000, 4_096);

  /** The graph is over a limit. */
  public static final class Exceeded extends IOException {
    private static final long serialVersionUID = 1L;

    Exceeded(String message) {
      super(message);
    }
  }

  /** Refuses an input whose length is known to be over the limit. */
  public void checkBytes(long bytes, String name) throws Exceeded {
    if ((bytes - 1) >> 20 >= megabytes) {
      throw new Exceeded(name + ": larger than the limit of " + megabytes + " MB (max-mb)");
    }
  }

  /** Reads a graph from a stream, which is left open. */
  public GraphFile read(InputStream in, String name, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    Counted counted = new Counted(in, name);
    ReadOptions limited =
        options.withSizeCheck((vertexCount, edgeCount) -> check(vertexCount, edgeCount, name));
    GraphFile file;
    try {
      file = GraphFiles.read(counted, name, limited, warnings);
    } catch (IOException e) {
      // The reader takes a stream that fails for a damaged file.
      checkBytes(counted.bytes, name);
      throw e;
    } catch (OutOfMemoryError e) {
      throw tooLargeForHeap(name);
    }
    check(file.graph().vertexCount(), file.graph().edgeCount(), name);
    return file;
  }

  private void check(long vertexCount, long edgeCount, String name) throws Exceeded {
    if (vertexCount > vertices) {
      throw new Exceeded(
          "%s: %s vertices are more than the limit of %s (max-vertices)"
              .formatted(name, vertexCount, vertices));
    }
    if (edgeCount > edges) {
      throw new Exceeded(
          "%s: %s edges are more than the limit of %s (max-edges)"
              .formatted(name, edgeCount, edges));
    }
    if (12.0 * vertexCount + 8.0 * edgeCount > Runtime.getRuntime().maxMemory() / 2.0) {
      throw tooLargeForHeap(name);
    }
  }

  private static Exceeded tooLargeForHeap(String name) {
    return new Exceeded(
        "%s: too large to read in a heap of %s MB"
            .formatted(name, Runtime.getRuntime().maxMemory() >> 20));
  }

  private final class Counted extends InputStream {
    private final InputStream in;
    private final String name;
    long bytes;

    Counted(InputStream in, String name) {
      this.in = in;
      this.name = name;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = in.read(target, offset, length);
      bytes += Math.max(0, count);
      checkBytes(bytes, name);
      return count;
    }
  }
}
