package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.bellows.core.Graph;
import dev.bellows.core.Outcome;
import dev.bellows.core.Question;
import dev.bellows.core.io.LabeledGraph;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sessions and their questions, against a list of all maximal sets. */
class QuestionsTest {
  private static final Mwis USUAL = Mwis.within(Duration.ofSeconds(30));
  private static final Question BEST = Question.independentSet();

  private static BitSet set(int... vertices) {
    return IntStream.of(vertices).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private static BigDecimal sum(BitSet set, double[] weights) {
    return set.stream()
        .mapToObj(v -> BigDecimal.valueOf(weights[v]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** Returns all sets that a question allows and that are maximal, the heaviest first. */
  private static List<BitSet> maximalSets(Graph graph, double[] weights, Question question) {
    List<BitSet> sets = new ArrayList<>();
    int[] free =
        IntStream.range(0, weights.length)
            .filter(v -> weights[v] > 0 && !question.excluded().get(v))
            .toArray();
    extend(graph, question.isClique(), free, 0, question.included(), sets);
    sets.sort(Comparator.comparing((BitSet set) -> sum(set, weights)).reversed());
    return sets;
  }

  private static void extend(
      Graph graph, boolean clique, int[] free, int next, BitSet set, List<BitSet> sets) {
    if (IntStream.of(free).noneMatch(v -> fits(graph, clique, v, set))) {
      sets.add((BitSet) set.clone());
    }
    for (int i = next; i < free.length; i++) {
      if (fits(graph, clique, free[i], set)) {
        set.set(free[i]);
        extend(graph, clique, free, i + 1, set, sets);
        set.clear(free[i]);
      }
    }
  }

  private static boolean fits(Graph graph, boolean clique, int v, BitSet set) {
    return !set.get(v) && set.stream().allMatch(u -> graph.adjacent(u, v) == clique);
  }

  private static double[] weights(Random random, int n) {
    int kind = random.nextInt(5);
    return IntStream.range(0, n)
        .mapToDouble(
            v ->
                switch (kind) {
                  case 0 -> random.nextInt(-1, 4);
                  case 1 -> random.nextInt(-50, 400) / 100.0;
                  case 2 -> random.nextInt(5) == 0 ? -1.6e-14 * random.nextDouble() : 0.25;
                  case 3 -> random.nextBoolean() ? 1e-25 * random.nextDouble() : 0.25;
                  default -> Math.scalb(random.nextDouble(-0.1, 1), -random.nextInt(30));
                })
        .toArray();
  }

  private static Question restrictions(Random random, Graph graph) {
    boolean clique = random.nextInt(4) == 0;
    BitSet included = new BitSet();
    BitSet excluded = new BitSet();
    for (int v = 0; v < graph.vertexCount(); v++) {
      if (random.nextInt(12) == 0 && fits(graph, clique, v, included)) {
        included.set(v);
      } else if (random.nextInt(12) == 0) {
        excluded.set(v);
      }
    }
    return (clique ? Question.clique() : BEST).withIncluded(included).withExcluded(excluded);
  }

  /** Naming the solver that is used anyway keeps small graphs off their own path. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "exact"})
  void everyAnswerAgreesWithBruteForce(String solver) {
    Random random = new Random(solver.length());
    for (int round = 0; round < (solver.equals("auto") ? 250 : 60); round++) {
      int n = random.nextInt(1, 17);
      Graph graph =
          round % 5 == 0
              ? TestGraphs.auction(random, n, 8, 3, () -> 1).unexpanded()
              : TestGraphs.random(random, n, random.nextDouble(), 5);
      Session session = USUAL.withSolver(Solvers.named(solver)).open(graph);
      for (int call = 0; call < 6; call++) {
        double[] weights = weights(random, n);
        Question question = restrictions(random, graph);
        if (question.isClique() && !graph.isExpanded()) {
          continue;
        }
        List<BitSet> all = maximalSets(graph, weights, question);
        BigDecimal near = sum(all.get(random.nextInt(Math.min(4, all.size()))), weights);
        question =
            switch (call) {
              case 0 -> question.withTarget(near);
              case 1 -> question.withCutoff(near);
              case 2 -> question.withGap(random.nextInt(60));
              case 3 -> question.withTop(random.nextInt(1, 30));
              case 4 -> question.withTop(3).withCutoff(near);
              default -> question;
            };
        check(graph, weights, question, all, session.setWeights(weights).solve(question));
      }
    }
  }

  private static void check(
      Graph graph, double[] weights, Question question, List<BitSet> all, Answer answer) {
    BigDecimal optimum = sum(all.get(0), weights);
    BitSet set = answer.vertices();
    assertThat(question.isClique() ? graph.missingEdge(set) : graph.conflict(set)).isEmpty();
    assertThat(question.included().stream()).allMatch(set::get);
    assertThat(set.intersects(question.excluded())).isFalse();
    assertThat(answer.weight()).isEqualByComparingTo(sum(set, weights));
    assertThat(answer.upperBound()).isGreaterThanOrEqualTo(optimum);
    BigDecimal gap = answer.upperBound().subtract(answer.weight());
    if (answer.optimal()) {
      assertThat(gap).isZero();
    }
    BigDecimal error = answer.scale().roundingError();
    switch (answer.outcome()) {
      case OPTIMAL -> assertThat(answer.optimal()).isTrue();
      case OPTIMAL_UP_TO_ROUNDING -> assertThat(gap).isLessThan(new BigDecimal("1e-14"));
      case NONE_ABOVE_CUTOFF ->
          assertThat(answer.upperBound()).isLessThanOrEqualTo(question.cutoff().orElseThrow());
      case TARGET_REACHED ->
          assertThat(answer.weight()).isGreaterThanOrEqualTo(question.target().orElseThrow());
      case GAP_REACHED ->
          assertThat(gap.movePointRight(2))
              .isLessThanOrEqualTo(
                  question.gap().orElseThrow().multiply(answer.upperBound().abs()));
      default -> throw new AssertionError(answer.outcome());
    }
    if (question.top().isPresent()) {
      List<BitSet> ranks = answer.ranks().stream().map(Answer.Ranked::vertices).toList();
      assertThat(ranks).doesNotHaveDuplicates().isSubsetOf(all);
      if (error.signum() == 0) {
        assertThat(answer.ranks().stream().map(Answer.Ranked::weight))
            .usingElementComparator(BigDecimal::compareTo)
            .containsExactlyElementsOf(
                all.stream()
                    .map(one -> sum(one, weights))
                    .filter(weight -> question.cutoff().map(weight::compareTo).orElse(1) > 0)
                    .limit(question.top().getAsInt())
                    .toList());
        assertThat(answer.provedRanks()).isEqualTo(ranks.size());
      }
    }
  }

  @Test
  void theRanksOfManyComponentsAreTheBestSumsOfTheirs() {
    Random random = new Random(3);
    List<Graph> parts = new ArrayList<>();
    List<Long> sums = List.of(0L);
    for (int i = 0; i < 110; i++) {
      Graph part = TestGraphs.random(random, 10, 0.6, () -> random.nextLong(1, 1_000_000));
      parts.add(part);
      double[] weights = IntStream.range(0, 10).mapToDouble(v -> (double) part.weight(v)).toArray();
      List<BitSet> sets = maximalSets(part, weights, BEST);
      sums =
          sums.stream()
              .flatMap(sum -> sets.stream().map(set -> sum + part.weightOf(set)))
              .sorted(Comparator.reverseOrder())
              .limit(8)
              .toList();
    }
    Answer answer = Mwis.withinWork(100).open(TestGraphs.union(parts)).solve(BEST.withTop(8));
    assertThat(answer.ranks().stream().map(rank -> rank.weight().longValueExact())).isEqualTo(sums);
    assertThat(answer.provedRanks()).isEqualTo(8);
  }

  private static Graph hard() {
    Random random = new Random(1);
    return TestGraphs.random(random, 1100, 0.02, () -> random.nextLong(1, 200));
  }

  @Test
  void aRunThatEndsEarlyHasDistinctMaximalSetsAndNoProvedRank() {
    Graph graph = hard();
    Answer answer = Mwis.withinWork(0.2).open(graph).solve(BEST.withTop(4));
    assertThat(answer.outcome()).isEqualTo(Outcome.WORK_LIMIT);
    assertThat(answer.provedRanks()).isZero();
    assertThat(answer.ranks().stream().map(Answer.Ranked::vertices))
        .hasSize(4)
        .doesNotHaveDuplicates()
        .allMatch(set -> graph.conflict(set).isEmpty() && graph.makeMaximal(set).equals(set));
    assertThat(answer.ranks().get(0).weight()).isEqualTo(answer.weight());
  }

  @Test
  void aQuestionEndsASearchThatNoProofWouldAndRepeats() {
    Graph graph = hard();
    Answer first = Mwis.withinWork(0.3).withThreads(2).open(graph).solve();
    Mwis endless = Mwis.withinWork(20).withThreads(2);
    record Case(Question question, Outcome outcome) {}
    for (Case one :
        List.of(
            new Case(BEST.withTarget(1), Outcome.TARGET_REACHED),
            new Case(BEST.withTarget(0.97 * first.weight().longValue()), Outcome.TARGET_REACHED),
            new Case(BEST.withGap(60), Outcome.GAP_REACHED),
            new Case(BEST.withCutoff(first.upperBound()), Outcome.NONE_ABOVE_CUTOFF))) {
      Answer answer = endless.open(graph).solve(one.question());
      assertThat(answer.outcome()).isEqualTo(one.outcome());
      assertThat(answer.optimal()).isFalse();
      assertThat(answer.search().work()).isLessThan(10);
      Answer again = endless.open(graph).solve(one.question());
      assertThat(again.search().solution()).isEqualTo(answer.search().solution());
      assertThat(again.search().work()).isEqualTo(answer.search().work());
    }
    assertThat(USUAL.withCancellation(() -> true).open(graph).solve().outcome())
        .isEqualTo(Outcome.STOPPED);
    assertThat(Mwis.within(Duration.ofMillis(50)).open(graph).solve().outcome())
        .isEqualTo(Outcome.TIME_LIMIT);
  }

  @Test
  void weightsThatCannotMatterDoNotSpoilAProof() {
    double tiny = 1.6123456789012345e-14;
    LabeledGraph.Builder<String> builder =
        LabeledGraph.<String>builder()
            .addVertex("a", 1 / 3.0)
            .addVertex("b", -tiny)
            .addVertex("c", -1e300)
            .addVertex("looped", tiny)
            .addEdge("looped", "looped");
    LabeledSolution<String> best = USUAL.solve(builder.build());
    assertThat(best.optimal()).isTrue();
    assertThat(best.weight()).isEqualTo(BigDecimal.valueOf(1 / 3.0));

    Session session = USUAL.open(builder.addVertex("d", tiny).build());
    assertThat(session.solve())
        .returns(true, Answer::optimal)
        .returns(best.weight().add(BigDecimal.valueOf(tiny)), Answer::upperBound);
    assertThat(session.setSearch(USUAL.withSolver(Solvers.named("exact"))).solve())
        .returns(false, Answer::optimal)
        .returns(Outcome.OPTIMAL_UP_TO_ROUNDING, Answer::outcome);
    assertThat(session.solve(BEST.withExcluded(set(4))).optimal()).isTrue();
    assertThat(session.solve(BEST.withIncluded(set(1, 4))))
        .returns(true, Answer::optimal)
        .returns(best.weight(), Answer::weight);
    assertThat(session.setWeights(new long[] {1, 1, 1, 1, 1}).solve().vertices())
        .isEqualTo(set(0, 1, 2, 4));
  }

  @Test
  void aGapThatIsOnlyTheNoiseOfDoublesEndsTheSearch() {
    Random random = new Random(2);
    Graph graph = TestGraphs.planted(random, 80, 14, 0.03);
    double[] weights = new double[graph.vertexCount()];
    Arrays.setAll(weights, v -> 1 / 3.0 + random.nextInt(3) * Math.ulp(1 / 3.0));
    weights[0] = 1e-30;

    Answer answer = Mwis.withinWork(3).open(graph).setWeights(weights).solve();

    assertThat(answer.outcome()).isEqualTo(Outcome.OPTIMAL_UP_TO_ROUNDING);
    assertThat(answer.vertices().cardinality()).isEqualTo(80);
  }

  @Test
  void whatNoSetCanMeetIsRefusedInTheCallersNames() {
    Session session =
        USUAL.open(
            LabeledGraph.<String>builder()
                .addVertex("a", 1)
                .addVertex("b", 1)
                .addVertex("c", 1)
                .addEdge("a", "b")
                .addEdge("c", "c")
                .build());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.solve(BEST.withIncluded(set(0, 1))))
        .withMessage("vertices a and b are both included, but an edge joins them");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.solve(BEST.withIncluded(set(0)).withExcluded(set(0))))
        .withMessage("vertex a is included, but also excluded");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.solve(BEST.withIncluded(set(2))))
        .withMessageContaining("self-loop");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.solve(BEST.withExcluded(set(3))))
        .withMessageContaining("vertex 3, beyond");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> session.setWeights(new double[] {1, Double.NaN, 1}))
        .withMessage("the weight of b is NaN");
    assertThatIllegalArgumentException().isThrownBy(() -> BEST.withTop(2).withGap(1));
    assertThat(session.solve().weight()).isEqualTo(BigDecimal.ONE);
  }

  @Test
  void sessionsOnOneGraphWorkSideBySideAndOnTheirCallersThreadsAlone() {
    Graph graph = TestGraphs.random(new Random(5), 45, 0.5, 100);
    Set<String> pollers = ConcurrentHashMap.newKeySet();
    Mwis search =
        USUAL.withCancellation(
            () -> {
              pollers.add(Thread.currentThread().getName());
              return false;
            });
    Set<String> callers = ConcurrentHashMap.newKeySet();
    IntStream.range(0, 8)
        .parallel()
        .forEach(
            seed -> {
              callers.add(Thread.currentThread().getName());
              Session session = search.open(graph);
              Random random = new Random(seed);
              long[] weights = new long[45];
              for (int call = 0; call < 40; call++) {
                Arrays.setAll(weights, v -> random.nextLong(-5, 100));
                assertThat(session.setWeights(weights).solve().weight().longValueExact())
                    .isEqualTo(TestGraphs.optimum(graph.withWeights(weights)));
              }
            });
    assertThat(pollers).isNotEmpty().isSubsetOf(callers);
  }
}
