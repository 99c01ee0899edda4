package dev.bellows.solvers.internal.simplex;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class SimplexTreeTest {
  private static Budget endless() {
    return Budget.endless(() -> false);
  }

  @Test
  void findsTheOptimumHoweverItIsStoppedSplitAndShortOfMemory() {
    Random random = new Random(1);
    List<LongSupplier> weights =
        List.of(
            () -> 1 + random.nextInt(1000),
            () -> 1,
            () -> (1L << 56) + random.nextInt(3),
            () -> 1 + (random.nextLong() >>> (20 + random.nextInt(44))));
    for (int round = 0; round < 600; round++) {
      Graph graph =
          TestGraphs.auction(random, 30, 4 + random.nextInt(12), 4, weights.get(round % 4));
      long optimum = TestGraphs.optimum(graph);
      Incumbent best = new Incumbent(graph, new BitSet());
      // A target just below the optimum leaves no room for a bound that is too low.
      Goal goal = Goal.of(best, random.nextBoolean() ? optimum - 1 : 0);
      Columns columns = new Columns(new SearchGraph(graph));
      List<Subtree> open = new ArrayList<>();
      open.add(new SimplexTree(columns, LpNode.root(columns), 1 + random.nextInt(8)));
      while (!open.isEmpty()) {
        Subtree tree = open.get(random.nextInt(open.size()));
        if (tree.explore(goal, endless().counting(1e-5 * random.nextDouble()), () -> false)) {
          open.remove(tree);
        } else if (random.nextBoolean()) {
          Subtree other = tree.split();
          open.addAll(other == null ? List.of() : List.of(other));
        }
      }
      assertThat(best.weight()).as("round %d", round).isEqualTo(optimum);
    }
  }

  @Test
  void itsTreeIsSmallAndItsSamplesTellHowSmall() {
    Random random = new Random(2);
    Graph any = TestGraphs.auction(random, 1000, 60, 9, () -> 1 + random.nextInt(1000));
    Graph graph =
        any.induced(
            IntStream.range(0, 1000).filter(v -> any.cliques().holding(v).length > 3).toArray());
    SimplexSearch search = new SimplexSearch(new SearchGraph(graph));
    Incumbent best = new Incumbent(graph, new BitSet());
    Subtree first = search.plant(0, endless());
    Budget proof = endless();

    assertThat(first.explore(Goal.of(best, 0), endless().counting(2), () -> false)).isTrue();
    assertThat(search.plant(best.weight(), proof).explore(Goal.of(best, 0), proof, () -> false))
        .isTrue();
    SplittableRandom dice = new SplittableRandom(1);
    double estimate =
        DoubleStream.generate(() -> search.estimate(best.weight(), 1e12, dice, endless()))
            .limit(50)
            .average()
            .orElseThrow();

    assertThat(estimate / proof.work()).isBetween(0.3, 3.0);
  }
}
