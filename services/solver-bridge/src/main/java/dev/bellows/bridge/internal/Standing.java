package dev.bellows.bridge.internal;

import java.util.stream.LongStream;

/** What is known of a job's result. */
record Standing(long weight, long upperBound, boolean complete) {
  /** Says only that the job has ended. */
  static final Standing ENDED = new Standing(Long.MIN_VALUE, Long.MAX_VALUE, true);

  /** Returns all that the two know. A bound that a checked set disproves is dropped. */
  Standing with(Standing other) {
    long heavier = Math.max(weight, other.weight);
    long bound =
        LongStream.of(upperBound, other.upperBound)
            .filter(candidate -> candidate >= heavier)
            .min()
            .orElse(Long.MAX_VALUE);
    return new Standing(heavier, bound, complete || other.complete);
  }

  boolean optimal() {
    return weight == upperBound;
  }
}
