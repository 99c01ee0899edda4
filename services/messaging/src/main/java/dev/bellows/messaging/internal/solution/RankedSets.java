package dev.bellows.messaging.internal.solution;

import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.schemas.Ranks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The checked ranks of a job, on their way to or from {@link Ranks}.
 *
 * @param sets the heaviest in the user's file first
 */
public record RankedSets(
    List<BitSet> sets, List<BigDecimal> weights, int proved, boolean complete) {
  /** Checks the sets of the graph, and ranks those above the cutoff by the file's own weights. */
  public static RankedSets of(
      Problem problem, Thresholds goal, List<BitSet> found, int proved, boolean complete) {
    Optional<BigDecimal> cutoff = goal.question().cutoff();
    List<Map.Entry<BitSet, BigDecimal>> ranked =
        found.stream()
            .map(problem::complete)
            .map(set -> Map.entry(set, problem.weightOf(set)))
            .filter(rank -> cutoff.filter(cut -> rank.getValue().compareTo(cut) <= 0).isEmpty())
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .toList();
    RankedSets ranks =
        new RankedSets(
            ranked.stream().map(Map.Entry::getKey).toList(),
            ranked.stream().map(Map.Entry::getValue).toList(),
            goal.scale().isRounded() ? 0 : proved,
            complete);
    if (!ranks.holdIn(problem)) {
      throw new IllegalStateException("the solver's ranks are not distinct independent sets");
    }
    return ranks;
  }

  /** Fetches the ranks, unless one is no answer to the problem or not of its weight. */
  public static RankedSets read(Payloads payloads, Ranks record, Problem problem)
      throws IOException {
    byte[] bytes = payloads.read(record.getSets());
    int size = bytesOfSet(problem.graph().vertexCount());
    int count = record.getWeights().size();
    if (bytes.length != (long) size * count) {
      throw new IOException("%s bytes are not the sets of %s ranks".formatted(bytes.length, count));
    }
    RankedSets ranks =
        new RankedSets(
            IntStream.range(0, count)
                .mapToObj(rank -> BitSet.valueOf(ByteBuffer.wrap(bytes, rank * size, size)))
                .toList(),
            weightsOf(record),
            record.getProved(),
            record.getComplete());
    if (!ranks.holdIn(problem)) {
      throw new IOException("the ranks are not distinct independent sets of their stated weights");
    }
    return ranks;
  }

  public static List<BigDecimal> weightsOf(Ranks record) {
    return record.getWeights().stream().flatMap(text -> Goals.shownNumber(text).stream()).toList();
  }

  private boolean holdIn(Problem problem) {
    return Set.copyOf(sets).size() == sets.size()
        && sets.stream().allMatch(problem::admits)
        && sets.stream().map(problem::weightOf).toList().equals(weights);
  }

  Ranks write(Payloads payloads, int vertices) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    sets.forEach(set -> bytes.writeBytes(Arrays.copyOf(set.toByteArray(), bytesOfSet(vertices))));
    return new Ranks(
        payloads.write(bytes.toByteArray()),
        weights.stream().map(BigDecimal::toPlainString).toList(),
        proved,
        complete);
  }

  private static int bytesOfSet(int vertices) {
    return (vertices + Byte.SIZE - 1) / Byte.SIZE;
  }
}
