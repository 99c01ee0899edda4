package dev.bellows.solvers.internal.reducing;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.search.CountedReducer;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.List;

/**
 * Makes a second view of the input, without the rules that add most edges. Fewer vertices are not
 * always easier: structions hide the cliques that bounds and walks live on. It has one slice.
 */
public final class LightReduction implements Engine {
  /** A light kernel with more vertices than this for each of the deep one's is given up. */
  public static final int LARGEST_RATIO = 6;

  private static final List<String> EDGE_ADDING_RULES =
      List.of("struction", "v-shape-min", "v-shape-mid");

  private static final double WORK_PER_EDGE = 1e-6;

  private static final double WORTH_CLIQUES = 0.7;

  private final Kernel deep;
  private final boolean certifies;
  private boolean done;

  public LightReduction(Kernel deep, boolean certifies) {
    this.deep = deep;
    this.certifies = certifies;
  }

  /** Returns whether the input is neither the kernel itself nor vastly larger. */
  public static boolean mayPay(Kernel deep) {
    return (differ(deep.original(), deep.graph()) || lostCliques(deep))
        && isNearItsInput(deep)
        && !Sizes.hasTooManyEdges(deep.original());
  }

  /** Returns whether the input has cliques that the kernel lacks. It is then not reduced at all. */
  public static boolean lostCliques(Kernel deep) {
    return deep.original().cliques().count() > 0 && deep.graph().cliques().count() == 0;
  }

  /** Returns whether the kernel is hardly smaller for having lost them, and so of no use. */
  public static boolean gainedLessThanCliques(Kernel deep) {
    return lostCliques(deep)
        && deep.graph().vertexCount() > WORTH_CLIQUES * deep.original().vertexCount();
  }

  public static boolean isNearItsInput(Kernel deep) {
    return deep.original().vertexCount() <= 4L * LARGEST_RATIO * deep.graph().vertexCount();
  }

  private static boolean differ(Graph one, Graph other) {
    return one.vertexCount() != other.vertexCount() || one.edgeCount() != other.edgeCount();
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    double work = lostCliques(deep) ? 0 : WORK_PER_EDGE * deep.original().edgeCount();
    return done || work > reach / 8 ? NEVER : work;
  }

  @Override
  public Report run(Slice slice) {
    ReducerOptions options = ReducerOptions.defaults().withMaxCycles(0).withProof(certifies);
    for (String rule : EDGE_ADDING_RULES) {
      options = options.withRule(rule, false);
    }
    Kernel light =
        lostCliques(deep)
            ? Kernel.unreduced(deep.original())
            : CountedReducer.reduce(deep.original(), options, slice.limit());
    done = true;
    Report.Offer offer = new Report.Offer(0, () -> new Report.Remainder(light));
    boolean useful =
        (differ(light.graph(), deep.graph()) || lostCliques(deep)) && !slice.limit().spent();
    return new Report(0, false, NEVER, NEVER, useful ? offer : null);
  }
}
