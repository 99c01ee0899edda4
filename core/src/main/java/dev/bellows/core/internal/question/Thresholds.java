package dev.bellows.core.internal.question;

import dev.bellows.core.Outcome;
import dev.bellows.core.Question;
import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;

/**
 * Holds the whole-number weight and bound of a {@link Restriction}'s graph against what a question
 * asks in the caller's units. Rounding always counts against a claim.
 *
 * @param constant what the included vertices weigh beyond their weights in that graph
 */
public record Thresholds(Question question, WeightScale scale, BigDecimal constant) {
  /** Of the 53 that a double has. */
  private static final int TRUSTED_BITS = 50;

  /** Returns those of a graph of which nothing but its optimum is asked. */
  public static Thresholds of(WeightScale scale) {
    return new Thresholds(Question.independentSet(), scale, BigDecimal.ZERO);
  }

  /** Returns a weight of the graph in the caller's units. */
  public BigDecimal valueOf(long weight) {
    return Decimals.plain(scale.valueOf(weight).add(constant));
  }

  /** Returns a bound of the graph as one that holds for the caller's weights. */
  public BigDecimal boundOf(long upperBound) {
    return Decimals.plain(scale.boundOf(upperBound).add(constant));
  }

  /** Returns the greatest weight of the graph that is surely not above the cutoff, or -1. */
  public long floor() {
    return question
        .cutoff()
        .map(
            cutoff ->
                cutoff
                    .subtract(boundOf(0))
                    .divide(scale.unit(), 0, RoundingMode.FLOOR)
                    .max(BigDecimal.ONE.negate())
                    .min(BigDecimal.valueOf(Long.MAX_VALUE))
                    .longValueExact())
        .orElse(-1L);
  }

  /** Returns whether anything but a proof or a cutoff can end a search. */
  public boolean mayStopEarly() {
    return question.target().isPresent()
        || question.gap().isPresent()
        || (scale.isRounded() && question.top().isEmpty());
  }

  /** Returns the outcome, if this weight and bound answer the question for its first rank. */
  public Optional<Outcome> outcome(long weight, long upperBound) {
    if (upperBound <= floor()) {
      return Optional.of(Outcome.NONE_ABOVE_CUTOFF);
    }
    BigDecimal error = scale.roundingError();
    if (weight == upperBound || isClosedUpToRounding(upperBound - weight, upperBound)) {
      return Optional.of(scale.isRounded() ? Outcome.OPTIMAL_UP_TO_ROUNDING : Outcome.OPTIMAL);
    }
    BigDecimal least = valueOf(weight).subtract(error);
    if (question.target().filter(target -> least.compareTo(target) >= 0).isPresent()) {
      return Optional.of(Outcome.TARGET_REACHED);
    }
    BigDecimal most = boundOf(upperBound);
    BigDecimal gap = most.subtract(least).movePointRight(2);
    return question
        .gap()
        .filter(percent -> gap.compareTo(percent.multiply(most.abs())) <= 0)
        .map(percent -> Outcome.GAP_REACHED);
  }

  /**
   * Weights that need rounding are mostly doubles, whose own last bits are noise too. Ranks are
   * proved from an optimum, so they cannot do with less.
   */
  private boolean isClosedUpToRounding(long gap, long upperBound) {
    return scale.isRounded()
        && question.top().isEmpty()
        && (gap <= upperBound >> TRUSTED_BITS
            || scale.unit().multiply(BigDecimal.valueOf(gap)).compareTo(scale.roundingError())
                <= 0);
  }
}
