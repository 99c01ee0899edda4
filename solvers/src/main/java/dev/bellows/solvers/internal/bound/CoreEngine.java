package dev.bellows.solvers.internal.bound;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Prices;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Offers cores of a graph that has too many edges: the best set, and the vertices that the
 * relaxation likes best. A set with any other vertex is bounded by that vertex's reduced cost. Each
 * core is larger than the last, and gets as much work as all before it unless it is solved sooner.
 */
public final class CoreEngine implements Engine {
  private static final int FIRST_SIZE_PER_MEMBER = 8;
  private static final double GROWTH = 1.4;
  private static final double LEAST_TRIAL = 1;
  private static final long WORK_PER_VERTEX = 150;

  private final Incumbent incumbent;
  private final BooleanSupplier solved;
  private final SplittableRandom random;
  private double size;
  private double firstReach;
  private double dueAt = NEVER;

  /**
   * @param solved whether the last core needs no more work
   */
  public CoreEngine(Incumbent incumbent, BooleanSupplier solved, SplittableRandom random) {
    this.incumbent = incumbent;
    this.solved = solved;
    this.random = random;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    return known.prices().isPresent() && (reach <= dueAt || solved.getAsBoolean()) ? 0 : NEVER;
  }

  @Override
  public Report run(Slice slice) {
    Graph graph = incumbent.graph();
    Prices prices = incumbent.prices().orElseThrow();
    BitSet members = incumbent.vertices();
    size = Math.max(GROWTH * size, FIRST_SIZE_PER_MEMBER * (1.0 + members.cardinality()));
    int[] order = byMerit(prices);
    InducedGraph core;
    while (true) {
      size = Math.min(size, order.length);
      BitSet chosen = (BitSet) members.clone();
      IntStream.of(order).limit((long) size).forEach(chosen::set);
      core = InducedGraph.keepingCliques(graph, chosen);
      slice.limit().charge(WORK_PER_VERTEX * (order.length + Edges.stored(core.graph()) / 8));
      if (!Sizes.hasTooManyEdges(core.graph())) {
        members = chosen;
        break;
      }
      size /= GROWTH;
    }
    long leftOut =
        graph.verticesOutside(members).stream().mapToLong(v -> prices.boundWith[v]).max().orElse(0);
    firstReach = Math.max(firstReach, slice.reach());
    double trial = Math.max(LEAST_TRIAL, firstReach - slice.reach());
    // A core that would get less than its predecessor is not worth the change.
    dueAt = slice.reach() > 2 * trial ? slice.reach() - trial : 0;
    Report.Remainder remainder =
        new Report.Remainder(Kernel.unreduced(core.graph()), core, Math.max(leftOut, 0));
    return new Report(0, true, NEVER, NEVER, new Report.Offer(0, () -> remainder));
  }

  /** Chance varies the cores once they can grow no more. */
  private int[] byMerit(Prices prices) {
    double[] cost = new double[prices.merit.length];
    for (int v = 0; v < cost.length; v++) {
      cost[v] = -prices.merit[v] * random.nextDouble(0.8, 1.2);
    }
    int[] order = IntStream.range(0, cost.length).toArray();
    DoubleArrays.radixSortIndirect(order, cost, true);
    return order;
  }
}
