package dev.bellows.core.internal.formats.rows;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.builder.NameTable;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.IntStream;

/** Gives a graph the cliques that a file beside it lists, one on each line. */
public final class CliqueList {
  private final GraphFile file;
  private final Graph graph;
  private final TextScanner text;
  private final Graph.Builder builder = Graph.builder();
  private final LongArrayList lines = new LongArrayList();

  private CliqueList(GraphFile file, TextScanner text) {
    this.file = file;
    this.text = text;
    graph = file.graph();
    builder.addVertices(IntStream.range(0, graph.vertexCount()).mapToLong(graph::weight).toArray());
  }

  /**
   * Returns the same graph, made of the cliques and of the edges that they leave. It came as edges,
   * so it keeps them, and can still be reduced.
   */
  public static GraphFile add(GraphFile file, Input input, Reading reading) throws IOException {
    try (InputStream in = input.opener().open()) {
      Head head = new Head(in, input.name(), reading.options());
      CliqueList list = new CliqueList(file, TextScanner.ofDecoded(head.all(), input.name()));
      list.read(reading);
      if (list.lines.isEmpty()) {
        return file;
      }
      String name = WeightsNames.baseName(input.name().replace(':', '/'));
      reading.addToReadAs("with the cliques of " + name);
      return file.withGraph(list.checked().expanded())
          .withRowNames(list.lines.longStream().mapToObj(line -> name + ":" + line).toList());
    }
  }

  private void read(Reading reading) throws IOException {
    NameTable ids = file.ids().map(NameTable::of).orElse(null);
    for (long entries = 0; text.skipToValue(); text.nextLine()) {
      IntSet members = new IntOpenHashSet();
      while (text.hasValue()) {
        members.add(ids == null ? text.nextVertex("vertex", graph.vertexCount()) : next(ids));
      }
      if (members.size() > 1) {
        entries += members.size();
        reading.checkEntries(graph.vertexCount(), entries);
        builder.addClique(members.toIntArray());
        lines.add(text.line());
      }
    }
  }

  private int next(NameTable ids) throws IOException {
    String id = text.nextWord();
    int vertex = ids.find(id);
    if (vertex < 0) {
      throw text.error("the graph has no vertex " + TextScanner.quoted(id));
    }
    return vertex;
  }

  /** Takes a step for each pair in each clique. */
  private Graph checked() throws BadInputException {
    Graph ofCliques = builder.build();
    Cliques cliques = ofCliques.cliques();
    // Each holds v + 1 for the neighbours of the current v: all, and those in one of its cliques.
    int[] adjacent = new int[graph.vertexCount()];
    int[] covered = new int[graph.vertexCount()];
    boolean complete = true;
    for (int v = 0; v < graph.vertexCount(); v++) {
      int[] neighbors = graph.neighbors(v);
      for (int u : neighbors) {
        adjacent[u] = v + 1;
      }
      for (int clique : cliques.holding(v)) {
        for (int u : cliques.members(clique)) {
          if (u != v && adjacent[u] != v + 1) {
            throw text.error(
                lines.getLong(clique),
                "vertices %s and %s are not adjacent in the graph, so this is no clique of it"
                    .formatted(file.idOf(v), file.idOf(u)));
          }
          covered[u] = v + 1;
        }
      }
      for (int u : neighbors) {
        if (u > v && covered[u] != v + 1) {
          builder.addEdge(v, u);
          complete = false;
        }
      }
    }
    return complete ? ofCliques : builder.build();
  }
}
