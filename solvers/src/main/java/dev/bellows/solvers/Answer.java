package dev.bellows.solvers;

import dev.bellows.core.Outcome;
import dev.bellows.core.Question;
import dev.bellows.core.Reduction;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link Question}, in the caller's units. All that it claims is about the sets
 * that meet the question's inclusions and exclusions. Immutable.
 */
public final class Answer {
  /**
   * A set with its weight.
   *
   * @param vertices the set
   * @param weight the exact sum of the caller's weights
   */
  public record Ranked(BitSet vertices, BigDecimal weight) {
    /** Copies the set. */
    public Ranked {
      vertices = (BitSet) vertices.clone();
    }

    /** Returns a copy of the set. */
    @Override
    public BitSet vertices() {
      return (BitSet) vertices.clone();
    }
  }

  private final Ranked best;
  private final BigDecimal upperBound;
  private final boolean optimal;
  private final Outcome outcome;
  private final List<Ranked> ranks;
  private final int provedRanks;
  private final Thresholds units;
  private final SolverResult search;
  private final @Nullable Reduction reduction;

  Answer(
      Ranked best,
      BigDecimal upperBound,
      boolean optimal,
      Outcome outcome,
      List<Ranked> ranks,
      int provedRanks,
      Thresholds units,
      SolverResult search,
      @Nullable Reduction reduction) {
    this.best = best;
    this.upperBound = upperBound;
    this.optimal = optimal;
    this.outcome = outcome;
    this.ranks = List.copyOf(ranks);
    this.provedRanks = provedRanks;
    this.units = units;
    this.search = search;
    this.reduction = reduction;
  }

  /** Returns this answer with a set that is known to be optimal under the exact weights. */
  Answer proving(Ranked optimum, Outcome why) {
    return new Answer(
        optimum, optimum.weight(), true, why, ranks, provedRanks, units, search, reduction);
  }

  /** Returns a copy of the best set that was found, even if it misses a target or a cutoff. */
  public BitSet vertices() {
    return best.vertices();
  }

  /** Returns its weight. */
  public BigDecimal weight() {
    return best.weight();
  }

  /** Returns a weight that no set exceeds. */
  public BigDecimal upperBound() {
    return upperBound;
  }

  /** Returns whether the set is proved to be of maximum weight. */
  public boolean optimal() {
    return optimal;
  }

  /** Returns why the search has ended. */
  public Outcome outcome() {
    return outcome;
  }

  /**
   * Returns the distinct maximal sets that {@link Question#withTop} has asked for, the heaviest
   * first. Those that are not above the cutoff are left out. Without that request it is empty.
   */
  public List<Ranked> ranks() {
    return ranks;
  }

  /** Returns how many of the first {@link #ranks} are proved. Of rounded weights, none is. */
  public int provedRanks() {
    return provedRanks;
  }

  /** Returns what the whole weights of the {@link #search} and the {@link #reduction} are worth. */
  public WeightScale scale() {
    return units.scale();
  }

  /**
   * Returns one of those weights in the caller's units, with all that the included vertices add.
   */
  public BigDecimal valueOf(long weight) {
    return units.valueOf(weight);
  }

  /** Returns the engines and the work of the search, and what it found in its own units. */
  public SolverResult search() {
    return search;
  }

  /** Returns the kernel that the solver was given, if the search began with one. */
  public Optional<Reduction> reduction() {
    return Optional.ofNullable(reduction);
  }
}
