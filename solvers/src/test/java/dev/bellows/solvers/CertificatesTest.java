package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.checker.Certificate;
import dev.bellows.checker.Refusal;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Question;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.internal.proof.CertificateWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checker on what the product writes, and on what an adversary makes of that. */
class CertificatesTest {
  private static final Question BEST = Question.independentSet();

  private final Random random = new Random(7);
  private byte[] written = {};

  private static dev.bellows.checker.Graph copy(Graph graph) {
    int n = graph.vertexCount();
    return new dev.bellows.checker.Graph(
        IntStream.range(0, n).mapToLong(graph::weight).toArray(),
        IntStream.range(0, n)
            .mapToObj(v -> graph.isExpanded() ? graph.neighbors(v) : new int[0])
            .toArray(int[][]::new),
        IntStream.range(0, graph.isExpanded() ? 0 : n)
            .mapToObj(graph.cliques()::holding)
            .toArray(int[][]::new));
  }

  private static Certificate check(Graph graph, byte[] file) {
    return Certificate.check(
        new ByteArrayInputStream(file), graph.vertexCount(), claim -> copy(graph));
  }

  /** Returns an answer once the checker has agreed with it. */
  private Certified certify(Mwis search, Graph graph, Question question, long mostBytes)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Certified certified =
        search.open(graph).certify(question, (weight, bound) -> {}, out, mostBytes);
    written = out.toByteArray();
    Certificate proved = check(graph, written);
    assertThat(proved.weight()).isEqualTo(certified.answer().weight().longValueExact());
    assertThat(proved.bound()).isEqualTo(certified.answer().upperBound().longValueExact());
    assertThat(certified.bytes()).isEqualTo(written.length);
    return certified;
  }

  private Answer certify(Mwis search, Graph graph, Question question) throws IOException {
    return certify(search, graph, question, Long.MAX_VALUE).answer();
  }

  private static Mwis only(String engines) {
    Mwis search = Mwis.withinWork(2).withEngines(List.of(engines.split(" ", -1)));
    return engines.contains("reducer") ? search : search.withReducerOptions(withoutRules());
  }

  private static ReducerOptions withoutRules() {
    ReducerOptions options = ReducerOptions.defaults().withMaxCycles(0);
    for (String rule : ReducerOptions.ruleNames()) {
      options = options.withRule(rule, false);
    }
    return options;
  }

  private Graph mesh(int side, int lightest, int heaviest) {
    Graph.Builder graph =
        Graph.builder()
            .addVertices(random.longs((long) side * side, lightest, heaviest + 1L).toArray());
    for (int v = 0; v < side * side; v++) {
      int right = v / side * side + (v + 1) % side;
      int below = (v + side) % (side * side);
      graph.addEdge(v, right).addEdge(v, below);
      if (random.nextBoolean()) {
        graph.addEdge(right, below);
      }
    }
    return graph.build();
  }

  @Test
  void smallGraphsAreCertifiedUnderEveryQuestion() throws IOException {
    for (int round = 0; round < 150; round++) {
      Graph graph =
          round % 3 == 0
              ? TestGraphs.awkward(random, random.nextInt(1, 40))
              : TestGraphs.random(random, random.nextInt(1, 40), random.nextDouble(), 9);
      BitSet included = new BitSet();
      BitSet excluded = new BitSet();
      included.set(0, round % 2 == 0);
      excluded.set(graph.vertexCount() - 1, graph.vertexCount() > 1 && round % 4 < 2);
      Question question =
          (round % 5 < 2 ? Question.clique() : BEST).withIncluded(included).withExcluded(excluded);
      Answer plain = Mwis.withinWork(2).open(graph).solve(question);
      Mwis search = round % 7 < 3 ? only("dense") : Mwis.withinWork(2);

      assertThat(certify(search, graph, question))
          .returns(true, Answer::optimal)
          .returns(plain.weight(), Answer::weight);
      assertThat(certify(search, graph, question.withCutoff(plain.weight())).upperBound())
          .isEqualTo(plain.weight());
      assertThat(certify(search, graph, question.withTop(2)).weight()).isEqualTo(plain.weight());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "dense,dense",
    "clique-bound,clique-bound",
    "relaxation,relaxation",
    "part-bound,part-bound",
    "sweep,sweep"
  })
  void eachEngineCertifiesAGraphThatIsBeyondBruteForce(String engine, String prover)
      throws IOException {
    List<Graph> blocks = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      blocks.add(TestGraphs.random(random, 30, 0.5, () -> 1));
    }
    Graph graph =
        switch (engine) {
          case "dense" -> TestGraphs.random(random, 130, 0.15, 100);
          case "clique-bound" -> TestGraphs.planted(random, 12, 8, 0.1);
          case "sweep" -> mesh(11, 1, 3);
          case "relaxation" -> mesh(14, 50, 200);
          default -> linked(TestGraphs.union(blocks));
        };
    Answer answer = certify(only(engine + " local-search tabu-search").withThreads(2), graph, BEST);

    assertThat(answer.search().provedBy()).contains(prover);
  }

  private static Graph linked(Graph blocks) {
    Graph.Builder graph = Graph.builder();
    for (int v = 0; v < blocks.vertexCount(); v++) {
      graph.addVertices(1);
      for (int u : blocks.neighbors(v)) {
        if (u < v) {
          graph.addEdge(u, v);
        }
      }
      if (v % 30 == 0 && v > 0) {
        graph.addEdge(v - 1, v);
      }
    }
    return graph.build();
  }

  @Test
  void theWholePortfolioIsCertifiedWhetherOrNotItEndsWithAProof() throws IOException {
    List<Graph> graphs =
        List.of(
            mesh(22, 60, 140),
            mesh(16, 1, 1),
            TestGraphs.random(random, 700, 0.008, 200),
            TestGraphs.auction(random, 300, 60, 4, () -> random.nextLong(-5, 100)),
            TestGraphs.auction(random, 300, 60, 4, () -> random.nextLong(-5, 100)).unexpanded());
    int open = 0;
    for (Graph graph : graphs) {
      for (double work : new double[] {0, 0.02, 0.5}) {
        open += certify(Mwis.withinWork(work).withThreads(2), graph, BEST).optimal() ? 0 : 1;
      }
    }
    assertThat(open).isBetween(graphs.size(), 3 * graphs.size() - 1);
    Graph sparse = TestGraphs.random(random, 600, 0.1, 50);
    assertThat(certify(Mwis.withinWork(5), sparse, Question.clique()).optimal()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "r15"})
  void cyclesAreCertifiedUpToTheirKernel(String preset) throws IOException {
    Graph graph = mesh(30, 80, 120);
    ReducerOptions options =
        ReducerOptions.defaults().withPreset(preset).withThreads(2).withProof(true);
    Kernel kernel =
        Reducer.reduce(graph, options.withMaxCycles(preset.equals("r15") ? 40 : 3000)).kernel();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CertificateWriter.writeReduction(graph, kernel.proof().orElseThrow(), kernel.offset(), out);

    Certificate proved = check(graph, out.toByteArray());

    assertThat(kernel.graph().vertexCount()).isLessThan(graph.vertexCount());
    assertThat(proved.bound()).isEqualTo(kernel.offset());
    assertThat(proved.kernel().isSameAs(copy(kernel.graph()))).isTrue();
  }

  @Test
  void aCapLeavesAWeakerBoundThatStillHolds() throws IOException {
    Graph graph = TestGraphs.random(random, 130, 0.15, 100);
    Mwis search = Mwis.withinWork(5).withThreads(2).withEngines(List.of("dense", "local-search"));
    Certified whole = certify(search, graph, BEST, Long.MAX_VALUE);
    assertThat(whole.answer().optimal() && !whole.capped()).isTrue();

    for (long cap : new long[] {whole.bytes() / 2, 2_000, 300}) {
      Certified capped = certify(search, graph, BEST, cap);
      assertThat(capped.capped() && !capped.answer().optimal()).isTrue();
      assertThat(capped.bytes()).isLessThanOrEqualTo(cap);
    }
  }

  private static byte[] gzip(byte[] raw) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream packed = new GZIPOutputStream(out)) {
      packed.write(raw);
    }
    return out.toByteArray();
  }

  private static byte[] gunzip(byte[] file) throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(file)).readAllBytes();
  }

  /** Returns the header of a certificate with the empty set, or with the set of an answer. */
  private static byte[] header(Graph graph, BitSet set) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new CertificateWriter(out, graph, BEST, set, Long.MAX_VALUE, 1, () -> false).finish(0);
    byte[] raw = gunzip(out.toByteArray());
    return Arrays.copyOf(raw, raw.length - 2);
  }

  /** A true proof is given to a graph with one heavier vertex, as it is and with steps changed. */
  @ParameterizedTest
  @ValueSource(strings = {"reducer dense", "dense", "relaxation local-search", "sweep"})
  void noChangedCertificateIsAcceptedForABoundBelowTheOptimum(String engines) throws IOException {
    int accepted = 0;
    int tooLow = 0;
    for (int round = 0; round < 40; round++) {
      Graph graph =
          TestGraphs.random(random, 22, random.nextDouble(0.1, 0.5), () -> random.nextLong(2, 7));
      Answer answer = certify(only(engines).withWorkLimit(0.05), graph, BEST);
      byte[] raw = gunzip(written);
      byte[] steps = Arrays.copyOfRange(raw, header(graph, answer.vertices()).length, raw.length);
      for (int v = 0; v < graph.vertexCount(); v++) {
        long[] weights = IntStream.range(0, graph.vertexCount()).mapToLong(graph::weight).toArray();
        weights[v]++;
        Graph heavier = graph.withWeights(weights);
        long optimum = TestGraphs.optimum(heavier);
        tooLow += optimum > answer.upperBound().longValue() ? 1 : 0;
        for (int change = 0; change < 12; change++) {
          ByteArrayOutputStream forged = new ByteArrayOutputStream();
          forged.write(header(heavier, new BitSet()));
          forged.write(changed(steps, change % 4));
          try {
            assertThat(check(heavier, gzip(forged.toByteArray())).bound())
                .isGreaterThanOrEqualTo(optimum);
            accepted++;
          } catch (Refusal expected) {
            // Most are.
          }
        }
      }
    }
    assertThat(accepted).isGreaterThan(20);
    assertThat(tooLow).isGreaterThan(100);
  }

  private byte[] changed(byte[] steps, int changes) {
    byte[] copy = steps.clone();
    for (int i = 0; i < changes; i++) {
      int at = random.nextInt(copy.length);
      copy[at] =
          (byte) (random.nextBoolean() ? copy[at] + random.nextInt(-2, 3) : random.nextInt(8));
    }
    return copy;
  }
}
