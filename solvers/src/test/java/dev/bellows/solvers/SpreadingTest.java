package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.search.Threads;
import dev.bellows.solvers.internal.spread.Spreading;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SpreadingTest {
  @Property(tries = 12, seed = "1")
  void aLeaderAndHelpersThatDieProveTheOptimumOfManyComponents(@ForAll long seed) {
    Random random = new Random(seed);
    List<Graph> components =
        Stream.generate(
                () ->
                    TestGraphs.random(
                        random, random.nextInt(26, 40), 0.35, () -> random.nextLong(1, 200)))
            .limit(random.nextInt(1, 12))
            .toList();
    Graph graph = TestGraphs.union(components);
    Kernel kernel =
        Reducer.reduce(graph, ReducerOptions.defaults(), progress -> {}, () -> true).kernel();
    Spreading solver = (Spreading) Solvers.named("exact");
    SolverOptions options = SolverOptions.defaults().withThreads(1);
    TestChannel.Exchange exchange = new TestChannel.Exchange();
    TestChannel leader = exchange.join();
    List<CompletableFuture<Boolean>> helpers = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      TestChannel helper = exchange.join();
      int lifetime = random.nextInt(30);
      BooleanSupplier ended =
          () -> {
            if (leader.isDead() || exchange.log().size() > lifetime) {
              helper.kill();
            }
            return helper.isDead();
          };
      helpers.add(
          CompletableFuture.supplyAsync(
              () -> {
                try {
                  return solver.help(kernel.graph(), options, ended, helper);
                } finally {
                  helper.kill();
                }
              },
              Threads.daemon("helper")));
    }
    Solution found =
        solver.lead(kernel, options, (weight, bound) -> {}, () -> false, leader).solution();
    leader.kill();
    helpers.forEach(CompletableFuture::join);
    assertThat(graph.conflict(found.vertices())).isEmpty();
    assertThat(found.weight())
        .isEqualTo(components.stream().mapToLong(TestGraphs::optimum).sum())
        .isEqualTo(found.upperBound());
  }

  @Test
  void aLeaderWhoseWorkIsTooLittleAloneProvesWhatAHelperHasSolved() {
    Random random = new Random(1);
    Graph graph =
        TestGraphs.union(
            Stream.generate(() -> TestGraphs.random(random, 130, 0.2, 200)).limit(12).toList());
    Kernel kernel = Kernel.ofComponents(graph, List.of(), List.of());
    Spreading solver = (Spreading) Solvers.named("exact");
    SolverOptions options = SolverOptions.defaults().withThreads(1);
    SolverResult alone =
        Solvers.named("exact")
            .solveAndLift(kernel, options.withWorkLimit(100), (weight, bound) -> {}, () -> false);
    SolverOptions scarce = options.withWorkLimit(alone.work() / 3);
    TestChannel.Exchange exchange = new TestChannel.Exchange();

    SolverResult unaided =
        solver.lead(
            kernel, scarce, (weight, bound) -> {}, () -> false, new TestChannel.Exchange().join());
    boolean helped =
        solver.help(kernel.graph(), options.withWorkLimit(100), () -> false, exchange.join());
    SolverResult aided =
        solver.lead(kernel, scarce, (weight, bound) -> {}, () -> false, exchange.join());

    assertThat(unaided.solution().optimal()).isFalse();
    assertThat(helped).isTrue();
    assertThat(aided.solution().optimal()).isTrue();
    assertThat(aided.solution().weight()).isEqualTo(alone.solution().weight());
  }
}
