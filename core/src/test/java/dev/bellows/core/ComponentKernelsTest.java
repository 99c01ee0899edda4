package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.bellows.core.testing.BruteForce;
import dev.bellows.core.testing.RandomGraphs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComponentKernelsTest {
  private static final int PARTS = 3;
  private static final int SIZE = 9;

  /**
   * Gives each part's vertices scattered places, and joins all to a last one that weighs nothing.
   */
  private static Graph scatter(List<Graph> parts, List<int[]> members) {
    long[] weights = new long[PARTS * SIZE + 1];
    for (int i = 0; i < PARTS * SIZE; i++) {
      weights[members.get(i / SIZE)[i % SIZE]] = parts.get(i / SIZE).weight(i % SIZE);
    }
    Graph.Builder whole = Graph.builder().addVertices(weights);
    for (int i = 0; i < PARTS * SIZE; i++) {
      int[] own = members.get(i / SIZE);
      whole.addEdge(own[i % SIZE], PARTS * SIZE);
      for (int u : parts.get(i / SIZE).neighbors(i % SIZE)) {
        if (u < i % SIZE) {
          whole.addEdge(own[u], own[i % SIZE]);
        }
      }
    }
    return whole.build();
  }

  /** Leaves out rules at random, so that small graphs keep a kernel with new vertices in it. */
  private static Kernel reduceSomewhat(Graph graph, Random random) {
    ReducerOptions options = ReducerOptions.defaults().withMaxCycles(0).withThreads(1);
    for (String rule : ReducerOptions.ruleNames()) {
      options = random.nextInt(8) == 0 ? options : options.withRule(rule, false);
    }
    return Reducer.reduce(graph, options).kernel();
  }

  @Test
  void aJoinedKernelKeepsTheOptimumAndLiftsEverySetAlsoWhenStored() throws IOException {
    int partlyReduced = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<Integer> places = new ArrayList<>(IntStream.range(0, PARTS * SIZE).boxed().toList());
      Collections.shuffle(places, random);
      List<Graph> parts = new ArrayList<>();
      List<int[]> members = new ArrayList<>();
      for (int i = 0; i < PARTS; i++) {
        parts.add(RandomGraphs.uniform(SIZE, 0.4, 5, 9, random.nextLong()));
        members.add(places.subList(i * SIZE, (i + 1) * SIZE).stream().mapToInt(v -> v).toArray());
      }
      Graph whole = scatter(parts, members);
      List<Kernel> kernels =
          parts.stream()
              .limit(random.nextInt(PARTS + 1))
              .map(part -> reduceSomewhat(part, random))
              .toList();

      Kernel joined = Kernel.ofComponents(whole, members.subList(0, kernels.size()), kernels);

      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      joined.trace().writeTo(bytes);
      assertThat(Trace.readFrom(new ByteArrayInputStream(bytes.toByteArray())))
          .isEqualTo(joined.trace());
      assertThat(joined.graph().vertexCount())
          .isEqualTo(
              SIZE * (PARTS - kernels.size())
                  + kernels.stream().mapToInt(kernel -> kernel.graph().vertexCount()).sum());
      long optimum = parts.stream().mapToLong(BruteForce::optimum).sum();
      assertThat(BruteForce.optimum(joined.graph()) + joined.offset()).isEqualTo(optimum);
      assertThat(whole.weightOf(joined.lift(BruteForce.best(joined.graph())))).isEqualTo(optimum);
      SplittableRandom sets = new SplittableRandom(seed);
      for (int i = 0; i < 20; i++) {
        assertThat(whole.conflict(joined.lift(RandomGraphs.independentSet(joined.graph(), sets))))
            .isEmpty();
      }
      if (kernels.stream()
              .filter(kernel -> kernel.offset() > 0 && kernel.graph().vertexCount() > 0)
              .count()
          > 1) {
        partlyReduced++;
      }
    }
    assertThat(partlyReduced).isGreaterThan(5);
  }

  @Test
  void aKernelOfWhatIsNoComponentIsRefused() {
    Graph edge = Graph.builder().addVertices(2, 3).addEdge(0, 1).build();
    Graph path = Graph.builder().addVertices(2, 3, 4).addEdge(0, 1).addEdge(1, 2).build();
    Kernel kernel = Reducer.reduce(edge, ReducerOptions.defaults()).kernel();
    int[] both = {0, 1};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Kernel.ofComponents(path, List.of(both), List.of(kernel)))
        .withMessageContaining("vertex 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Kernel.ofComponents(edge, List.of(both, both), List.of(kernel, kernel)))
        .withMessageContaining("two components");
  }
}
