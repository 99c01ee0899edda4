package dev.bellows.cli.internal.flags;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;

/** What a solution is to be. */
public enum SetKind {
  INDEPENDENT,
  COVER,
  CLIQUE;

  /** Two vertices by their ids, which are the same for a self-loop, and what is wrong with them. */
  public record Fault(String u, String v, String words) {}

  public Optional<Fault> fault(BitSet listed, GraphFile file, ReadOptions reading) {
    Graph graph = file.graph();
    BitSet set = this == COVER ? graph.verticesOutside(listed) : listed;
    Optional<Graph.Edge> pair = this == CLIQUE ? graph.missingEdge(set) : graph.conflict(set);
    if (pair.isPresent()) {
      String u = file.idOf(pair.get().u());
      String v = file.idOf(pair.get().v());
      return Optional.of(
          new Fault(
              u,
              v,
              "vertices %s and %s are %s"
                  .formatted(
                      u,
                      v,
                      this == CLIQUE
                          ? "not adjacent"
                          : this == COVER ? "adjacent, and neither is in the cover" : "adjacent")));
    }
    OptionalInt looped =
        reading.selfLoopsExcluded() ? file.selfLoops().firstIn(set) : OptionalInt.empty();
    return looped.stream()
        .mapToObj(file::idOf)
        .map(
            id ->
                new Fault(
                    id,
                    id,
                    "vertex "
                        + id
                        + " has a self-loop"
                        + (this == COVER ? ", and is not in the cover" : "")))
        .findFirst();
  }
}
