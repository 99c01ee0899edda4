package dev.bellows.solvers.internal.portfolio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.bound.RelaxationEngine;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.reducing.ReducerEngine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KernelTreeTest {
  private static Kernel unreduced(Graph graph) {
    return Kernel.ofComponents(graph, List.of(), List.of());
  }

  private static Solution solve(Graph graph) {
    Solution best = Solvers.named("exact").solve(graph, SolverOptions.defaults());
    assertThat(best.optimal()).isTrue();
    return best;
  }

  private static Component rootOf(Kernel... kernels) {
    Component root = new Component(new Incumbent(kernels[0].original(), new BitSet()));
    Stream.of(kernels)
        .forEach(kernel -> root.views().add(ReducedForm.of(kernel, false, TestEngines.AMPLE)));
    return root;
  }

  /** Runs the first reduction, after which the part may have moved to a view. */
  private static ReducerEngine reduce(Component part) {
    Graph graph = part.incumbent().graph();
    ReducerEngine reducing = new ReducerEngine(graph, false, false, 1);
    reducing.follow();
    part.reducing = reducing;
    Report.Offer offer = TestEngines.runFor(reducing, 0).offer();
    if (offer.part() < 0.75) {
      part.moveTo(
          ReducedForm.of(
              new Incumbent(graph, new BitSet()), offer.make().get(), TestEngines.AMPLE));
    }
    return reducing;
  }

  @Test
  void theKernelsOfRunningMovedAndClosedReducersKeepTheOptimumTogether() {
    Random random = new Random(1);
    int moved = 0;
    int stayed = 0;
    for (int i = 0; i < 6; i++) {
      Graph graph =
          TestGraphs.union(
              DoubleStream.of(0.04, 0.07, 0.1, 0.14, 0.2)
                  .mapToObj(density -> TestGraphs.random(random, 80, density, 30))
                  .toList());
      Kernel given = unreduced(graph);
      Component root = rootOf(given);
      for (Component part : root.views().get(0).parts()) {
        if (random.nextInt(4) > 0) {
          ReducerEngine reducing = reduce(part);
          moved += part.views().size();
          stayed += part.views().isEmpty() && reducing.snapshot() != null ? 1 : 0;
          if (random.nextBoolean()) {
            reducing.close();
          }
        }
      }

      KernelTree tree = new KernelTree(root, given, () -> 0);
      Kernel kernel = tree.snapshot();

      assertThat(kernel.original()).isSameAs(given.graph());
      assertThat(kernel.graph().vertexCount()).isEqualTo(tree.vertices());
      BitSet best = solve(kernel.graph()).vertices();
      assertThat(graph.weightOf(given.lift(kernel.lift(best))))
          .isEqualTo(kernel.offset() + kernel.graph().weightOf(best))
          .isEqualTo(solve(graph).weight());
    }
    assertThat(List.of(moved, stayed)).allMatch(count -> count > 2);
  }

  @Test
  void aReducerOfTheInputCountsOnceItHasPassedTheViews() {
    Graph graph = TestGraphs.random(new Random(1), 300, 0.025, () -> 1);
    Kernel given = unreduced(graph);
    Component root = rootOf(given);
    ReducerEngine anew = new ReducerEngine(graph, true, false, 1);
    anew.follow();
    root.reducing = anew;
    KernelTree tree = new KernelTree(root, given, () -> 0);
    assertThat(tree.snapshot().original()).isSameAs(given.graph());

    TestEngines.runFor(anew, 50);

    assertThat(tree.snapshot().original()).isSameAs(graph);
    assertThat(tree.snapshot().graph().vertexCount()).isEqualTo(tree.vertices()).isLessThan(300);
  }

  @Test
  void aViewThatLeavesSetsOutIsNoKernel() {
    Graph graph = TestGraphs.random(new Random(1), 40, 0.5, () -> 1);
    Kernel given = unreduced(graph);
    Component root = rootOf(given);
    root.views()
        .get(0)
        .parts()
        .get(0)
        .moveTo(
            ReducedForm.of(
                new Incumbent(graph, new BitSet()),
                RelaxationEngine.without(
                    new Incumbent(graph, new BitSet()),
                    Greedy.independentSet(graph),
                    9,
                    TestEngines.AMPLE),
                TestEngines.AMPLE));
    KernelTree tree = new KernelTree(root, given, () -> 0);
    assertThat(tree.vertices()).isEqualTo(40);
    assertThat(tree.snapshot().graph()).isEqualTo(graph);
  }

  @Test
  void aSmallerKernelOfAnotherViewStartsFromTheOriginal() {
    Graph graph = TestGraphs.random(new Random(1), 40, 0.05, 30);
    Kernel given = unreduced(graph);
    Kernel other = Reducer.reduce(graph, ReducerOptions.defaults()).kernel();
    Kernel kernel = new KernelTree(rootOf(given, other), given, () -> 0).snapshot();
    assertThat(kernel.original()).isSameAs(graph);
    assertThat(kernel.trace()).isEqualTo(other.trace());
  }
}
