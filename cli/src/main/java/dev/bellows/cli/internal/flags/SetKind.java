package dev.bellows.cli.internal.flags;

import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What a solution is to be. */
public enum SetKind {
  INDEPENDENT,
  COVER,
  CLIQUE;

  /**
   * Two vertices by their ids, which are the same if one alone is at fault, and what is wrong.
   *
   * @param row the name of the row that they break, if the file has rows
   */
  public record Fault(String u, String v, Optional<String> row, String words) {}

  public Optional<Fault> fault(BitSet listed, GraphFile file, ReadOptions reading) {
    Graph graph = file.graph();
    BitSet set = this == COVER ? graph.verticesOutside(listed) : listed;
    Optional<Graph.Edge> pair = this == CLIQUE ? graph.missingEdge(set) : graph.conflict(set);
    if (pair.isPresent()) {
      return Optional.of(ofPair(pair.get(), file));
    }
    return file.selfLoops().firstIn(set).stream()
        .mapToObj(v -> ofLoop(v, file))
        .filter(fault -> fault.row().isPresent() || reading.selfLoopsExcluded())
        .findFirst();
  }

  private Fault ofPair(Graph.Edge pair, GraphFile file) {
    String u = file.idOf(pair.u());
    String v = file.idOf(pair.v());
    Optional<String> row = nameOf(file.graph().cliques().holding(pair.u(), pair.v()), file);
    String fault =
        row.map(name -> "both in row '" + Display.printable(name) + "'")
            .orElse(this == CLIQUE ? "not adjacent" : "adjacent");
    return new Fault(
        u,
        v,
        row,
        "vertices %s and %s are %s%s"
            .formatted(u, v, fault, this == COVER ? ", and neither is in the cover" : ""));
  }

  /** A row that keeps a vertex out is a self-loop, and a clique of that vertex alone. */
  private Fault ofLoop(int vertex, GraphFile file) {
    Cliques cliques = file.graph().cliques();
    Optional<String> row =
        nameOf(
            IntStream.of(cliques.holding(vertex))
                .filter(clique -> cliques.members(clique).length == 1)
                .findFirst(),
            file);
    String id = file.idOf(vertex);
    String fault =
        row.map(name -> "is held at 0 by '" + Display.printable(name) + "'")
            .orElse("has a self-loop");
    return new Fault(
        id,
        id,
        row,
        "vertex " + id + " " + fault + (this == COVER ? ", and is not in the cover" : ""));
  }

  private static Optional<String> nameOf(OptionalInt clique, GraphFile file) {
    return clique.stream()
        .filter(number -> number < file.rowNames().size())
        .mapToObj(file.rowNames()::get)
        .findFirst();
  }
}
