package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What every solver must do, checked against brute force. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class SolverContract {
  static final SolverOptions ENDLESS =
      SolverOptions.defaults().withTimeLimit(Duration.ofDays(1_000_000)).withThreads(2);

  /** No solver proves this one in the time of a test. */
  static final Graph HARD = TestGraphs.random(new Random(3), 800, 0.05, 200);

  final Solver solver;

  SolverContract(String name) {
    solver = Solvers.named(name);
  }

  static void assertSound(Graph graph, Solution solution) {
    assertThat(graph.conflict(solution.vertices())).isEmpty();
    assertThat(graph.weightOf(solution.vertices())).isEqualTo(solution.weight());
    assertThat(solution.vertices().stream().filter(v -> graph.weight(v) <= 0)).isEmpty();
  }

  /** Since a solution is optimal when its weight meets its bound, this checks that claim too. */
  static void assertTrue(Graph graph, long optimum, Solution solution) {
    assertSound(graph, solution);
    assertThat(optimum).isBetween(solution.weight(), solution.upperBound());
  }

  @Test
  void theBoundIsTrueEvenWithNoTime() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      long maxWeight = i % 2 == 0 ? 5 : 1L << 59;
      Graph graph = TestGraphs.random(random, random.nextInt(14), random.nextDouble(), maxWeight);
      Solution solution = solver.solve(graph, ENDLESS.withTimeLimit(Duration.ZERO));
      assertTrue(graph, TestGraphs.optimum(graph), solution);
    }
  }

  @Test
  void theBoundIsTrueWheneverTimeEndsOrTheSearchIsCancelled() {
    Random random = new Random(4);
    for (int i = 0; i < 80; i++) {
      Graph graph = TestGraphs.random(random, 40, 0.2 + random.nextDouble() / 3, 200);
      SolverOptions options = ENDLESS.withSeed(i).withThreads(1 + random.nextInt(2));
      AtomicInteger polls = new AtomicInteger(random.nextInt(1 << random.nextInt(12)));
      Solution solution =
          i % 2 == 0
              ? solver.solve(graph, options.withTimeLimit(Duration.ofMillis(random.nextInt(30))))
              : solver.solve(graph, options, report -> {}, () -> polls.decrementAndGet() < 0);
      assertTrue(graph, TestGraphs.optimum(graph), solution);
    }
  }

  @Test
  void theBoundIsTrueForWeightsThatDoublesCannotTellApart() {
    Random random = new Random(5);
    for (int bits = 30; bits <= 58; bits++) {
      long base = 1L << bits;
      Graph graph = TestGraphs.random(random, 30, 0.25, () -> base + random.nextInt(4));
      Solution solution = solver.solve(graph, ENDLESS.withTimeLimit(Duration.ofMillis(60)));
      assertTrue(graph, TestGraphs.optimum(graph), solution);
    }
  }

  @Test
  void reachesTheOptimumOfManyComponentsThroughEverHeavierReports() {
    Random random = new Random(2);
    for (int i = 0; i < 5; i++) {
      long maxWeight = i % 2 == 0 ? 5 : 200;
      List<Graph> components =
          IntStream.range(0, 20)
              .mapToObj(
                  c -> TestGraphs.random(random, 2 * c, 0.2 + random.nextDouble() / 3, maxWeight))
              .toList();
      Graph graph = TestGraphs.union(components);
      long optimum = components.stream().mapToLong(TestGraphs::optimum).sum();
      List<Solution> reports = new ArrayList<>();
      AtomicBoolean reached = new AtomicBoolean();
      Thread caller = Thread.currentThread();
      Solution solution =
          solver.solve(
              graph,
              ENDLESS.withSeed(i),
              report -> {
                assertThat(Thread.currentThread()).isSameAs(caller);
                reports.add(report);
                reached.set(report.weight() >= optimum);
              },
              reached::get);
      assertTrue(graph, optimum, solution);
      assertThat(solution.weight()).isEqualTo(optimum);
      assertThat(reports).allSatisfy(report -> assertTrue(graph, optimum, report));
      assertThat(reports)
          .map(Solution::weight)
          .isSorted()
          .doesNotHaveDuplicates()
          .endsWith(optimum);
    }
  }

  @Test
  void aHardGraphGetsASoundAnswerAndNoProofWhenTimeEnds() {
    Solution hurried = solver.solve(HARD, ENDLESS.withTimeLimit(Duration.ZERO));
    Solution solution = solver.solve(HARD, ENDLESS.withTimeLimit(Duration.ofMillis(700)));
    assertSound(HARD, solution);
    assertThat(solution.weight()).isGreaterThan(hurried.weight());
    assertThat(solution.optimal()).isFalse();
  }

  @Test
  void cancellingEndsAnEndlessSearch() {
    long cancelAt = System.nanoTime() + Duration.ofSeconds(1).toNanos();
    Solution solution =
        solver.solve(HARD, ENDLESS, report -> {}, () -> System.nanoTime() > cancelAt);
    assertSound(HARD, solution);
    assertThat(solution.optimal()).isFalse();
  }

  @Test
  void anInterruptEndsAnEndlessSearchAndStaysSet() {
    AtomicInteger reports = new AtomicInteger();
    Solution solution =
        solver.solve(
            HARD,
            ENDLESS,
            report -> {
              if (reports.incrementAndGet() == 2) {
                Thread.currentThread().interrupt();
              }
            },
            () -> false);
    assertThat(Thread.interrupted()).isTrue();
    assertSound(HARD, solution);
  }

  @Test
  void aFailureOnAnotherThreadReachesTheCaller() {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                solver.solve(
                    HARD,
                    ENDLESS,
                    report -> {},
                    () -> {
                      if (!Thread.currentThread().equals(caller)) {
                        throw new OutOfMemoryError("as a test");
                      }
                      return false;
                    }))
        .isInstanceOf(OutOfMemoryError.class);
  }

  @Test
  void aKernelGetsATrueAnswerForItsOriginalAndTrueReportsWheneverTimeEnds() {
    Random random = new Random(8);
    for (int i = 0; i < 60; i++) {
      Graph graph = TestGraphs.random(random, 44, 0.12 + random.nextDouble() / 4, 2 + i);
      long optimum = TestGraphs.optimum(graph);
      Kernel kernel =
          Reducer.reduce(graph, ReducerOptions.defaults().withMaxCycles(i % 3)).kernel();
      List<long[]> reports = new ArrayList<>();
      SolverResult result =
          solver.solveAndLift(
              kernel,
              ENDLESS.withSeed(i).withTimeLimit(Duration.ofMillis(random.nextInt(25))),
              (weight, bound) -> reports.add(new long[] {weight, bound}),
              () -> false);
      assertTrue(graph, optimum, result.solution());
      assertThat(result.provedBy().isPresent()).isEqualTo(result.solution().optimal());
      assertThat(reports).isNotEmpty().allSatisfy(r -> assertThat(optimum).isBetween(r[0], r[1]));
    }
  }

  @Test
  void returnsOnceTheBoundIsMet() {
    Graph path = Graph.builder().addVertices(4, 5, 4).addEdge(0, 1).addEdge(1, 2).build();
    Solution solution = solver.solve(path, ENDLESS);
    assertThat(solution.weight()).isEqualTo(8);
    assertThat(solution.optimal()).isTrue();
  }

  @Test
  void goesOnFromAnInitialSolutionAndRefusesADependentOne() {
    Random random = new Random(9);
    for (int i = 0; i < 40; i++) {
      Graph graph = TestGraphs.random(random, 40, 0.2, 200);
      long optimum = TestGraphs.optimum(graph);
      BitSet start = Solvers.named("exact").solve(graph, ENDLESS).vertices();
      start.clear(i % 2 == 0 ? start.nextSetBit(0) : graph.vertexCount());
      SolverOptions options =
          ENDLESS.withInitialSolution(start).withTimeLimit(Duration.ofMillis(i % 4 * 5L));
      Kernel kernel = Reducer.reduce(graph, ReducerOptions.defaults().withMaxCycles(0)).kernel();
      for (Solution solution :
          List.of(
              solver.solve(graph, options),
              solver
                  .solveAndLift(kernel, options, (weight, bound) -> {}, () -> false)
                  .solution())) {
        assertTrue(graph, optimum, solution);
        assertThat(solution.weight()).isGreaterThanOrEqualTo(graph.weightOf(start));
      }
    }
    assertThatThrownBy(
            () ->
                solver.solve(HARD, ENDLESS.withInitialSolution(HARD.verticesOutside(new BitSet()))))
        .hasMessageContaining("not independent");
  }
}
