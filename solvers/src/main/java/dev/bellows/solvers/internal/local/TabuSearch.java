package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.local.TabuWalk.Style;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The engine of the {@link TabuWalk}s. One of each style takes turns, as none suits all graphs. */
public final class TabuSearch implements Engine {
  /**
   * A walk is judged by its whole set. A larger one is never at its best in all places at once, and
   * is left to the searches that piece regions together.
   */
  private static final int MOST_IN_SET = 512;

  private static final int WORK_PER_TURN = 1 << 16;

  /** A walk that lags gets one of so many of its turns. */
  private static final int LAGGING = 8;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private final List<TabuWalk> walks = new ArrayList<>();
  private long judgedWeight = -1;
  private boolean suits = true;
  private long turns;

  public TabuSearch(Incumbent incumbent, SearchGraph graph, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.random = random;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    if (suits && judgedWeight != known.weight()) {
      judgedWeight = known.weight();
      suits =
          graph.vertexCount <= Moves.MOST_VERTICES && known.vertices().cardinality() <= MOST_IN_SET;
    }
    return suits ? 0 : NEVER;
  }

  @Override
  public Report run(Slice slice) {
    if (walks.isEmpty()) {
      int[] weights = Annealer.scaledWeights(graph);
      for (Style style : Style.values()) {
        walks.add(new TabuWalk(incumbent, graph, weights, style));
      }
      slice.turn().charge(2 * graph.size());
    }
    long steps = 0;
    do {
      TabuWalk walk = next();
      long work = 0;
      for (; work < WORK_PER_TURN; steps++) {
        work += walk.step(random);
      }
      slice.turn().charge(work);
    } while (!slice.turn().spent() && !incumbent.settled());
    return new Report(steps, false);
  }

  private TabuWalk next() {
    TabuWalk walk = walks.get((int) (turns++ % walks.size()));
    return walk.lags() && random.nextInt(LAGGING) != 0 ? next() : walk;
  }
}
