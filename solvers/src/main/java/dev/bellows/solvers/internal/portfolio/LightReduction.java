package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Slice;
import java.util.List;
import java.util.function.Consumer;

/**
 * Makes a second view of the input, without the rules that add most edges. Fewer vertices are not
 * always easier: structions hide the cliques that bounds and walks live on. It has one slice.
 */
final class LightReduction implements Engine {
  /** A light kernel with more vertices than this for each of the deep one's is given up. */
  static final int LARGEST_RATIO = 6;

  private static final List<String> EDGE_ADDING_RULES =
      List.of("struction", "v-shape-min", "v-shape-mid");

  private static final double SECONDS_PER_EDGE = 1e-6;

  private final Kernel deep;
  private final Consumer<Kernel> onLight;
  private volatile boolean done;

  LightReduction(Kernel deep, Consumer<Kernel> onLight) {
    this.deep = deep;
    this.onLight = onLight;
  }

  /** Returns whether the input is neither the kernel itself nor vastly larger. */
  static boolean mayPay(Kernel deep) {
    return differ(deep.original(), deep.graph()) && isNearItsInput(deep);
  }

  static boolean isNearItsInput(Kernel deep) {
    return deep.original().vertexCount() <= 4L * LARGEST_RATIO * deep.graph().vertexCount();
  }

  private static boolean differ(Graph one, Graph other) {
    return one.vertexCount() != other.vertexCount() || one.edgeCount() != other.edgeCount();
  }

  @Override
  public EngineName name() {
    return EngineName.REDUCER;
  }

  @Override
  public double share(double reach) {
    return done || leastSlice() > reach / 8 ? 0 : 1;
  }

  @Override
  public double leastSlice() {
    return SECONDS_PER_EDGE * deep.original().edgeCount();
  }

  @Override
  public long run(Slice slice) {
    ReducerOptions options = ReducerOptions.defaults().withMaxCycles(0).withThreads(1);
    for (String rule : EDGE_ADDING_RULES) {
      options = options.withRule(rule, false);
    }
    Kernel light =
        Reducer.reduce(deep.original(), options, progress -> {}, slice.limit()::spent).kernel();
    done = true;
    if (differ(light.graph(), deep.graph()) && !slice.limit().spent()) {
      onLight.accept(light);
    }
    return 0;
  }
}
