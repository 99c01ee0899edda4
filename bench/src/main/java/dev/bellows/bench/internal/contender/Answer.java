package dev.bellows.bench.internal.contender;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a solver says about a graph.
 *
 * @param verified whether the weight is that of a set which was checked, and not just reported
 * @param upperBound the weight itself, if the solver claims a proof
 * @param provedBy the engine that Bellows names for its proof
 * @param work what Bellows has counted for reducing and solving
 */
public record Answer(
    BigDecimal weight,
    boolean verified,
    Optional<BigDecimal> upperBound,
    Optional<String> provedBy,
    Optional<BigDecimal> work) {
  private static final MathContext GAP_DIGITS = new MathContext(6);

  public Answer(
      BigDecimal weight,
      boolean verified,
      Optional<BigDecimal> upperBound,
      Optional<String> provedBy) {
    this(weight, verified, upperBound, provedBy, Optional.empty());
  }

  /** Returns an answer about the whole-number weights that solvers get, in the file's units. */
  public static Answer of(
      WeightScale scale,
      long weight,
      boolean verified,
      Optional<Long> upperBound,
      Optional<String> provedBy) {
    return new Answer(scale.valueOf(weight), verified, upperBound.map(scale::boundOf), provedBy);
  }

  public Answer withWork(@Nullable Double spent) {
    return new Answer(
        weight,
        verified,
        upperBound,
        provedBy,
        Optional.ofNullable(spent).map(ResultKeys::shownWork));
  }

  public boolean optimal() {
    return upperBound.filter(bound -> bound.compareTo(weight) == 0).isPresent();
  }

  /** Returns the share of the bound that the weight falls short of. */
  public Optional<BigDecimal> gap() {
    return upperBound.map(
        bound ->
            bound.signum() == 0
                ? BigDecimal.ZERO
                : bound.subtract(weight).divide(bound, GAP_DIGITS).stripTrailingZeros());
  }

  /** Says how this answer denies that a set weighs {@code reached}, if it does. */
  public Optional<String> denial(BigDecimal reached) {
    return upperBound
        .filter(bound -> bound.compareTo(reached) < 0)
        .map(bound -> (optimal() ? "it proves " : "its bound is ") + bound.toPlainString());
  }
}
