package dev.bellows.solvers.internal.sat;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.bound.PartitionSearch;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SatEngineTest {
  private static Incumbent partitioned(Graph graph) {
    PartitionSearch search =
        new PartitionSearch(new SearchGraph(graph), new SplittableRandom(0), TestEngines.AMPLE);
    IntStream.range(0, 50).forEach(deal -> search.step(TestEngines.AMPLE));
    CliquePartition partition = search.best();
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    incumbent.offer(partition);
    incumbent.tighten(partition.bound(), EngineName.CLIQUE_BOUND);
    return incumbent;
  }

  private static Engine engine(Incumbent incumbent) {
    return new SatEngine(incumbent, new SearchGraph(incumbent.graph()), new SplittableRandom(0));
  }

  /** Stops it at random steps, each of which must leave a true set and bound. */
  private static Incumbent run(
      Graph graph, long optimum, int slices, int mostClauses, Random random) {
    Incumbent incumbent = partitioned(graph);
    Engine engine =
        new SatEngine(incumbent, new SearchGraph(graph), new SplittableRandom(0), mostClauses);
    for (int slice = 0; slice < slices && !incumbent.settled(); slice++) {
      TestEngines.runFor(engine, random.nextInt(8));
      TestEngines.assertTrue(incumbent, optimum);
    }
    return incumbent;
  }

  private static void assertProves(Graph graph, long optimum, Random random) {
    assertThat(run(graph, optimum, 10_000, Integer.MAX_VALUE, random).optimal()).isTrue();
  }

  /**
   * Returns a random formula of three literals a clause as a graph: an edge for each variable and a
   * triangle for each clause. If it is planted, the literals of even number satisfy it.
   */
  private static Graph formula(Random random, int variables, int clauses, boolean planted) {
    Graph.Builder builder = Graph.builder();
    IntStream.range(0, 2 * variables + 3 * clauses).forEach(v -> builder.addVertices(1));
    IntStream.range(0, variables).forEach(x -> builder.addEdge(2 * x, 2 * x + 1));
    for (int clause = 0; clause < clauses; clause++) {
      int first = 2 * variables + 3 * clause;
      int[] literals;
      do {
        literals = random.ints(3, 0, 2 * variables).toArray();
      } while (planted && (literals[0] & literals[1] & literals[2] & 1) == 1);
      for (int i = 0; i < 3; i++) {
        builder.addEdge(first + i, first + (i + 1) % 3);
        builder.addEdge(first + i, literals[i] ^ 1);
      }
    }
    return builder.build();
  }

  @Test
  void itIsTrueOnAnyWeightsAndUnderAnyMemoryLimit() {
    Random random = new Random(0);
    for (int i = 0; i < 1000; i++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(26));
      run(graph, TestGraphs.optimum(graph), 12, random.nextInt(400), random);
    }
  }

  @Test
  void itAgreesWithBruteForceOnSmallWeights() {
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      int most = 1 + random.nextInt(5);
      long unit = i % 2 == 0 ? 1 : Long.MAX_VALUE / 150;
      Graph graph =
          TestGraphs.random(
              random,
              1 + random.nextInt(30),
              random.nextDouble(0.1, 0.6),
              () -> unit * (1 + random.nextInt(most)));
      assertProves(graph, TestGraphs.optimum(graph), random);
    }
  }

  @Test
  void itAgreesWithTheDenseSearchWhereItMustLearnAndForget() {
    Random random = new Random(2);
    for (int i = 0; i < 12; i++) {
      int most = 1 + i % 3;
      Graph graph =
          TestGraphs.random(
              random, 75, random.nextDouble(0.05, 0.2), () -> 1 + random.nextInt(most));
      Incumbent dense = new Incumbent(graph, new BitSet());
      TestEngines.settle(
          TestEngines.exact(dense, DenseSearch.all(new SearchGraph(graph))), dense, 1, i);
      assertProves(graph, dense.weight(), random);
    }
  }

  @Test
  void itFindsTheSetOfASatisfiableFormula() {
    Random random = new Random(3);
    for (int i = 0; i < 10; i++) {
      assertProves(formula(random, 200, 880, true), 200 + 880, random);
    }
  }

  @Test
  void aRefutationLowersTheBoundAndRepeats() {
    Graph graph = formula(new Random(4), 170, 850, false);
    List<Long> first = refute(graph);
    assertThat(first.get(0)).isEqualTo(170 + 850 - 1);
    assertThat(refute(graph)).isEqualTo(first);
  }

  /** Returns the bound, the conflicts and the work. */
  private static List<Long> refute(Graph graph) {
    Incumbent incumbent = partitioned(graph);
    Budget budget = TestEngines.AMPLE.counting(5).until(() -> incumbent.prover() == EngineName.SAT);
    long conflicts = engine(incumbent).run(new Slice(budget, budget, 1, 5)).steps();
    return List.of(incumbent.bound(), conflicts, budget.work());
  }

  @Test
  void itWaitsForAPartitionThatIsNearlyTight() {
    Graph graph = formula(new Random(5), 50, 200, true);
    Incumbent bare = new Incumbent(graph, new BitSet());
    assertThat(engine(bare).leastSlice(bare, 10)).isEqualTo(Engine.NEVER);
    Incumbent incumbent = partitioned(graph);
    incumbent.raiseFloor(200);
    assertThat(engine(incumbent).leastSlice(incumbent, 10)).isEqualTo(Engine.NEVER);
    incumbent.raiseFloor(245);
    assertThat(engine(incumbent).leastSlice(incumbent, 10)).isLessThan(1);
  }
}
