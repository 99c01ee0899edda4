package dev.bellows.solvers.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

class SweepEngineTest {
  private static final int AMPLE_MEMORY = 1 << 22;

  @Test
  void provesWhatBruteForceFindsAndIsTrueAtEveryPause() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(36));
      Incumbent incumbent = run(graph, AMPLE_MEMORY, TestGraphs.optimum(graph), random);
      assertThat(incumbent.optimal()).isTrue();
    }
  }

  @Test
  void agreesWithTheDenseSearchOnBoundariesOfSeveralWords() {
    Random random = new Random(2);
    for (int round = 0; round < 6; round++) {
      Graph graph = disks(random, 120 + 50 * round, 1, 0.2 + 0.04 * round, weights(random, round));
      Incumbent dense = new Incumbent(graph, new BitSet());
      TestEngines.settle(
          TestEngines.exact(dense, DenseSearch.all(new SearchGraph(graph))), dense, 1, round);
      assertThat(run(graph, AMPLE_MEMORY, dense.weight(), random).optimal()).isTrue();
    }
  }

  @Test
  void givesABoundWhenMemoryIsShort() {
    Random random = new Random(3);
    int open = 0;
    for (int round = 0; round < 60; round++) {
      Graph graph = disks(random, 150, 1, 0.17, weights(random, round));
      long optimum = optimum(graph);
      Incumbent incumbent = run(graph, random.nextInt(60), optimum, random);
      assertThat(incumbent.bound()).isLessThan(graph.totalWeight());
      open += incumbent.optimal() ? 0 : 1;
    }
    assertThat(open).isGreaterThan(30);
  }

  @Test
  void recoversTheSetOfALongStripFromFewTrails() {
    Random random = new Random(4);
    Graph graph = disks(random, 6000, 60, 0.22, weights(random, 1));
    Order order = OrderSearch.breadthFirst(new SearchGraph(graph), 256, TestEngines.AMPLE);
    Sweep sweep = new Sweep(order);
    long states = 0;
    while (!sweep.isDone()) {
      states += sweep.advance(1, TestEngines.AMPLE);
    }
    assertThat(graph.conflict(sweep.set())).isEmpty();
    assertThat(graph.weightOf(sweep.set())).isEqualTo(sweep.value());
    assertThat((long) sweep.trails()).isLessThan(states / 30);
  }

  @Test
  void threadsAndPausesChangeNeitherTheSetNorTheWork() {
    Graph graph = disks(new Random(5), 800, 1, 0.105, () -> 1);
    assertThat(outcome(graph, 3, 0.001)).isEqualTo(outcome(graph, 1, 10));
  }

  @Test
  void leavesAWideGraphAtOnce() {
    Graph graph = TestGraphs.random(new Random(6), 2000, 0.005, () -> 1);
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    Engine engine = engine(incumbent, AMPLE_MEMORY);
    Report report = TestEngines.runFor(engine, 0);
    assertThat(report.hopeful()).isFalse();
    assertThat(engine.leastSlice(incumbent, 10)).isEqualTo(Engine.NEVER);
  }

  private static List<Object> outcome(Graph graph, int threads, double turn) {
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    Engine engine = engine(incumbent, AMPLE_MEMORY);
    Budget budget = TestEngines.AMPLE.counting(100);
    while (engine.leastSlice(incumbent, 100) < Engine.NEVER) {
      engine.run(new Slice(budget.slice(turn), budget, threads, 100));
    }
    assertThat(incumbent.optimal()).isTrue();
    return List.of(incumbent.vertices(), budget.work());
  }

  private static Incumbent run(Graph graph, int memory, long optimum, Random random) {
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    Engine engine = engine(incumbent, memory);
    while (engine.leastSlice(incumbent, 10) < Engine.NEVER) {
      engine.run(TestEngines.slice(random.nextInt(20), 1 + random.nextInt(3)));
      TestEngines.assertTrue(incumbent, optimum);
    }
    return incumbent;
  }

  private static long optimum(Graph graph) {
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    TestEngines.settle(engine(incumbent, AMPLE_MEMORY), incumbent, 1, 0);
    return incumbent.weight();
  }

  private static Engine engine(Incumbent incumbent, int memory) {
    return new SweepEngine(
        incumbent, new SearchGraph(incumbent.graph()), new SplittableRandom(0), memory);
  }

  private static LongSupplier weights(Random random, int kind) {
    return switch (kind % 3) {
      case 0 -> () -> 1;
      case 1 -> () -> random.nextLong(100, 200);
      default -> () -> Long.MAX_VALUE / 500 - random.nextLong(3);
    };
  }

  /** Joins random points of a strip of width 1 that are closer than the radius. */
  private static Graph disks(
      Random random, int n, double length, double radius, LongSupplier weight) {
    double[] xs = random.doubles(n, 0, length).toArray();
    double[] ys = random.doubles(n).toArray();
    Graph.Builder builder = Graph.builder();
    for (int v = 0; v < n; v++) {
      builder.addVertices(weight.getAsLong());
      for (int u = 0; u < v; u++) {
        if (Math.abs(xs[u] - xs[v]) < radius && Math.hypot(xs[u] - xs[v], ys[u] - ys[v]) < radius) {
          builder.addEdge(u, v);
        }
      }
    }
    return builder.build();
  }
}
