package dev.bellows.messaging.internal.job;

import dev.bellows.checker.Certificate;
import dev.bellows.checker.Refusal;
import dev.bellows.core.Graph;
import dev.bellows.core.Question;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What the checker has accepted, in the units of a graph's file.
 *
 * @param units lead from the checker's whole numbers to the file's
 */
public record CheckedCertificate(Certificate proved, GraphFile file, Thresholds units) {
  /**
   * Hands a graph of any format to the checker.
   *
   * @throws Refusal with the step and the reason
   */
  public static CheckedCertificate of(GraphFile file, InputStream certificate) {
    Thresholds[] units = {Thresholds.of(file.scale())};
    Certificate proved =
        Certificate.check(
            // The decompressor looks for a further member only if it is told that there are bytes.
            new FilterInputStream(certificate) {
              @Override
              public int available() {
                return 1;
              }
            },
            file.graph().vertexCount(),
            claim -> {
              boolean clique = claim.problem().equals("clique");
              Graph graph = clique ? file.graph().expanded() : file.graph();
              // The checker restricts whole weights on edges by itself. A reduction is
              // unrestricted.
              if ((file.exactWeights().isEmpty() && graph.isExpanded())
                  || claim.problem().equals("reduction")) {
                return forChecker(graph);
              }
              Question question =
                  (clique ? Question.clique() : Question.independentSet())
                      .withIncluded(set(claim.included()))
                      .withExcluded(set(claim.excluded()));
              try {
                Restriction restriction = Restriction.of(file.withGraph(graph), question);
                units[0] = restriction.thresholds();
                return forChecker(restriction.graph());
              } catch (IllegalArgumentException e) {
                throw new Refusal(String.valueOf(e.getMessage()));
              }
            });
    if (set(proved.set()).intersects(file.selfLoops().keptOut())) {
      throw new Refusal(
          "step 0 (header): the set holds a vertex that a self-loop or a row keeps out");
    }
    return new CheckedCertificate(proved, file, units[0]);
  }

  /** Returns a copy of a graph, with its edges if they are stored and else with its rows. */
  public static dev.bellows.checker.Graph forChecker(Graph graph) {
    int n = graph.vertexCount();
    int[][] neighbors = new int[n][];
    int[][] rows = new int[graph.isExpanded() ? 0 : n][];
    Arrays.setAll(neighbors, v -> graph.isExpanded() ? graph.neighbors(v) : new int[0]);
    Arrays.setAll(rows, graph.cliques()::holding);
    return new dev.bellows.checker.Graph(
        IntStream.range(0, n).mapToLong(graph::weight).toArray(), neighbors, rows);
  }

  public static BitSet set(int[] vertices) {
    return IntStream.of(vertices).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  public BigDecimal weight() {
    return file.weightOf(set(proved.set()));
  }

  public BigDecimal upperBound() {
    return units.boundOf(proved.bound());
  }

  public boolean optimal() {
    // The checker has not seen the weights that a restriction has set aside.
    return weight().compareTo(upperBound()) == 0 && !units.scale().isRounded();
  }
}
