package dev.bellows.bridge.internal;

import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a job's result.
 *
 * @param boundBy who gave the bound, if known. It has proved whichever set comes to meet it.
 */
record Standing(long weight, long upperBound, @Nullable String boundBy, boolean complete) {
  /** Says only that the job has ended. */
  static final Standing ENDED = new Standing(Long.MIN_VALUE, Long.MAX_VALUE, null, true);

  /** Of equal bounds, one with a name, and then the one that came with the heavier set. */
  private static final Comparator<Standing> TIGHTEST =
      Comparator.comparingLong(Standing::upperBound)
          .thenComparing(standing -> standing.boundBy() == null)
          .thenComparing(Standing::weight, Comparator.reverseOrder());

  /** Returns all that the two know. A bound that a checked set disproves is dropped. */
  Standing with(Standing other) {
    long heavier = Math.max(weight, other.weight);
    Standing tightest =
        Stream.of(this, other)
            .filter(candidate -> candidate.upperBound >= heavier)
            .min(TIGHTEST)
            .orElse(ENDED);
    return new Standing(heavier, tightest.upperBound, tightest.boundBy, complete || other.complete);
  }

  /** Leaves names out, or two bridges that credit different engines could outwrite each other. */
  boolean saysTheSameAs(Standing other) {
    return weight == other.weight && upperBound == other.upperBound && complete == other.complete;
  }

  boolean optimal() {
    return weight == upperBound;
  }
}
