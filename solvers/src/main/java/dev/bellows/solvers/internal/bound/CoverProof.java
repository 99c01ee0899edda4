package dev.bellows.solvers.internal.bound;

import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Proof;
import java.util.stream.IntStream;

/** A certificate's step that charges rows. */
public final class CoverProof {
  private static final int CLIQUE = 0;
  private static final int WALK = 1;
  private static final int SIZED = 2;

  private final SearchGraph graph;
  private final Steps rows = new Steps();

  /**
   * @param bits the binary places of the charges
   */
  public CoverProof(SearchGraph graph, int bits) {
    this.graph = graph;
    rows.number(Steps.COVER).number(bits);
  }

  void add(Rows all, int row, long charge) {
    int from = all.starts[row];
    int length = all.length(row);
    boolean ones = IntStream.range(from, from + length).allMatch(i -> all.sizes[i] == 1);
    rows.number(charge).vertices(all.members, from, from + length);
    if (ones && all.capacities[row] == 1) {
      rows.number(CLIQUE);
    } else if (ones
        && all.capacities[row] == length / 2
        && IntStream.range(0, length)
            .allMatch(
                i -> graph.adjacent(all.members[from + i], all.members[from + (i + 1) % length]))) {
      rows.number(WALK);
    } else {
      rows.number(SIZED);
      IntStream.range(from, from + length).forEach(i -> rows.number(all.sizes[i]));
    }
  }

  /** Adds a few vertices that the checker solves by itself. It needs charges without places. */
  public void addPart(int[] members) {
    rows.number(1).vertices(members).number(SIZED);
    IntStream.of(members).forEach(v -> rows.number(graph.weights[v]));
  }

  /** Returns the proof that the rows so far give that bound. */
  public Proof bounding(long bound) {
    return removing(IntStream.range(0, graph.vertexCount).toArray(), bound);
  }

  /** Returns the step which removes some vertices, whose sets the rows bound so. */
  Proof removing(int[] vertices, long bound) {
    return out ->
        out.offer(new Steps().append(rows.view()).number(0).vertices(vertices))
            ? bound
            : Long.MAX_VALUE;
  }
}
