package dev.bellows.cli.internal.cluster;

import dev.bellows.ingest.internal.GraphLimits;
import picocli.CommandLine.Option;

/** The largest graph that is taken in. */
public final class LimitFlags {
  @Option(
      names = "--max-vertices",
      paramLabel = "N",
      description = "Refuse a graph with more vertices (default: ${DEFAULT-VALUE}).")
  private long vertices = GraphLimits.DEFAULT.vertices();

  @Option(
      names = "--max-edges",
      paramLabel = "N",
      description = "Refuse a graph with more edges (default: ${DEFAULT-VALUE}).")
  private long edges = GraphLimits.DEFAULT.edges();

  @Option(
      names = "--max-mb",
      paramLabel = "N",
      description = "Refuse a larger file or upload (default: ${DEFAULT-VALUE}).")
  private long megabytes = GraphLimits.DEFAULT.megabytes();

  public GraphLimits limits() {
    return new GraphLimits(vertices, edges, megabytes);
  }
}
