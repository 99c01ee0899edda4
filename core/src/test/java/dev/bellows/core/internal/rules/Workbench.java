package dev.bellows.core.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.checker.Certificate;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.settings.Objective;
import dev.bellows.core.internal.settings.Preset;
import dev.bellows.core.internal.settings.Settings;
import dev.bellows.core.internal.trace.LiftLog;
import dev.bellows.core.testing.BruteForce;
import dev.bellows.core.testing.RandomGraphs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A graph on which a test applies single rules, and checks the rule contract. */
final class Workbench {
  private static final int ENUMERATION_LIMIT = 16;
  private static final int SAMPLED_SETS = 200;

  final Graph input;
  final WorkGraph graph;
  final RuleContext context;
  private final Settings settings;
  private boolean explained = true;

  Workbench(Graph input, Preset preset, long seed) {
    this.input = input;
    this.graph = WorkGraphs.load(input);
    settings =
        new Settings(
            preset,
            Objective.VERTICES,
            Map.of(),
            Map.of(),
            seed,
            Long.MAX_VALUE,
            0,
            1,
            true,
            false,
            true);
    graph.logProof();
    long meanWeight = input.totalWeight() / input.vertexCount();
    this.context = new RuleContext(graph, settings, meanWeight, () -> false);
  }

  /** Tries the rule at each vertex, from a random one on, until it applies. */
  boolean applySomewhere(RuleId id, SplittableRandom random) {
    Rule rule = id.create(context);
    int[] vertices = WorkGraphs.livingVertices(graph);
    int start = random.nextInt(vertices.length + 1);
    for (int i = 0; i < vertices.length; i++) {
      long version = graph.version();
      if (rule.apply(vertices[(start + i) % vertices.length])) {
        graph.endRule();
        explained &= settings.certifies(id);
        assertThat(graph.version()).as("%s claims a change", id).isNotEqualTo(version);
        return true;
      }
      assertThat(graph.version()).as("%s claims no change", id).isEqualTo(version);
    }
    return false;
  }

  void exhaust(RuleId id, SplittableRandom random) {
    boolean applied = true;
    while (applied) {
      applied = applySomewhere(id, random);
    }
  }

  /** Checks both parts of the contract: on every independent set, or on a sample if too many. */
  void assertContract(String story, SplittableRandom random) {
    Graph changed = WorkGraphs.export(graph, Graph::ofAdjacency);
    assertCachesAreFresh(changed);
    if (explained) {
      assertThat(checkProof(changed))
          .as("offset certified after %s", story)
          .isEqualTo(graph.offset());
    }
    LiftLog log = WorkGraphs.exportSteps(graph, input.vertexCount());
    BitSet best = BruteForce.best(changed);
    assertThat(changed.weightOf(best) + graph.offset())
        .as("optimum after %s", story)
        .isEqualTo(BruteForce.optimum(input));
    Consumer<BitSet> check =
        set -> {
          BitSet lifted = log.lift(set, RuleId::liftOf);
          // A negative offset may pass below zero, but by no more than the changed graph weighs.
          long promised = changed.weightOf(set) + graph.offset();
          if (input.conflict(lifted).isPresent() || input.weightOf(lifted) < promised) {
            throw new AssertionError("%s lifts %s to %s".formatted(story, set, lifted));
          }
        };
    if (changed.vertexCount() <= ENUMERATION_LIMIT) {
      BruteForce.forEachIndependentSet(changed, check);
    } else {
      check.accept(best);
      Stream.generate(() -> RandomGraphs.independentSet(changed, random))
          .limit(SAMPLED_SETS)
          .forEach(check);
    }
  }

  /** Has the checker follow the steps that were logged to the graph, and returns its offset. */
  long checkProof(Graph changed) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      CertificateWriter.writeReduction(input, graph.proof().view(), graph.offset(), out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Certificate proved =
        Certificate.check(
            new ByteArrayInputStream(out.toByteArray()),
            input.vertexCount(),
            claim -> forChecker(input));
    assertThat(proved.kernel().isSameAs(forChecker(changed))).isTrue();
    return proved.bound();
  }

  private static dev.bellows.checker.Graph forChecker(Graph graph) {
    return new dev.bellows.checker.Graph(
        IntStream.range(0, graph.vertexCount()).mapToLong(graph::weight).toArray(),
        IntStream.range(0, graph.vertexCount()).mapToObj(graph::neighbors).toArray(int[][]::new),
        new int[0][]);
  }

  private void assertCachesAreFresh(Graph changed) {
    assertThat(graph.edgeCount()).isEqualTo(changed.edgeCount());
    assertThat(graph.weightHeadroom()).isEqualTo(Long.MAX_VALUE - changed.totalWeight());
    int[] vertices = WorkGraphs.livingVertices(graph);
    for (int v = 0; v < vertices.length; v++) {
      assertThat(changed.weight(v)).isPositive();
      assertThat(graph.neighborWeight(vertices[v]))
          .isEqualTo(IntStream.of(changed.neighbors(v)).mapToLong(changed::weight).sum());
    }
  }
}
