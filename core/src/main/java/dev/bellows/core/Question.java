package dev.bellows.core;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a caller wants to know of a graph. Weights are in the caller's units, and a {@code double}
 * is the decimal that it prints as. Immutable.
 *
 * <pre>{@code
 * Question pricing = Question.independentSet().withCutoff(1).withTop(5);
 * }</pre>
 */
public final class Question {
  /** The most sets that can be asked for, since all are held in memory. */
  public static final int MOST_RANKS = 10_000;

  /** Beyond any {@code double}, and few enough that sums stay cheap. */
  private static final int MOST_DIGITS = 800;

  private boolean clique;
  private @Nullable BigDecimal target;
  private @Nullable BigDecimal cutoff;
  private @Nullable BigDecimal gap;
  private BitSet included = new BitSet();
  private BitSet excluded = new BitSet();
  private OptionalInt top = OptionalInt.empty();

  private Question() {}

  /** Asks for an independent set of maximum weight. */
  public static Question independentSet() {
    return new Question();
  }

  /** Asks for a clique of maximum weight. */
  public static Question clique() {
    return new Question().with(copy -> copy.clique = true);
  }

  /** Stops at the first set of at least this weight. */
  public Question withTarget(BigDecimal weight) {
    return with(copy -> copy.target = checked("target", weight));
  }

  /** As {@link #withTarget(BigDecimal)}. */
  public Question withTarget(double weight) {
    return withTarget(decimal("target", weight));
  }

  /** As {@link #withTarget(BigDecimal)}. */
  public Question withTarget(long weight) {
    return withTarget(BigDecimal.valueOf(weight));
  }

  /** Looks only for sets above this weight: for the best of them, or a proof that there is none. */
  public Question withCutoff(BigDecimal weight) {
    return with(copy -> copy.cutoff = checked("cutoff", weight));
  }

  /** As {@link #withCutoff(BigDecimal)}. */
  public Question withCutoff(double weight) {
    return withCutoff(decimal("cutoff", weight));
  }

  /** As {@link #withCutoff(BigDecimal)}. */
  public Question withCutoff(long weight) {
    return withCutoff(BigDecimal.valueOf(weight));
  }

  /** Stops once the weight is within so many percent of the bound. */
  public Question withGap(BigDecimal percent) {
    if (checked("gap", percent).signum() < 0) {
      throw new IllegalArgumentException("the gap must not be negative, but is " + percent);
    }
    return with(copy -> copy.gap = percent);
  }

  /** As {@link #withGap(BigDecimal)}. */
  public Question withGap(double percent) {
    return withGap(decimal("gap", percent));
  }

  /** Sets the vertices that every set must hold, whatever they weigh. */
  public Question withIncluded(BitSet vertices) {
    return with(copy -> copy.included = (BitSet) vertices.clone());
  }

  /** Sets the vertices that no set may hold. */
  public Question withExcluded(BitSet vertices) {
    return with(copy -> copy.excluded = (BitSet) vertices.clone());
  }

  /**
   * Asks for so many of the heaviest maximal sets. A set is maximal if no vertex of positive weight
   * that is not excluded can join it. This goes with a cutoff, but not with a target or a gap.
   */
  public Question withTop(int count) {
    if (count < 1 || count > MOST_RANKS) {
      throw new IllegalArgumentException("top must be from 1 to " + MOST_RANKS + ", not " + count);
    }
    return with(copy -> copy.top = OptionalInt.of(count));
  }

  /** Returns whether it asks for a clique. */
  public boolean isClique() {
    return clique;
  }

  /** Returns the target, if there is one. */
  public Optional<BigDecimal> target() {
    return Optional.ofNullable(target);
  }

  /** Returns the cutoff, if there is one. */
  public Optional<BigDecimal> cutoff() {
    return Optional.ofNullable(cutoff);
  }

  /** Returns the gap in percent, if there is one. */
  public Optional<BigDecimal> gap() {
    return Optional.ofNullable(gap);
  }

  /** Returns a copy of the vertices that must be in the set. */
  public BitSet included() {
    return (BitSet) included.clone();
  }

  /** Returns a copy of the vertices that must not be in the set. */
  public BitSet excluded() {
    return (BitSet) excluded.clone();
  }

  /** Returns how many sets are asked for, if that was said. */
  public OptionalInt top() {
    return top;
  }

  private static BigDecimal decimal(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("the " + name + " must be finite, but is " + value);
    }
    return BigDecimal.valueOf(value);
  }

  private static BigDecimal checked(String name, BigDecimal value) {
    if (value.precision() > MOST_DIGITS || Math.abs((long) value.scale()) > MOST_DIGITS) {
      throw new IllegalArgumentException(
          "the " + name + " has more than " + MOST_DIGITS + " digits");
    }
    return value;
  }

  private Question with(Consumer<Question> change) {
    Question copy = new Question();
    copy.clique = clique;
    copy.target = target;
    copy.cutoff = cutoff;
    copy.gap = gap;
    copy.included = included;
    copy.excluded = excluded;
    copy.top = top;
    change.accept(copy);
    if (copy.top.isPresent() && (copy.target != null || copy.gap != null)) {
      throw new IllegalArgumentException(
          "top does not go with a target or a gap, which end a search before any rank is proved");
    }
    return copy;
  }
}
