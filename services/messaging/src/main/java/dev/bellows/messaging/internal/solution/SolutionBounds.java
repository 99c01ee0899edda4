package dev.bellows.messaging.internal.solution;

import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.schemas.SolutionRecord;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a job's result.
 *
 * @param boundBy who gave the bound, if known. It has proved whichever set comes to meet it.
 */
public record SolutionBounds(
    long weight, long upperBound, @Nullable String boundBy, boolean complete) {

  /** Of equal bounds, one with a name, and then the one that came with the heavier set. */
  private static final Comparator<SolutionBounds> TIGHTEST =
      Comparator.comparingLong(SolutionBounds::upperBound)
          .thenComparing(bounds -> bounds.boundBy() == null)
          .thenComparing(SolutionBounds::weight, Comparator.reverseOrder());

  static SolutionBounds of(SolutionRecord record) {
    return new SolutionBounds(
        record.getWeight(), record.getUpperBound(), record.getBoundBy(), record.getComplete());
  }

  /**
   * Returns all that the two know.
   *
   * @throws IllegalStateException if the set of one disproves the bound of the other
   */
  public SolutionBounds with(SolutionBounds other) {
    String contradiction = contradiction(other);
    if (contradiction != null) {
      throw new IllegalStateException(contradiction);
    }
    return retracting(other);
  }

  /** Returns how the set of one disproves the bound of the other, or null if it does not. */
  @Nullable String contradiction(SolutionBounds other) {
    SolutionBounds tightest = TIGHTEST.compare(this, other) <= 0 ? this : other;
    long heavier = Math.max(weight, other.weight);
    return tightest.upperBound >= heavier
        ? null
        : "a set of weight %s disproves the bound of %s from %s"
            .formatted(
                heavier,
                tightest.upperBound,
                Objects.requireNonNullElse(tightest.boundBy, "a solver"));
  }

  /** Like {@link #with}, for what is published already: a disproved bound must not be repeated. */
  SolutionBounds retracting(SolutionBounds other) {
    long heavier = Math.max(weight, other.weight);
    SolutionBounds tightest =
        Stream.of(this, other)
            .filter(candidate -> candidate.upperBound >= heavier)
            .min(TIGHTEST)
            .orElse(new SolutionBounds(heavier, Long.MAX_VALUE, null, false));
    return new SolutionBounds(
        heavier, tightest.upperBound, tightest.boundBy, complete || other.complete);
  }

  /** Leaves names out, or two bridges that credit different engines could outwrite each other. */
  boolean saysTheSameAs(SolutionBounds other) {
    return weight == other.weight && upperBound == other.upperBound && complete == other.complete;
  }

  /** Returns whether these end a job that asks for less than a proved optimum. */
  public boolean meet(Thresholds goal) {
    return Goals.mayEndEarly(goal) && goal.outcome(weight, upperBound).isPresent();
  }

  public boolean optimal() {
    return weight == upperBound;
  }
}
