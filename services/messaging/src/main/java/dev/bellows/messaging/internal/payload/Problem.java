package dev.bellows.messaging.internal.payload;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Question;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SelfLoops;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The graph of a job, and the way from its sets to those that the user has asked for. The graph is
 * that of a {@link Restriction}, so any solver of any release solves the right problem on it.
 *
 * @param file with that graph and its scale. Any set weighs in it what it does in the user's file.
 * @param excluded those that the user has named
 * @param constant what the included vertices weigh beyond their weights in the graph
 * @param restricted whether vertices are included or excluded
 */
public record Problem(
    GraphFile file, BitSet included, BitSet excluded, BigDecimal constant, boolean restricted) {
  /** Returns the problem of a graph as it stands. */
  public static Problem of(Graph graph) {
    return new Problem(GraphFile.of(graph), new BitSet(), new BitSet(), BigDecimal.ZERO, false);
  }

  /**
   * Applies the inclusions and exclusions of a question to a file.
   *
   * @throws IllegalArgumentException if no set can meet them
   */
  public static Problem of(GraphFile read, Question question) {
    boolean restricted = !question.included().isEmpty() || !question.excluded().isEmpty();
    if (!restricted && read.exactWeights().isEmpty()) {
      return new Problem(read, new BitSet(), new BitSet(), BigDecimal.ZERO, false);
    }
    Restriction restriction = Restriction.of(read, question);
    Thresholds units = restriction.thresholds();
    GraphFile file =
        GraphFile.of(restriction.graph(), read.ids().orElse(null), units.scale())
            .withSelfLoops(keptOut(read, restriction));
    return new Problem(
        read.exactWeights().map(file::withExactWeights).orElse(file),
        restriction.included(),
        question.excluded(),
        units.constant(),
        restricted);
  }

  /**
   * A vertex that has lost its weight is in every cover, like one with a self-loop. As such it gets
   * its weight back in traces and in the clients of earlier releases.
   */
  private static SelfLoops keptOut(GraphFile read, Restriction restriction) {
    Map<Integer, Long> loops = read.selfLoops().withheld();
    IntFunction<BigDecimal> exact = read.exactWeights().orElse(null);
    BigDecimal unit = restriction.thresholds().scale().unit();
    long[] withheld = new long[read.graph().vertexCount()];
    BitSet vertices = new BitSet();
    for (int v = 0; v < withheld.length; v++) {
      if (restriction.graph().weight(v) == 0 && !restriction.included().get(v)) {
        withheld[v] =
            exact == null
                ? read.graph().weight(v) + loops.getOrDefault(v, 0L)
                : nearest(exact.apply(v), unit);
      }
      vertices.set(v, withheld[v] != 0 || loops.containsKey(v));
    }
    return SelfLoops.of(vertices, v -> withheld[v]);
  }

  /** The unit was chosen for the other vertices, and may be too fine for this one. */
  private static long nearest(BigDecimal weight, BigDecimal unit) {
    BigDecimal most = BigDecimal.valueOf(Long.MAX_VALUE);
    return weight.divide(unit, 0, RoundingMode.HALF_EVEN).min(most).max(most.negate()).longValue();
  }

  /** Reads the problem of a job on {@code graph}, without the ids that no worker needs. */
  public static Problem read(Log log, Job job, Graph graph) throws IOException {
    return read(log, job, GraphFile.of(graph, null, JobInputs.scale(job)));
  }

  /** The same for what {@link JobInputs#describe} has given, or says what is wrong with it. */
  public static Problem read(Log log, Job job, GraphFile file) throws IOException {
    Payloads payloads = new Payloads(log, job.getJob());
    Graph graph = file.graph();
    BitSet included = vertices(payloads, job.getIncluded());
    if (included.length() > graph.vertexCount()
        || (!included.isEmpty() && graph.conflict(included).isPresent())) {
      throw new BadInputException("the included vertices are no independent set of " + graph);
    }
    return new Problem(
        job.getExactWeights() == null
            ? file
            : file.withExactWeights(weights(payloads.read(job.getExactWeights()), graph)::get),
        included,
        vertices(payloads, job.getExcluded()),
        Goals.number(job.getWeightConstant(), "weight constant"),
        job.getRestricted());
  }

  private static BitSet vertices(Payloads payloads, @Nullable Blob bitmap) throws IOException {
    return bitmap == null ? new BitSet() : BitSet.valueOf(payloads.read(bitmap));
  }

  private static List<BigDecimal> weights(byte[] text, Graph graph) throws BadInputException {
    List<BigDecimal> weights = new ArrayList<>();
    for (String line : new String(text, UTF_8).lines().toList()) {
      weights.add(Goals.number(line, "exact weight of a vertex"));
    }
    if (weights.size() != graph.vertexCount()) {
      throw new BadInputException("there are " + weights.size() + " exact weights for " + graph);
    }
    return weights;
  }

  /** Returns the file's own weights as a job stores them, if the graph does not have them. */
  public Optional<byte[]> exactWeightLines() {
    return file.exactWeights()
        .map(
            exact ->
                IntStream.range(0, graph().vertexCount())
                    .mapToObj(v -> Goals.text(exact.apply(v)) + "\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8));
  }

  public Graph graph() {
    return file.graph();
  }

  /**
   * Returns a file of which the inclusions and exclusions make the same {@link Restriction} as of
   * the user's, so that a certificate for the one holds for the other.
   */
  public GraphFile asked() {
    if (file.exactWeights().isPresent()) {
      // A job does not store whether its self-loops keep their vertices out, but its graph shows.
      return givesItsGraph() ? file : file.withSelfLoops(file.selfLoops().keepingOut());
    }
    if (constant.signum() == 0) {
      return file;
    }
    // Of the included vertices' negative weights only the sum is left, and only that matters.
    long[] weights = IntStream.range(0, graph().vertexCount()).mapToLong(graph()::weight).toArray();
    int bearer = included.stream().filter(v -> weights[v] == 0).findFirst().orElseThrow();
    weights[bearer] = constant.divide(file.scale().unit()).longValueExact();
    return GraphFile.of(graph().withWeights(weights), null, file.scale());
  }

  private boolean givesItsGraph() {
    Restriction again =
        Restriction.of(
            file, Question.independentSet().withIncluded(included).withExcluded(excluded));
    WeightScale scale = again.thresholds().scale();
    return scale.unit().compareTo(file.scale().unit()) == 0
        && scale.roundingError().compareTo(file.scale().roundingError()) == 0
        && IntStream.range(0, graph().vertexCount())
            .allMatch(v -> again.graph().weight(v) == graph().weight(v));
  }

  /** Returns a set of the graph with the included vertices, and without any that must stay out. */
  public BitSet complete(BitSet set) {
    if (!restricted && file.exactWeights().isEmpty()) {
      return set;
    }
    BitSet whole = (BitSet) included.clone();
    set.stream().filter(v -> graph().weight(v) > 0).forEach(whole::set);
    return whole;
  }

  /** Returns what a {@link #complete} set weighs in the user's file. */
  public BigDecimal weightOf(BitSet set) {
    return file.exactWeights().isPresent()
        ? file.weightOf(set)
        : Decimals.plain(file.scale().valueOf(graph().weightOf(set)).add(constant));
  }

  /** Returns whether a set is independent, and meets the inclusions and exclusions. */
  public boolean admits(BitSet set) {
    return set.length() <= graph().vertexCount()
        && graph().conflict(set).isEmpty()
        && complete(set).equals(set);
  }
}
