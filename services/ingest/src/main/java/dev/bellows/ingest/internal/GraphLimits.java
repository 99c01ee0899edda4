package dev.bellows.ingest.internal;

import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SizeCheck;
import java.io.IOException;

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

  /** Returns the options with which these limits hold for what is called {@code name}. */
  public ReadOptions apply(ReadOptions options, String name) {
    return options.withSizeCheck(
        new SizeCheck() {
          @Override
          public void check(long vertexCount, long edgeCount) throws Exceeded {
            checkCounts(vertexCount, edgeCount, name);
          }

          @Override
          public void checkFile(long bytes) throws Exceeded {
            checkBytes(bytes, name);
          }

          @Override
          public void checkText(long bytes) throws Exceeded {
            checkBytes(bytes, name + ", once unpacked");
          }
        });
  }

  private void checkCounts(long vertexCount, long edgeCount, String name) throws Exceeded {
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
}
