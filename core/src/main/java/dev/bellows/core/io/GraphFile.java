package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.question.Decimals;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A graph together with the way its file names the vertices and measures their weights. */
public final class GraphFile {
  private final Graph graph;
  private final @Nullable VertexIds ids;
  private final WeightScale scale;
  private final SelfLoops loops;
  private final String readAs;
  private final List<String> rowNames;
  private final @Nullable IntFunction<BigDecimal> exact;

  private GraphFile(
      Graph graph,
      @Nullable VertexIds ids,
      WeightScale scale,
      SelfLoops loops,
      String readAs,
      List<String> rowNames,
      @Nullable IntFunction<BigDecimal> exact) {
    this.exact = exact;
    this.rowNames = rowNames;
    this.readAs = readAs;
    this.loops = loops;
    this.graph = graph;
    this.ids = ids;
    this.scale = scale;
  }

  /** Returns {@code graph} with its vertices numbered from 1, as in a METIS file. */
  public static GraphFile of(Graph graph) {
    return new GraphFile(graph, null, WeightScale.ONE, SelfLoops.NONE, "", List.of(), null);
  }

  /**
   * Returns {@code graph} in the terms of its file.
   *
   * @param ids one for each vertex, or null if they are numbered from 1
   */
  public static GraphFile of(Graph graph, @Nullable VertexIds ids, WeightScale scale) {
    if (ids != null && ids.size() != graph.vertexCount()) {
      throw new IllegalArgumentException("there are " + ids.size() + " vertex ids for " + graph);
    }
    return new GraphFile(graph, ids, scale, SelfLoops.NONE, "", List.of(), null);
  }

  /** Returns the graph. */
  public Graph graph() {
    return graph;
  }

  /** Returns the file's ids, or nothing if it numbers the vertices from 1 without gaps. */
  public Optional<VertexIds> ids() {
    return Optional.ofNullable(ids);
  }

  /** Returns what the file calls {@code vertex}. */
  public String idOf(int vertex) {
    return ids == null ? Integer.toString(vertex + 1) : ids.get(vertex);
  }

  /** Returns the way from the graph's weights to the file's. */
  public WeightScale scale() {
    return scale;
  }

  /** Returns a copy with other edges between the same vertices, which keep their weights. */
  public GraphFile withGraph(Graph other) {
    if (other.vertexCount() != graph.vertexCount()) {
      throw new IllegalArgumentException(other + " cannot stand for " + graph);
    }
    return new GraphFile(other, ids, scale, loops, readAs, rowNames, exact);
  }

  /** Returns a copy whose file has these self-loops. */
  public GraphFile withSelfLoops(SelfLoops selfLoops) {
    return new GraphFile(graph, ids, scale, selfLoops, readAs, rowNames, exact);
  }

  /** Returns a copy with this {@link #readAs}. */
  public GraphFile withReadAs(String description) {
    return new GraphFile(graph, ids, scale, loops, description, rowNames, exact);
  }

  /** Returns a copy with these {@link #rowNames}. */
  public GraphFile withRowNames(List<String> names) {
    return new GraphFile(graph, ids, scale, loops, readAs, List.copyOf(names), exact);
  }

  /** Returns a copy with these {@link #exactWeights}. */
  public GraphFile withExactWeights(IntFunction<BigDecimal> weights) {
    return new GraphFile(graph, ids, scale, loops, readAs, rowNames, weights);
  }

  /**
   * Returns the file's own weight of each vertex, if the graph's had to be rounded. They are not
   * stored with a job or a kernel.
   */
  public Optional<IntFunction<BigDecimal>> exactWeights() {
    return Optional.ofNullable(exact);
  }

  /**
   * Returns what the file calls the first {@link Graph#cliques} of the graph. Any further ones
   * stand for its edges. They are for messages, and are not stored with a job or a kernel.
   */
  public List<String> rowNames() {
    return rowNames;
  }

  /**
   * Returns how the file was read, for people: its format and, of an edge list, the columns that
   * were taken for the ends and those left unused. Nothing if the graph comes from no file.
   */
  public Optional<String> readAs() {
    return Optional.of(readAs).filter(description -> !description.isEmpty());
  }

  /** Returns the self-loops of the file, which the graph does not have. */
  public SelfLoops selfLoops() {
    return loops;
  }

  /** Returns the weight of any set of vertices, in the file's units. */
  public BigDecimal weightOf(BitSet set) {
    BigDecimal scaled = scale.valueOf(graph.weightOf(set) + loops.withheldFrom(set));
    return exact == null ? scaled : Decimals.sum(set, exact);
  }

  /**
   * Returns the vertex cover that an independent set leaves.
   *
   * @throws BadInputException if it would miss a self-loop
   */
  public BitSet coverOutside(BitSet set) throws BadInputException {
    OptionalInt looped = loops.firstIn(set);
    if (looped.isPresent()) {
      throw new BadInputException(
          "the set holds vertex %s, which has a self-loop, so the other vertices are no cover; give --vertex-cover also to the command that reads the graph"
              .formatted(TextScanner.quoted(idOf(looped.getAsInt()))));
    }
    return graph.verticesOutside(set);
  }

  /** Returns the form of a solution that suits the file: its own ids if it has any. */
  public SolutionFormat solutionFormat() {
    return ids == null ? SolutionFormat.BITS : SolutionFormat.IDS;
  }
}
