package dev.bellows.solvers.internal.spread;

import dev.bellows.solvers.internal.spread.Note.Claim;
import dev.bellows.solvers.internal.spread.Note.Finding;
import dev.bellows.solvers.internal.spread.Note.Outcome;
import dev.bellows.solvers.internal.spread.Note.Split;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who works on which part of a kernel, and what is proved. Thread-safe.
 *
 * <p>Claims only keep workers from doing the same work. A bound rests on outcomes alone, and a
 * split has none until each of its parts has. So a note that is lost, or a worker that dies, costs
 * time and never truth.
 */
public final class Board {
  public static final long UNBOUNDED = Long.MAX_VALUE;

  private final Map<Long, Parts> bySplit = new HashMap<>(Map.of(Note.COMPONENTS, new Parts()));
  private final Map<Long, Split> splits = new HashMap<>();
  private final Map<Long, Split> byComponent = new HashMap<>();
  private final Map<Long, Double> seconds = new HashMap<>();
  private final Map<Long, Finding> best = new HashMap<>();
  private final Map<Source, Finding> unread = new LinkedHashMap<>();

  private record Source(String member, long component) {}

  private static final class Parts {
    final Map<Integer, String> holders = new HashMap<>();
    final Map<Integer, Long> bounds = new HashMap<>();
    final Map<Integer, Split> below = new HashMap<>();
  }

  /** Takes in the next note. One about a split that has lost to another is passed over. */
  public synchronized void note(String member, Note note) {
    if (note instanceof Finding finding) {
      best.merge(finding.component(), finding, Board::join);
      unread.merge(new Source(member, finding.component()), finding, Board::join);
    } else if (note instanceof Split split) {
      add(split);
    } else if (note instanceof Claim claim && bySplit.containsKey(claim.split())) {
      grant(member, claim);
    } else if (note instanceof Outcome outcome && bySplit.containsKey(outcome.split())) {
      settle(member, outcome);
    }
  }

  private static Finding join(Finding a, Finding b) {
    Finding heavier = a.set() == null || (b.set() != null && b.weight() >= a.weight()) ? b : a;
    Finding tighter = b.upperBound() < a.upperBound() ? b : a;
    return new Finding(
        a.component(), heavier.set(), heavier.weight(), tighter.upperBound(), tighter.engine());
  }

  private void add(Split split) {
    Split parent = splits.get(split.parent());
    boolean first =
        !bySplit.containsKey(split.id())
            && (split.parent() == Note.COMPONENTS
                ? byComponent.putIfAbsent(split.component(), split) == null
                : parent != null
                    && parent.component() == split.component()
                    && parts(parent.id()).below.putIfAbsent(split.subproblem(), split) == null);
    if (first) {
      splits.put(split.id(), split);
      bySplit.put(split.id(), new Parts());
    }
  }

  private void grant(String member, Claim claim) {
    Map<Integer, String> holders = parts(claim.split()).holders;
    if (IntStream.range(claim.from(), claim.to())
        .allMatch(
            part -> !holders.containsKey(part) || holders.get(part).equals(claim.replaces()))) {
      IntStream.range(claim.from(), claim.to()).forEach(part -> holders.put(part, member));
    }
  }

  private void settle(String member, Outcome outcome) {
    Parts parts = parts(outcome.split());
    for (int part = outcome.from(); part < outcome.to(); part++) {
      parts.holders.remove(part, member);
      if (outcome.upperBound() != null) {
        parts.bounds.merge(part, outcome.upperBound(), Math::min);
      }
    }
    Split split = splits.get(outcome.split());
    if (split != null) {
      seconds.merge(split.component(), outcome.seconds(), Double::sum);
    }
  }

  private Parts parts(long split) {
    return Objects.requireNonNull(bySplit.get(split));
  }

  /** Returns the findings since the last call, at most one of each member for each component. */
  public synchronized List<Finding> drain() {
    List<Finding> news = List.copyOf(unread.values());
    unread.clear();
    return news;
  }

  /**
   * Returns what the others may not know of a component, or nothing. {@code set} is asked only if
   * it is needed.
   */
  public Optional<Finding> news(
      long component, long weight, Supplier<BitSet> set, long upperBound, String engine) {
    Finding known = known(component);
    boolean heavier = known == null || known.set() == null || weight > known.weight();
    return heavier || upperBound < Objects.requireNonNull(known).upperBound()
        ? Optional.of(
            new Finding(component, heavier ? set.get() : null, weight, upperBound, engine))
        : Optional.empty();
  }

  private synchronized @Nullable Finding known(long component) {
    return best.get(component);
  }

  public synchronized Optional<Split> splitOf(long component) {
    return Optional.ofNullable(byComponent.get(component));
  }

  public synchronized Split split(long id) {
    return Objects.requireNonNull(splits.get(id));
  }

  /** Returns the time that has gone into the subproblems of a component. */
  public synchronized double seconds(long component) {
    return seconds.getOrDefault(component, 0.0);
  }

  /** Returns a bound on all sets of a split, or {@link #UNBOUNDED} while any part lacks one. */
  public synchronized long bound(Split split) {
    long most = Long.MIN_VALUE;
    for (int part = 0; part < split.parts() && most < UNBOUNDED; part++) {
      most = Math.max(most, bound(split, part));
    }
    return most;
  }

  public synchronized long bound(Split split, int part) {
    Parts parts = parts(split.id());
    Split below = parts.below.get(part);
    return Math.min(
        parts.bounds.getOrDefault(part, UNBOUNDED), below == null ? UNBOUNDED : bound(below));
  }

  public synchronized @Nullable String holder(long split, int part) {
    return parts(split).holders.get(part);
  }

  /**
   * Returns a bid for the first subproblems that may hold a set above {@code toBeat}, and that none
   * of {@code members} has.
   */
  public synchronized Optional<Claim> freeSubproblems(
      Split split, long toBeat, int most, Set<String> members) {
    Parts parts = parts(split.id());
    IntPredicate open = part -> parts.bounds.getOrDefault(part, UNBOUNDED) > toBeat;
    for (Map.Entry<Integer, Split> below : new TreeMap<>(parts.below).entrySet()) {
      Optional<Claim> deeper =
          open.test(below.getKey())
              ? freeSubproblems(below.getValue(), toBeat, most, members)
              : Optional.empty();
      if (deeper.isPresent()) {
        return deeper;
      }
    }
    return free(
        split.id(), split.parts(), open.and(part -> !parts.below.containsKey(part)), most, members);
  }

  /**
   * Returns a bid for up to {@code most} parts in a row that are {@code open}, and that none of
   * {@code members} has.
   */
  public synchronized Optional<Claim> free(
      long split, int count, IntPredicate open, int most, Set<String> members) {
    Map<Integer, String> holders = parts(split).holders;
    for (int from = 0; from < count; from++) {
      String holder = holders.get(from);
      if ((holder == null || !members.contains(holder)) && open.test(from)) {
        int to = from + 1;
        while (to < count
            && to - from < most
            && open.test(to)
            && Objects.equals(holders.get(to), holder)) {
          to++;
        }
        return Optional.of(new Claim(split, from, to, holder));
      }
    }
    return Optional.empty();
  }
}
