package dev.bellows.solvers.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.branching.BranchingSearch;
import dev.bellows.solvers.internal.branching.Separator;
import dev.bellows.solvers.internal.dense.BitGraph;
import dev.bellows.solvers.internal.dense.DenseCheck;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.Components;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.SharedTree;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way to search, alone and from the empty set, so that it must find the optimum itself. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExactSearchesTest {
  private record Way(String name, BiFunction<Graph, Boolean, Search> search) {
    @Override
    public String toString() {
      return name;
    }

    Engine engine(Incumbent incumbent, boolean checked) {
      return TestEngines.exact(incumbent, List.of(search.apply(incumbent.graph(), checked)));
    }
  }

  static List<Way> ways() {
    List<Way> ways = new ArrayList<>();
    for (Tactic tactic : Tactic.ALL) {
      ways.add(new Way(tactic.toString(), (graph, checked) -> dense(graph, tactic, checked)));
    }
    for (boolean cycles : List.of(false, true)) {
      for (long denseWork : List.of(0L, 3000L)) {
        ways.add(
            new Way(
                "branch-and-reduce, cycles " + cycles + ", dense work " + denseWork,
                (graph, checked) -> new BranchingSearch(graph, cycles, denseWork, checked)));
      }
    }
    return ways;
  }

  private static Search dense(Graph graph, Tactic tactic, boolean checked) {
    SearchGraph arrays = new SearchGraph(graph);
    BitGraph matrix = tactic.order().matrix(arrays, TestEngines.AMPLE);
    return new DenseSearch(budget -> matrix, tactic, checked ? new DenseCheck(arrays) : null);
  }

  private static long optimum(Way way, Graph graph, int threads, boolean checked, long seed) {
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    TestEngines.settle(way.engine(incumbent, checked), incumbent, threads, seed);
    TestEngines.assertTrue(incumbent, incumbent.bound());
    assertThat(incumbent.optimal()).isTrue();
    return incumbent.weight();
  }

  @ParameterizedTest
  @MethodSource("ways")
  void agreesWithBruteForceOnAnyNumberOfThreads(Way way) {
    Random random = new Random(1);
    for (int i = 0; i < Integer.getInteger("exact.rounds", 300); i++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(42));
      assertThat(optimum(way, graph, 1 + i % 3, true, i)).isEqualTo(TestGraphs.optimum(graph));
    }
  }

  @ParameterizedTest
  @MethodSource("ways")
  void aStopAtAnyNodeLeavesATrueBoundAndASearchThatCanGoOn(Way way) {
    Random random = new Random(2);
    int unfinished = 0;
    for (int i = 0; i < 200; i++) {
      Graph graph = TestGraphs.awkward(random, 40);
      long optimum = TestGraphs.optimum(graph);
      Incumbent incumbent = new Incumbent(graph, new BitSet());
      Engine engine = way.engine(incumbent, true);
      AtomicInteger polls = new AtomicInteger(random.nextInt(40));
      Budget stop = Budget.endless(() -> polls.decrementAndGet() < 0);
      engine.run(new Slice(stop, stop, 1, 10));
      TestEngines.assertTrue(incumbent, optimum);
      unfinished += incumbent.optimal() ? 0 : 1;
      TestEngines.settle(engine, incumbent, 1, i);
      assertThat(incumbent.weight()).isEqualTo(incumbent.bound()).isEqualTo(optimum);
    }
    assertThat(unfinished).isGreaterThan(10);
  }

  /** Each subtree gives away work at every chance, and all are then explored in random turns. */
  @ParameterizedTest
  @MethodSource("ways")
  void donatedSubtreesLeaveNothingOut(Way way) {
    Random random = new Random(3);
    List<Subtree> open = new ArrayList<>();
    int donations = 0;
    for (int i = 0; i < 100; i++) {
      Graph graph = TestGraphs.random(random, 48, 0.25, () -> 1 + random.nextInt(30));
      Incumbent incumbent = new Incumbent(graph, new BitSet());
      open.add(way.search().apply(graph, true).plant(0, TestEngines.AMPLE));
      while (!open.isEmpty()) {
        Subtree subtree = open.remove(random.nextInt(open.size()));
        Budget turn = Budget.endless(() -> random.nextInt(4) == 0);
        if (!subtree.explore(Goal.of(incumbent, 0), turn, () -> false)) {
          open.add(subtree);
          Subtree other = subtree.split();
          if (other != null) {
            donations++;
            open.add(other);
          }
        }
      }
      assertThat(incumbent.weight()).isEqualTo(TestGraphs.optimum(graph));
    }
    assertThat(donations).isGreaterThan(20);
  }

  @Test
  void allWaysAgreeOnGraphsTooLargeForBruteForce() {
    Random random = new Random(4);
    for (int i = 0; i < 12; i++) {
      long most = List.of(2L, 200L, 1L << 54).get(i % 3);
      LongSupplier weight = () -> random.nextLong(1, most);
      Graph graph =
          i % 2 == 0
              ? TestGraphs.random(random, 140 + 8 * i, 0.8, weight)
              : TestGraphs.random(random, 90, 0.08, weight);
      long seed = i;
      assertThat(ways().stream().map(way -> optimum(way, graph, 2, false, seed)).distinct())
          .hasSize(1);
    }
  }

  @Test
  void theWidePrunerAndRenumberingPassTheAssertionMode() {
    Random random = new Random(5);
    Graph graph = TestGraphs.random(random, 260, 0.7, () -> random.nextLong(1, 50));
    assertThat(
            ways().subList(0, Tactic.ALL.size()).stream()
                .map(way -> optimum(way, graph, 1, true, 0))
                .distinct())
        .hasSize(1);
  }

  @Test
  void theAssertionModeSeesAWrongMatrix() {
    Graph graph = TestGraphs.random(new Random(6), 30, 0.3, () -> 5);
    SearchGraph arrays = new SearchGraph(graph);
    BitGraph matrix = BitGraph.of(arrays, IntStream.range(0, 30).toArray());
    Arrays.fill(matrix.rows, 0);
    Goal goal = Goal.of(new Incumbent(graph, new BitSet()), 0);
    SharedTree tree =
        new SharedTree(
            new DenseSearch(budget -> matrix, Tactic.THOROUGH, new DenseCheck(arrays)), goal);
    assertThatThrownBy(() -> tree.explore(TestEngines.slice(Integer.MAX_VALUE, 1), Long.MAX_VALUE))
        .isInstanceOf(AssertionError.class);
    assertThat(tree.exhausted()).isFalse();
  }

  @Test
  void branchingOnSidesAndSeparatorsAgreesWithTheDenseSearch() {
    Random random = new Random(7);
    List<Way> ways = ways();
    for (int i = 0; i < 12; i++) {
      Graph graph = chain(random, 3, 30, i % 2 == 0 ? 2 : 100);
      long optimum = optimum(ways.get(1), graph, 1, false, i);
      for (Way way : ways.subList(Tactic.ALL.size(), ways.size())) {
        assertThat(optimum(way, graph, 2, true, i)).isEqualTo(optimum);
      }
    }
  }

  @Test
  void aSeparatorSplitsAChainOfBlocks() {
    Graph graph = chain(new Random(8), 4, 30, 2);
    BitSet separator = new BitSet();
    Arrays.stream(Separator.find(new SearchGraph(graph), 3)).forEach(separator::set);
    assertThat(separator.cardinality()).isBetween(1, 3);
    assertThat(Components.apart(InducedGraph.of(graph, graph.verticesOutside(separator)).graph()))
        .hasSizeGreaterThan(1);
  }

  /** Returns random blocks, each tied to the next by three edges. */
  private static Graph chain(Random random, int blocks, int size, long most) {
    Graph.Builder builder = Graph.builder();
    for (int v = 0; v < blocks * size; v++) {
      builder.addVertices(random.nextLong(1, most));
      for (int u = v - v % size; u < v; u++) {
        if (random.nextDouble() < 0.3) {
          builder.addEdge(u, v);
        }
      }
      if (v >= size && v % size < 3) {
        builder.addEdge(v - size / 2, v);
      }
    }
    return builder.build();
  }

  @Test
  void aSearchThatCannotFinishStillTightensTheBound() {
    Random random = new Random(9);
    Graph graph = TestGraphs.random(random, 700, 0.3, () -> random.nextLong(1, 200));
    Incumbent incumbent = new Incumbent(graph, Greedy.independentSet(graph));
    long cover = CliqueCoverBound.of(graph, TestEngines.AMPLE);
    incumbent.tighten(cover, EngineName.CLIQUE_BOUND);
    Engine dense = TestEngines.exact(incumbent, DenseSearch.all(new SearchGraph(graph)));
    for (int i = 0; i < 400 && incumbent.bound() > 0.8 * cover; i++) {
      TestEngines.runFor(dense, 100);
    }
    assertThat(incumbent.bound()).isBetween(incumbent.weight() + 1, (long) (0.8 * cover));
    assertThat(incumbent.prover()).isEqualTo(EngineName.DENSE);
  }
}
