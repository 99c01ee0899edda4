package dev.bellows.messaging.internal.solution;

import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a job's result.
 *
 * @param boundBy who gave the bound, if known. It has proved whichever set comes to meet it.
 */
public record SolutionBounds(
    long weight, long upperBound, @Nullable String boundBy, boolean complete) {
  /** Says only that the job has ended. */
  static final SolutionBounds ENDED =
      new SolutionBounds(Long.MIN_VALUE, Long.MAX_VALUE, null, true);

  /** Of equal bounds, one with a name, and then the one that came with the heavier set. */
  private static final Comparator<SolutionBounds> TIGHTEST =
      Comparator.comparingLong(SolutionBounds::upperBound)
          .thenComparing(bounds -> bounds.boundBy() == null)
          .thenComparing(SolutionBounds::weight, Comparator.reverseOrder());

  /** Returns all that the two know. A bound that a checked set disproves is dropped. */
  public SolutionBounds with(SolutionBounds other) {
    long heavier = Math.max(weight, other.weight);
    SolutionBounds tightest =
        Stream.of(this, other)
            .filter(candidate -> candidate.upperBound >= heavier)
            .min(TIGHTEST)
            .orElse(ENDED);
    return new SolutionBounds(
        heavier, tightest.upperBound, tightest.boundBy, complete || other.complete);
  }

  /** Leaves names out, or two bridges that credit different engines could outwrite each other. */
  boolean saysTheSameAs(SolutionBounds other) {
    return weight == other.weight && upperBound == other.upperBound && complete == other.complete;
  }

  public boolean optimal() {
    return weight == upperBound;
  }
}
