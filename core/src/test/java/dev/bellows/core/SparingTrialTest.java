package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.testing.RandomGraphs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class SparingTrialTest {
  private static final ReducerOptions OPTIONS = ReducerOptions.defaults().withMaxCycles(50);

  /** Its costly structions open chains of others, which leave fewer edges in the end. */
  private static final Graph DISKS = unitDisks(1200, 14, 1);

  private static Graph unitDisks(int n, double degree, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] x = random.doubles(n).toArray();
    double[] y = random.doubles(n).toArray();
    Graph.Builder builder = Graph.builder();
    for (int v = 0; v < n; v++) {
      builder.addVertices(1L);
      for (int u = 0; u < v; u++) {
        double squared = (x[u] - x[v]) * (x[u] - x[v]) + (y[u] - y[v]) * (y[u] - y[v]);
        if (Math.PI * squared * n < degree) {
          builder.addEdge(u, v);
        }
      }
    }
    return builder.build();
  }

  @Test
  void whereSparingSavesNoEdgesTheKernelIsThatWithoutTheStages() {
    Reduction plain = Reducer.reduce(DISKS, OPTIONS.withParameter("sparing-stages", "0"));
    Reduction tried = Reducer.reduce(DISKS, OPTIONS);

    assertThat(tried.kernel().trace()).isEqualTo(plain.kernel().trace());
    assertThat(tried.ruleStatistics().stream().mapToLong(RuleStatistics::verticesRemoved).sum())
        .isEqualTo(DISKS.vertexCount() - tried.kernel().graph().vertexCount());
  }

  @Test
  void aLaterEndOfTheFirstReductionLeavesNoMoreVerticesAndAKernelThatLifts() {
    double whole = endFirstReductionAt(Double.MAX_VALUE).work();
    List<Integer> vertices = new ArrayList<>();
    for (int step = 1; step <= 20; step++) {
      End end = endFirstReductionAt(whole * step / 20);
      Kernel kernel = end.kernel();
      BitSet set = RandomGraphs.independentSet(kernel.graph(), new SplittableRandom(step));
      assertThat(end.work()).isBetween(whole * (step - 0.01) / 20, whole * (step + 5) / 20);
      assertThat(DISKS.weightOf(kernel.lift(set)))
          .isGreaterThanOrEqualTo(kernel.graph().weightOf(set) + kernel.offset());
      vertices.add(kernel.graph().vertexCount());
    }
    assertThat(vertices).isSortedAccordingTo(Comparator.reverseOrder());
  }

  private record End(Kernel kernel, double work) {}

  private static End endFirstReductionAt(double work) {
    AtomicReference<Progress> progress = new AtomicReference<>();
    try (ResumableReducer reducer =
        new ResumableReducer(DISKS, OPTIONS, () -> progress.get().work() >= work)) {
      progress.set(reducer.progress());
      reducer.resume(1, () -> true);
      return new End(reducer.progress().snapshot(), reducer.progress().work());
    }
  }
}
