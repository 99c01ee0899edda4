package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.testing.BruteForce;
import dev.bellows.core.testing.RandomGraphs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReducerTest {
  private static final ReducerOptions ENDLESS = ReducerOptions.defaults().withStopOnStall(false);

  /** Too dense and too even for any rule to empty it. */
  private static final Graph STUBBORN = RandomGraphs.uniform(400, 0.05, 100, 110, 1);

  static List<String> presets() {
    return ReducerOptions.presetNames();
  }

  @ParameterizedTest
  @MethodSource("presets")
  void everyPresetKeepsTheOptimumAndLiftsAnySet(String preset) {
    for (int seed = 0; seed < 60; seed++) {
      Graph graph = RandomGraphs.uniform(36, 0.12 + seed % 4 * 0.06, seed % 3 * 20 - 2, 45, seed);
      ReducerOptions options =
          ReducerOptions.defaults()
              .withPreset(preset)
              .withRule("small-component", false)
              .withRule("cut-vertex", false)
              .withParameter("growth", "12")
              .withSeed(seed)
              .withMaxCycles(seed % 20);
      assertEquivalent(Reducer.reduce(graph, options).kernel(), seed);
    }
  }

  @Property(tries = 400, seed = "3")
  void anyChoiceOfRulesEndsAndKeepsTheOptimum(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = RandomGraphs.uniform(22, random.nextDouble(0.1, 0.5), 1, 6, seed);
    if (random.nextInt(4) == 0) {
      graph = RandomGraphs.nearOverflow(graph, random);
    }
    ReducerOptions options =
        ENDLESS
            .withPreset(random.nextBoolean() ? "default" : "r15")
            .withParameter("growth", "6")
            .withSeed(seed)
            .withMaxCycles(100);
    double share = random.nextDouble();
    for (String rule : ReducerOptions.ruleNames()) {
      options = options.withRule(rule, random.nextDouble() < share);
    }
    assertEquivalent(Reducer.reduce(graph, options).kernel(), seed);
  }

  private static void assertEquivalent(Kernel kernel, long seed) {
    long optimum = BruteForce.optimum(kernel.original());
    BitSet best = BruteForce.best(kernel.graph());
    assertThat(kernel.graph().weightOf(best) + kernel.offset()).isEqualTo(optimum);
    assertThat(kernel.original().weightOf(kernel.lift(best))).isEqualTo(optimum);
    BitSet any = RandomGraphs.independentSet(kernel.graph(), new SplittableRandom(seed));
    assertThat(kernel.original().weightOf(kernel.lift(any)))
        .isGreaterThanOrEqualTo(kernel.graph().weightOf(any) + kernel.offset());
  }

  @Test
  void differentWaysOfEmptyingAGraphAgreeOnTheOptimum() {
    Graph mesh = RandomGraphs.mesh(6, 80, 1);
    List<Reduction> reductions =
        LongStream.range(0, 4)
            .mapToObj(seed -> Reducer.reduce(mesh, ReducerOptions.defaults().withSeed(seed)))
            .toList();

    assertThat(reductions).allMatch(reduction -> reduction.stopReason() == StopReason.EMPTY);
    assertThat(reductions.stream().map(r -> r.kernel().offset()).distinct()).hasSize(1);
    Kernel kernel = reductions.get(0).kernel();
    assertThat(mesh.weightOf(kernel.lift(new BitSet()))).isEqualTo(kernel.offset());
  }

  @Test
  void theSameSeedAndCycleLimitGiveOneKernelOnAnyNumberOfThreads() {
    Graph mesh = RandomGraphs.mesh(50, 2);
    ReducerOptions options = ENDLESS.withSeed(7).withMaxCycles(5000);
    Reduction first = Reducer.reduce(mesh, options.withMaxCycles(0));
    Reduction one = Reducer.reduce(mesh, options.withThreads(1));
    Reduction three = Reducer.reduce(mesh, options.withThreads(3));
    Reduction otherSeed = Reducer.reduce(mesh, options.withSeed(8));

    assertThat(one.stopReason()).isEqualTo(StopReason.MAX_CYCLES);
    assertThat(one.cycles()).isEqualTo(5000);
    assertThat(one.kernel().graph().vertexCount()).isLessThan(first.kernel().graph().vertexCount());
    assertThat(three.kernel().graph()).isEqualTo(one.kernel().graph());
    assertThat(three.kernel().trace()).isEqualTo(one.kernel().trace());
    assertThat(otherSeed.kernel().graph()).isNotEqualTo(one.kernel().graph());
  }

  @Test
  void equalWeightsGiveOneKernelOnAnyNumberOfThreadsThroughAllStages() {
    Graph graph = RandomGraphs.uniform(1500, 0.003, 1, 1, 3);
    ReducerOptions options = ENDLESS.withMaxCycles(6000);
    Kernel one = Reducer.reduce(graph, options.withThreads(1)).kernel();
    assertThat(one.graph().vertexCount()).isPositive();
    assertThat(Reducer.reduce(graph, options.withThreads(3)).kernel().trace())
        .isEqualTo(one.trace());
    assertThat(Reducer.reduce(graph, options.withParameter("sparing-stages", "0")).kernel().trace())
        .isNotEqualTo(one.trace());
  }

  @Test
  void aCycleLimitInASparingStageStillTakesTheCostlyGains() {
    Graph graph = RandomGraphs.uniform(1500, 0.003, 1, 1, 3);
    Graph kernel = Reducer.reduce(graph, ENDLESS.withMaxCycles(1)).kernel().graph();
    Graph sparse =
        Reducer.reduce(graph, ENDLESS.withMaxCycles(1).withObjective("edges")).kernel().graph();
    assertThat(kernel.vertexCount()).isLessThan(sparse.vertexCount());
    assertThat(kernel.edgeCount()).isGreaterThan(sparse.edgeCount());
  }

  @Property(tries = 600, seed = "5")
  void everyObjectiveKeepsTheOptimumAndNeverWorsensItsMeasure(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph =
        RandomGraphs.uniform(
            34, random.nextDouble(0.08, 0.3), 1, random.nextBoolean() ? 1 : 9, seed);
    String objective = ReducerOptions.objectiveNames().get(random.nextInt(3));
    ReducerOptions options =
        ENDLESS
            .withObjective(objective)
            .withPreset(random.nextBoolean() ? "default" : "r5")
            .withRule("small-component", false)
            .withRule("cut-vertex", false)
            .withParameter("growth", "6")
            .withSeed(seed)
            .withMaxCycles(random.nextInt(60));
    Kernel kernel = Reducer.reduce(graph, options).kernel();
    assertEquivalent(kernel, seed);
    int vertices = kernel.graph().vertexCount() - graph.vertexCount();
    long edges = kernel.graph().edgeCount() - graph.edgeCount();
    assertThat(vertices).isNotPositive();
    if (!objective.equals("vertices")) {
      assertThat(objective.equals("edges") ? edges : edges + vertices).isNotPositive();
    }
  }

  @Test
  void aReductionInTurnsGoesOnWhereItPausedOnAnyNumberOfThreads() {
    Graph mesh = RandomGraphs.mesh(6, 600, 1);
    SplittableRandom random = new SplittableRandom(1);
    try (ResumableReducer reducer =
        new ResumableReducer(mesh, ReducerOptions.defaults(), () -> false)) {
      assertThat(reducer.resume(1, () -> true)).isEmpty();
      Kernel first = reducer.progress().snapshot();
      assertThat(first.trace())
          .isEqualTo(Reducer.reduce(mesh, ENDLESS.withMaxCycles(0)).kernel().trace());
      Optional<StopReason> reason = Optional.empty();
      int turns = 0;
      for (; reason.isEmpty(); turns++) {
        reason = reducer.resume(1 + random.nextInt(3), () -> true);
      }
      Kernel last = reducer.progress().snapshot();
      assertThat(turns).isGreaterThan(3);
      assertThat(reason).contains(StopReason.EMPTY);
      assertThat(mesh.weightOf(last.lift(new BitSet())))
          .isEqualTo(Reducer.reduce(mesh, ReducerOptions.defaults()).kernel().offset());
    }
  }

  @Test
  void theThesisPresetIsRepeatableToo() {
    Graph mesh = RandomGraphs.mesh(20, 2);
    ReducerOptions options = ENDLESS.withPreset("r5").withMaxCycles(20);
    assertThat(Reducer.reduce(mesh, options).kernel().trace())
        .isEqualTo(Reducer.reduce(mesh, options).kernel().trace());
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "r5"})
  void cancellingAtAnyPointLeavesAValidKernel(String preset) {
    Graph mesh = RandomGraphs.mesh(24, 3);
    for (int patience = 0; patience < 3000; patience = 2 * patience + 1) {
      AtomicInteger left = new AtomicInteger(patience);
      Reduction reduction =
          Reducer.reduce(
              mesh, ENDLESS.withPreset(preset), progress -> {}, () -> left.decrementAndGet() < 0);

      Kernel kernel = reduction.kernel();
      BitSet set = kernel.graph().makeMaximal(new BitSet());
      assertThat(reduction.stopReason()).isEqualTo(StopReason.CANCELLED);
      assertThat(kernel.graph().vertexCount()).isLessThanOrEqualTo(mesh.vertexCount());
      assertThat(mesh.weightOf(kernel.lift(set)))
          .isGreaterThanOrEqualTo(kernel.graph().weightOf(set) + kernel.offset());
    }
  }

  @Test
  void saysWhyItStopped() {
    assertThat(Reducer.reduce(STUBBORN, ENDLESS.withTimeLimit(Duration.ofMillis(50))).stopReason())
        .isEqualTo(StopReason.TIME_LIMIT);
    ReducerOptions impatient = ReducerOptions.defaults().withParameter("patience", "0.5");
    assertThat(Reducer.reduce(STUBBORN, impatient).stopReason()).isEqualTo(StopReason.STALLED);
    assertThat(
            Reducer.reduce(STUBBORN, impatient.withStopOnStall(false).withMaxCycles(1000))
                .stopReason())
        .isEqualTo(StopReason.MAX_CYCLES);
    assertThat(Reducer.reduce(Graph.builder().build(), ENDLESS).stopReason())
        .isEqualTo(StopReason.EMPTY);
  }

  @Test
  void snapshotsOnlyShrinkAndStayValidAfterwards() {
    Graph mesh = RandomGraphs.mesh(60, 4);
    List<Kernel> snapshots = new ArrayList<>();
    AtomicBoolean enough = new AtomicBoolean();
    ProgressListener listener =
        progress -> {
          snapshots.add(progress.snapshot());
          enough.set(snapshots.size() >= 4 && progress.cycles() > 0);
        };
    Trace last = Reducer.reduce(mesh, ENDLESS, listener, enough::get).kernel().trace();

    assertThat(snapshots.stream().map(kernel -> kernel.graph().vertexCount()))
        .isSortedAccordingTo(Comparator.reverseOrder());
    for (Kernel snapshot : snapshots) {
      BitSet set = snapshot.graph().makeMaximal(new BitSet());
      assertThat(mesh.conflict(snapshot.lift(set))).isEmpty();
      assertThat(snapshot.trace().then(last.since(snapshot.trace()))).isEqualTo(last);
    }
  }

  @Test
  void statisticsAccountForEveryVertex() {
    Graph mesh = RandomGraphs.mesh(30, 5);
    Reduction reduction = Reducer.reduce(mesh, ENDLESS.withMaxCycles(1500).withRuleTiming(true));

    assertThat(reduction.ruleStatistics().stream().mapToLong(RuleStatistics::verticesRemoved).sum())
        .isEqualTo(mesh.vertexCount() - reduction.kernel().graph().vertexCount());
    assertThat(reduction.ruleStatistics())
        .anyMatch(rule -> rule.applications() > 0 && !rule.time().isZero());
  }

  @Test
  void thesisPresetsHaveTheirNumberOfExpansions() {
    Map<String, Integer> expected = Map.of("r2", 2, "r5", 5, "r8", 8, "r15", 15);
    expected.forEach(
        (preset, count) ->
            assertThat(rulesOf(ENDLESS.withPreset(preset)))
                .filteredOn(rule -> rule.startsWith("backward") || rule.startsWith("increasing"))
                .hasSize(count));
    assertThat(rulesOf(ENDLESS.withPreset("r5"))).contains("optional-edge-1", "critical-set");
    assertThat(rulesOf(ENDLESS.withPreset("r2"))).doesNotContain("optional-edge-1");
    assertThat(rulesOf(ENDLESS.withRule("twin", false).withPreset("r5"))).doesNotContain("twin");
  }

  private static List<String> rulesOf(ReducerOptions options) {
    return Reducer.reduce(Graph.builder().build(), options).ruleStatistics().stream()
        .map(RuleStatistics::rule)
        .toList();
  }

  @Test
  void badOptionsNameTheValueAndTheChoices() {
    assertThatThrownBy(() -> ENDLESS.withPreset("r6")).hasMessageContainingAll("'r6'", "r5");
    assertThatThrownBy(() -> ENDLESS.withRule("twins", true)).hasMessageContaining("twin,");
    assertThatThrownBy(() -> ENDLESS.withParameter("growth", "1.5"))
        .hasMessageContainingAll("growth", "whole number", "'1.5'");
    assertThatThrownBy(() -> ENDLESS.withParameter("keep-optional-edge", "NaN"))
        .hasMessageContaining("from 0 to 1");
    assertThatThrownBy(() -> ENDLESS.withThreads(0)).hasMessageContaining("threads");
  }
}
