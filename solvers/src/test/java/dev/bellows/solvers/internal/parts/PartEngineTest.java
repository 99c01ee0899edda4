package dev.bellows.solvers.internal.parts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PartEngineTest {
  private static Engine engine(Incumbent incumbent, long seed) {
    return new PartEngine(
        incumbent, new SearchGraph(incumbent.graph()), new SplittableRandom(seed));
  }

  private static Incumbent solved(Graph graph) {
    Incumbent best = new Incumbent(graph, new BitSet());
    TestEngines.settle(
        TestEngines.exact(best, DenseSearch.all(new SearchGraph(graph))), best, 1, 0);
    return best;
  }

  private static Graph circulant(int n, int... steps) {
    Graph.Builder builder = Graph.builder();
    IntStream.range(0, n).forEach(v -> builder.addVertices(1));
    for (int step : steps) {
      IntStream.range(0, n).forEach(v -> builder.addEdge(v, (v + step) % n));
    }
    return builder.build();
  }

  /** Returns shuffled blocks with their best sets, and random edges that spare those sets. */
  private static Incumbent joined(Random random, Supplier<Graph> block, int count, double density) {
    List<Graph> blocks = Stream.generate(block).limit(count).toList();
    Graph apart = TestGraphs.union(blocks);
    int n = apart.vertexCount();
    List<Integer> names = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(names, random);
    long[] weights = new long[n];
    IntStream.range(0, n).forEach(v -> weights[names.get(v)] = apart.weight(v));
    Graph.Builder builder = Graph.builder().addVertices(weights);
    BitSet best = new BitSet();
    int first = 0;
    for (Graph one : blocks) {
      BitSet set = solved(one).vertices();
      for (int v = first; v < first + one.vertexCount(); v++) {
        best.set(names.get(v), set.get(v - first));
        for (int u = 0; u < v; u++) {
          boolean spared = best.get(names.get(u)) && best.get(names.get(v));
          if (u >= first ? apart.adjacent(u, v) : !spared && random.nextDouble() < density) {
            builder.addEdge(names.get(u), names.get(v));
          }
        }
      }
      first += one.vertexCount();
    }
    return new Incumbent(builder.build(), best);
  }

  /** Runs slices that pause at random steps, while the engine wants them. Returns their reports. */
  private static List<Report> run(Incumbent incumbent, int slices, long seed) {
    Engine engine = engine(incumbent, seed);
    Random random = new Random(seed);
    List<Report> reports = new ArrayList<>();
    while (reports.size() < slices
        && !incumbent.settled()
        && engine.leastSlice(incumbent, 10) < Engine.NEVER) {
      reports.add(TestEngines.runFor(engine, random.nextInt(200)));
    }
    return reports;
  }

  /** Returns the bound after so many steps, whether or not the graph has blocks. */
  private static long bound(Graph graph, BitSet known, int steps, long seed) {
    Partition partition =
        new Partition(graph, new BlockGrower(new SearchGraph(graph)), new SplittableRandom(seed));
    Budget budget = Budget.endless(() -> false);
    IntStream.range(0, steps).forEach(step -> partition.step(known, budget));
    return partition.bound();
  }

  @Test
  void theBoundIsTrueOnAnyWeightsWhereverItStops() {
    Random random = new Random(1);
    int exact = 0;
    for (int i = 0; i < 300; i++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(30));
      long optimum = TestGraphs.optimum(graph);
      long bound = bound(graph, new BitSet(), random.nextInt(200), i);
      assertThat(bound).isBetween(optimum, graph.totalWeight());
      exact += bound == optimum ? 1 : 0;
    }
    assertThat(exact).isGreaterThan(100);
  }

  @Test
  void theBoundOfManyPartsIsNeverBelowTheOptimumOfTheDenseSearch() {
    Random random = new Random(2);
    for (int i = 0; i < 20; i++) {
      Graph graph = TestGraphs.awkward(random, 65 + random.nextInt(10));
      Incumbent best = solved(graph);
      assertThat(bound(graph, i % 2 == 0 ? best.vertices() : new BitSet(), 500, i))
          .isBetween(best.weight(), graph.totalWeight() - 1);
    }
  }

  @Test
  void shuffledBlocksAreFoundWithOrWithoutTrianglesAndWeights() {
    Random random = new Random(3);
    for (int seed = 0; seed < 4; seed++) {
      for (Incumbent incumbent :
          List.of(
              joined(random, () -> circulant(17, 1, 2, 4, 8), 15, 0.02),
              joined(random, () -> circulant(13, 1, 5), 15, 0.01),
              joined(
                  random,
                  () -> TestGraphs.random(random, 25, 0.4, () -> random.nextLong(1, 1L << 54)),
                  10,
                  0.02))) {
        run(incumbent, 200, seed);
        assertThat(incumbent.bound()).isEqualTo(incumbent.weight());
      }
    }
  }

  @Test
  void aMeshIsRefusedBeforeAnyPartIsSolved() {
    Incumbent incumbent = new Incumbent(circulant(3000, 1, 100, 101), new BitSet());
    assertThat(run(incumbent, 10, 0)).containsExactly(new Report(0, false));
  }

  @Test
  void itForecastsAProofOnlyIfTheFirstPartsHaveLittleSlack() {
    Incumbent best = joined(new Random(4), () -> circulant(17, 1, 2, 4, 8), 40, 0.002);
    assertThat(TestEngines.runFor(engine(best, 0), 10).forecast()).isLessThan(1);
    Incumbent poor = new Incumbent(best.graph(), best.vertices().get(0, 100));
    assertThat(TestEngines.runFor(engine(poor, 0), 10).forecast()).isEqualTo(Engine.NEVER);
  }

  @Test
  void itGivesUpWhenRoundsGainNothing() {
    Incumbent incumbent = new Incumbent(circulant(17, 1, 2, 4, 8), new BitSet());
    assertThat(run(incumbent, 1000, 0)).hasSizeLessThan(1000);
    assertThat(incumbent.bound()).isEqualTo(3);
    assertThat(incumbent.prover()).isEqualTo(EngineName.PART_BOUND);
  }

  @Test
  void aHubIsAPartByItself() {
    Graph.Builder builder = Graph.builder().addVertices(7);
    IntStream.rangeClosed(1, 300).forEach(v -> builder.addVertices(1).addEdge(0, v));
    BitSet free = new BitSet();
    free.set(0, 301);
    BlockGrower grower = new BlockGrower(new SearchGraph(builder.build()));
    assertThat(grower.grow(0, free, TestEngines.AMPLE)).containsExactly(0);
    assertThat(grower.grow(5, free, TestEngines.AMPLE)).containsExactly(5);
  }

  @Test
  void countedSlicesRepeat() {
    Graph graph = joined(new Random(5), () -> circulant(13, 1, 5), 15, 0.01).graph();
    Supplier<Report> counted =
        () -> {
          Budget budget = Budget.endless(() -> false).counting(0.02);
          return engine(new Incumbent(graph, new BitSet()), 5).run(new Slice(budget, budget, 1, 1));
        };
    Report first = counted.get();
    assertThat(first.steps()).isPositive();
    assertThat(counted.get()).isEqualTo(first);
  }
}
