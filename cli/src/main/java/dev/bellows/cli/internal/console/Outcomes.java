package dev.bellows.cli.internal.console;

import dev.bellows.core.Outcome;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** How a search has ended, in words for people. */
public final class Outcomes {
  private Outcomes() {}

  /** Returns nothing where the line of the weight says it all. */
  public static Optional<String> words(Outcome outcome) {
    return Optional.ofNullable(
        switch (outcome) {
          case OPTIMAL -> null;
          case NONE_ABOVE_CUTOFF -> "no set is above the cutoff";
          case OPTIMAL_UP_TO_ROUNDING -> "optimal up to the rounding of the weights";
          case TARGET_REACHED -> "the target is reached";
          case GAP_REACHED -> "the gap is small enough";
          case TIME_LIMIT -> "the time is up";
          case WORK_LIMIT -> "the work limit is reached";
          case STOPPED -> "stopped";
          case SOLVER_ENDED -> "the solver has ended without a proof";
        });
  }

  /** Lists the weights of the ranks. */
  public static String ranks(List<BigDecimal> weights, int proved) {
    return weights.isEmpty()
        ? "none"
        : weights.stream().map(BigDecimal::toPlainString).collect(Collectors.joining(", "))
            + " (%d of %d proved)".formatted(proved, weights.size());
  }
}
