package dev.bellows.core.internal.question;

import dev.bellows.core.Graph;
import dev.bellows.core.Question;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The graph on which a {@link Question} is solved. It has the caller's vertices and edges, and the
 * weight 0 at each vertex that no answer can hold. So an included vertex of positive weight is in
 * every maximal set, and only weights that can matter decide whether any must be rounded.
 *
 * @param included those that a set of the graph lacks must be added to it
 */
public record Restriction(Graph graph, BitSet included, Thresholds thresholds) {
  /**
   * Restricts a graph with the weights of its file.
   *
   * @throws IllegalArgumentException if no set can meet the inclusions and exclusions
   */
  public static Restriction of(GraphFile file, Question question) {
    return of(file, file.exactWeights().orElse(null), file::idOf, question);
  }

  /**
   * Restricts a graph with other weights, if they are given.
   *
   * @param names what messages call a vertex
   */
  public static Restriction of(
      GraphFile file,
      @Nullable IntFunction<BigDecimal> weights,
      IntFunction<String> names,
      Question question) {
    Graph graph = file.graph();
    BitSet included = question.included();
    BitSet out = barred(file, question, names);
    if (weights != null) {
      Restriction keeping = scaled(graph, weights, out, question);
      if (included.isEmpty() || !keeping.thresholds.scale().isRounded()) {
        return keeping;
      }
      // Their weights cannot matter either, and may be what needs the rounding.
      out.or(included);
      return scaled(graph, weights, out, question);
    }
    WeightScale scale = file.scale();
    long forced = included.stream().mapToLong(v -> Math.min(graph.weight(v), 0)).sum();
    included.stream().filter(v -> graph.weight(v) < 0).forEach(out::set);
    Graph restricted =
        out.isEmpty()
            ? graph
            : graph.withWeights(
                IntStream.range(0, graph.vertexCount())
                    .mapToLong(v -> out.get(v) ? 0 : graph.weight(v))
                    .toArray());
    return new Restriction(
        restricted, included, new Thresholds(question, scale, scale.valueOf(forced)));
  }

  private static Restriction scaled(
      Graph graph, IntFunction<BigDecimal> weights, BitSet out, Question question) {
    BitSet included = question.included();
    WeightColumn column = new WeightColumn();
    BigDecimal constant = BigDecimal.ZERO;
    for (int v = 0; v < graph.vertexCount(); v++) {
      BigDecimal weight = weights.apply(v);
      if (weight.signum() > 0 && !out.get(v)) {
        column.add(weight);
      } else {
        column.add(0);
        constant = included.get(v) ? constant.add(weight) : constant;
      }
    }
    WeightColumn.Scaled scaled = column.nearest();
    return new Restriction(
        graph.withWeights(scaled.weights()),
        included,
        new Thresholds(question, scaled.scale(), constant));
  }

  /** Returns the vertices that are excluded, by name or by one that is included. */
  private static BitSet barred(GraphFile file, Question question, IntFunction<String> names) {
    Graph graph = file.graph();
    BitSet included = question.included();
    BitSet out = question.excluded();
    int last = Math.max(included.length(), out.length()) - 1;
    if (last >= graph.vertexCount()) {
      throw new IllegalArgumentException("the question names vertex " + last + ", beyond " + graph);
    }
    BitSet looped = file.selfLoops().keptOut();
    for (int v = included.nextSetBit(0); v >= 0; v = included.nextSetBit(v + 1)) {
      if (out.get(v) || looped.get(v)) {
        throw new IllegalArgumentException(
            "vertex %s is included, but %s"
                .formatted(
                    names.apply(v),
                    out.get(v)
                        ? "also excluded"
                        : "a self-loop or a row keeps it out of every set"));
      }
    }
    out.or(looped);
    if (included.isEmpty()) {
      return out;
    }
    boolean clique = question.isClique();
    (clique ? graph.missingEdge(included) : graph.conflict(included))
        .ifPresent(
            edge -> {
              throw new IllegalArgumentException(
                  "vertices %s and %s are both included, but %s edge joins them"
                      .formatted(
                          names.apply(edge.u()), names.apply(edge.v()), clique ? "no" : "an"));
            });
    for (int v = included.nextSetBit(0); v >= 0; v = included.nextSetBit(v + 1)) {
      BitSet beside = new BitSet();
      IntStream.of(graph.neighbors(v)).forEach((clique ? beside : out)::set);
      if (clique) {
        beside.set(v);
        out.or(graph.verticesOutside(beside));
      }
    }
    return out;
  }

  /** Returns a set of the graph as an answer to the question. */
  public BitSet complete(BitSet set) {
    BitSet whole = (BitSet) set.clone();
    whole.or(included);
    return whole;
  }
}
