package dev.bellows.bench.internal.contender;

import dev.bellows.bench.internal.runner.Scratch;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.io.GraphFiles;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** The formats in which a solver can be given its graph. Vertices are numbered from 1. */
public enum PeerFormat {
  METIS("input.graph"),
  DIMACS("input.dimacs"),
  /** Holds no weights. */
  PACE("input.gr");

  private final String fileName;

  PeerFormat(String fileName) {
    this.fileName = fileName;
  }

  /** Writes the graph, and returns its file. */
  Path write(Graph graph, Scratch scratch) throws IOException {
    Path file = scratch.resolve(fileName);
    if (this == METIS) {
      GraphFiles.writeMetis(graph, file);
      return file;
    }
    boolean dimacs = this == DIMACS;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          (dimacs ? "p edge " : "p td ") + graph.vertexCount() + " " + Edges.count(graph) + "\n");
      for (int v = 0; dimacs && v < graph.vertexCount(); v++) {
        out.write("n " + (v + 1) + " " + graph.weight(v) + "\n");
      }
      for (int v = 0; v < graph.vertexCount(); v++) {
        for (int u : graph.neighbors(v)) {
          if (v < u) {
            out.write((dimacs ? "e " : "") + (v + 1) + " " + (u + 1) + "\n");
          }
        }
      }
    }
    return file;
  }
}
