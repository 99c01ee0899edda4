package dev.bellows.cli.internal.fleet;

import dev.bellows.ingest.internal.GraphLimits;
import picocli.CommandLine.Option;

/** The largest graph that is taken in. */
final class LimitFlags {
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

  GraphLimits limits() {
    return new GraphLimits(vertices, edges, megabytes);
  }
}
