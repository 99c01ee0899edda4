package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Collects the members of rows in any order, and makes a graph with a named clique for each row
 * that restricts anything. A clique of one vertex stands for the row that keeps it out.
 */
public final class Packing {
  private final Reading reading;
  private final IntArrayList rows = new IntArrayList();
  private final IntArrayList members = new IntArrayList();
  private final IntArrayList keptOut = new IntArrayList();
  private final List<String> reasons = new ArrayList<>();
  private int rowCount;

  public Packing(Reading reading) {
    this.reading = reading;
  }

  /** Puts a vertex into a row. Rows are numbered from 0, with few gaps. */
  public void add(int row, int vertex) throws IOException {
    rows.add(row);
    members.add(vertex);
    rowCount = Math.max(rowCount, row + 1);
    if (rows.size() % Reading.CHECK_INTERVAL == 0) {
      reading.checkEntries(vertex + 1L, rows.size());
    }
  }

  /** Keeps a vertex out of every set, as the row of this name demands. */
  public void keepOut(int vertex, String row) {
    if (!reading.loops().get(vertex)) {
      reading.keepOut(vertex);
      keptOut.add(vertex);
      reasons.add(row);
    }
  }

  /**
   * Returns the graph.
   *
   * @param ids null if the vertices are numbered from 1
   * @param own the weights in the file, or null if it has none
   */
  public GraphFile build(
      int vertices, @Nullable VertexIds ids, @Nullable WeightColumn own, IntFunction<String> nameOf)
      throws IOException {
    List<int[]> cliques = new ArrayList<>();
    List<String> names = new ArrayList<>();
    Buckets buckets = new Buckets(rows, rowCount);
    long repeats = 0;
    for (int row = 0; row < rowCount; row++) {
      int[] clique = buckets.placesOf(row);
      for (int i = 0; i < clique.length; i++) {
        clique[i] = members.getInt(clique[i]);
      }
      IntArrays.unstableSort(clique);
      for (int i = 1; i < clique.length; i++) {
        if (clique[i] == clique[i - 1] && repeats++ == 0) {
          refuseIfStrict(
              new VertexLabels.Numbering(vertices, ids).shown(clique[i]), nameOf.apply(row));
        }
      }
      if (clique.length > 1 && clique[0] != clique[clique.length - 1]) {
        cliques.add(clique);
        names.add(nameOf.apply(row));
      }
    }
    keptOut.forEach(vertex -> cliques.add(new int[] {vertex}));
    names.addAll(reasons);
    reading.warn("dropped", repeats, "repeated member");
    reading.checkSize(vertices, 0);
    return reading
        .file(
            reading.weights(vertices, ids, own),
            ids,
            weights -> {
              Graph.Builder builder = Graph.builder().addVertices(weights);
              cliques.forEach(builder::addClique);
              return builder.build();
            })
        .withRowNames(names);
  }

  private void refuseIfStrict(String vertex, String row) throws BadInputException {
    if (reading.options().strict()) {
      throw reading.error(
          "'%s' is twice in row %s, which --strict refuses"
              .formatted(vertex, TextScanner.quoted(row)));
    }
  }
}
