package dev.bellows.core.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.testing.RandomGraphs;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class IncrementalCriticalSetTest {
  private static final int STEPS = 120;

  @Property(tries = 500, seed = "3")
  void agreesWithAFullSolveAmongManyTies(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    assertAgreement(sparseGraph(random, random.nextInt(1, 4)), random);
  }

  @Property(tries = 500, seed = "4")
  void agreesWithAFullSolveOnVariedWeights(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    assertAgreement(sparseGraph(random, 200), random);
  }

  @Property(tries = 500, seed = "5")
  void agreesWithAFullSolveAtTheLimitOfTheWeights(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = sparseGraph(random, random.nextBoolean() ? 2 : 200);
    assertAgreement(RandomGraphs.nearOverflow(graph, random), random);
  }

  @Property(tries = 20, seed = "6")
  void solvesOnlyOnceWhileThereIsNothingToFind(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    WorkGraph graph = WorkGraphs.load(RandomGraphs.uniform(200, 0.15, 50, 100, seed));
    IncrementalCriticalSet finder = IncrementalCriticalSet.watching(graph, () -> false);

    for (int cycle = 0; cycle < 30; cycle++) {
      WorkGraph.Checkpoint start = graph.checkpoint();
      graph.removeVertex(anyVertex(graph, random));
      graph.addWeight(anyVertex(graph, random), random.nextInt(-20, 20));
      graph.addVertex(random.nextInt(1, 50), graph.neighbors(anyVertex(graph, random)), 10);
      assertThat(finder.find()).isEmpty();
      if (random.nextBoolean()) {
        graph.rollBack(start);
      }
      graph.commit();
      if (cycle % 4 == 0) {
        WorkGraphs.compact(graph);
      }
    }

    assertThat(finder.fullSolves()).isEqualTo(1);
  }

  @Test
  void findsTheSetAfterASearchThatWasGivenUp() {
    Graph.Builder triangle = Graph.builder().addVertices(2, 2, 2);
    WorkGraph graph = WorkGraphs.load(triangle.addEdge(0, 1).addEdge(1, 2).addEdge(0, 2).build());
    AtomicBoolean stopped = new AtomicBoolean();
    IncrementalCriticalSet finder = IncrementalCriticalSet.watching(graph, stopped::get);
    assertThat(finder.find()).isEmpty();

    graph.addWeight(1, 3);
    stopped.set(true);
    assertThat(finder.find()).isEmpty();

    stopped.set(false);
    assertThat(finder.find()).containsExactly(1);
  }

  /** Sparse enough that a single change often makes or spoils a critical set. */
  private static Graph sparseGraph(SplittableRandom random, long maxWeight) {
    int n = random.nextInt(8, 50);
    return RandomGraphs.uniform(n, random.nextDouble(3, 7) / n, 1, maxWeight, random.nextLong());
  }

  private static void assertAgreement(Graph input, SplittableRandom random) {
    WorkGraph graph = WorkGraphs.load(input);
    IncrementalCriticalSet finder = IncrementalCriticalSet.watching(graph, () -> false);
    Deque<WorkGraph.Checkpoint> open = new ArrayDeque<>();
    for (int step = 0; step < STEPS; step++) {
      int move = random.nextInt(12);
      if (move < 2) {
        open.push(graph.checkpoint());
      } else if (move < 4 && !open.isEmpty()) {
        graph.rollBack(open.pop());
      } else if (move == 4) {
        open.clear();
        graph.commit();
        WorkGraphs.compact(graph);
      } else {
        change(graph, random);
      }
      if (random.nextInt(3) == 0) {
        int[] critical = finder.find();
        assertThat(critical).isEqualTo(CriticalSetFinder.find(graph, () -> false));
        // The set is sometimes left, and must then be found again.
        if (random.nextInt(4) > 0) {
          IntStream.of(critical).forEach(graph::removeClosedNeighborhood);
        }
      }
    }
  }

  private static void change(WorkGraph graph, SplittableRandom random) {
    if (graph.vertexCount() == 0) {
      graph.addVertex(1);
      return;
    }
    int u = anyVertex(graph, random);
    int v = anyVertex(graph, random);
    // Weights that the graph already has make ties likely.
    long weight = Math.min(graph.weight(u), graph.weightHeadroom());
    switch (random.nextInt(7)) {
      case 0 -> graph.removeVertex(v);
      case 1 -> graph.addWeight(v, weight);
      case 2 -> graph.addWeight(v, random.nextBoolean() ? -1 : -weight);
      case 3 -> {
        if (graph.degree(v) > 0) {
          graph.removeEdge(v, graph.neighbor(v, random.nextInt(graph.degree(v))));
        }
      }
      case 4 -> {
        if (u != v) {
          graph.addEdge(u, v);
        }
      }
      default -> {
        if (weight > 0) {
          IntStream some = IntStream.generate(() -> anyVertex(graph, random)).limit(5);
          graph.addVertex(weight, some.distinct().toArray());
        }
      }
    }
  }

  private static int anyVertex(WorkGraph graph, SplittableRandom random) {
    return WorkGraphs.livingVertices(graph)[random.nextInt(graph.vertexCount())];
  }
}
