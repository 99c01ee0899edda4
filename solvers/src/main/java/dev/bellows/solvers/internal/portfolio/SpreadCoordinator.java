package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.split.SplitProof;
import dev.bellows.solvers.internal.spread.Board;
import dev.bellows.solvers.internal.spread.Channel;
import dev.bellows.solvers.internal.spread.ClaimSizer;
import dev.bellows.solvers.internal.spread.Note;
import dev.bellows.solvers.internal.spread.Note.Claim;
import dev.bellows.solvers.internal.spread.Note.Finding;
import dev.bellows.solvers.internal.spread.Note.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits one worker's {@link Portfolio} in with those of the others on its kernel. It is run by the
 * portfolio's calling thread.
 *
 * <p>A worker claims components, and its engines work on those alone. Once none is left to claim,
 * it joins in on the others', with its own seed, and their owners split them if that pays.
 */
final class SpreadCoordinator {
  static final Duration INTERVAL = Duration.ofMillis(10);

  private static final long EXPORT_INTERVAL_NANOS = 250_000_000;

  /** Lifting and sending sets may take one in so many moments. */
  private static final int MOMENTS_PER_EXPORT = 20;

  /**
   * All components are to be claimed within about this part of the time, even if none is proved.
   */
  private static final double CLAIMING_SHARE = 0.25;

  private static final double LONGEST_WAIT_SECONDS = 10;

  /** Before this, neither the set nor the forecast is good enough to split by. */
  private static final double TRIAL_SECONDS = 0.5;

  /** Gives a part its engines, and one more that is made from those. */
  interface Hiring {
    void enlist(Component part, Function<List<Engine>, Engine> splitting);
  }

  private static final class Shared {
    final int number;
    final long id;
    final Component part;
    @Nullable SplitProof proof;
    long claimedAt;

    Shared(int number, long id, Component part) {
      this.number = number;
      this.id = id;
      this.part = part;
    }

    boolean open() {
      return !part.incumbent().settled();
    }
  }

  private final Channel channel;
  private final Board board;
  private final Budget budget;
  private final DoubleSupplier reach;
  private final int threads;
  private final Hiring hiring;
  private final List<Shared> components = new ArrayList<>();
  private final Map<Long, Shared> byId = new HashMap<>();
  private final Set<Shared> working = new LinkedHashSet<>();
  private final Set<Shared> owned = new LinkedHashSet<>();
  private final ClaimSizer sizer = new ClaimSizer();
  private long exportDue = System.nanoTime();
  private long claimDue = exportDue;
  private long claimedAt = exportDue;
  private int claimed;

  SpreadCoordinator(
      Channel channel,
      ReducedForm view,
      Budget budget,
      DoubleSupplier reach,
      int threads,
      Hiring hiring) {
    this.channel = channel;
    this.budget = budget;
    this.reach = reach;
    this.threads = threads;
    this.hiring = hiring;
    board = channel.board();
    for (int i = view.parts().size() - 1; i >= 0; i--) {
      Shared component =
          new Shared(components.size(), view.component(i).fingerprint(), view.parts().get(i));
      components.add(component);
      byId.put(component.id, component);
    }
  }

  void exchange() {
    long now = System.nanoTime();
    boolean ended = budget.spent() || !working.stream().allMatch(Shared::open);

    board.drain().forEach(this::absorb);
    working.forEach(this::followSplit);
    if (ended || now - exportDue >= 0) {
      export();
      exportDue =
          now + Math.max(EXPORT_INTERVAL_NANOS, MOMENTS_PER_EXPORT * (System.nanoTime() - now));
    }
    if (budget.spent()) {
      return;
    }
    if ((owned.isEmpty() || now - claimDue >= 0) && !claim() && owned.isEmpty()) {
      joinIn();
    }
    if (someoneOwnsNothing()) {
      for (Shared component : owned) {
        if (component.proof != null
            && !component.part.done()
            && now - component.claimedAt > 1e9 * TRIAL_SECONDS) {
          component.proof.splitIfItPays(reach.getAsDouble());
        }
      }
    }
  }

  /** A finding that fits no component is from a version that cuts kernels up in another way. */
  private void absorb(Finding finding) {
    Shared component = byId.get(finding.component());
    if (component == null) {
      return;
    }
    Incumbent incumbent = component.part.incumbent();
    BitSet set = finding.set();
    if (set != null) {
      incumbent.absorb(set);
    }
    Stream.of(EngineName.values())
        .filter(engine -> engine.name().equals(finding.engine()))
        .forEach(engine -> incumbent.tighten(finding.upperBound(), engine));
  }

  private void followSplit(Shared component) {
    board
        .splitOf(component.id)
        .ifPresent(
            split ->
                component.part.incumbent().tighten(board.bound(split), SplitProof.engineOf(split)));
    if (component.proof != null) {
      component.proof.refresh(reach.getAsDouble());
    }
  }

  private void export() {
    List<Note> notes = new ArrayList<>();
    for (Shared component : List.copyOf(working)) {
      Component part = component.part;
      // In this order, the set is no older than a bound that rests on it.
      boolean open = component.open();
      long bound = part.gatherBound();
      board
          .news(component.id, part.weight(), part::bestSet, bound, part.incumbent().prover().name())
          .ifPresent(notes::add);
      if (!open) {
        working.remove(component);
        if (owned.remove(component)) {
          notes.add(
              new Outcome(
                  Note.COMPONENTS,
                  component.number,
                  component.number + 1,
                  bound,
                  (System.nanoTime() - component.claimedAt) / 1e9));
        }
      }
    }
    if (!notes.isEmpty()) {
      channel.post(notes);
    }
  }

  /** Returns whether there was anything to bid for. */
  private boolean claim() {
    if (owned.isEmpty() && claimed > 0) {
      sizer.note(claimed, (System.nanoTime() - claimedAt) / 1e9);
    }
    claimed = 0;
    Set<String> members = channel.members();
    long free =
        components.stream()
            .filter(component -> component.open() && !isHeld(component, members))
            .count();
    double secondsEach =
        Math.min(
            LONGEST_WAIT_SECONDS,
            CLAIMING_SHARE
                * Math.max(0, reach.getAsDouble())
                / threads
                * members.size()
                / Math.max(1, free));
    int most =
        (int)
            Math.max(
                Math.min(sizer.parts(), Math.floor(free / (2.0 * members.size()))),
                Math.ceil(ClaimSizer.LEAST_SECONDS / secondsEach));
    Claim claim =
        board
            .free(
                Note.COMPONENTS,
                components.size(),
                number -> components.get(number).open(),
                most,
                members)
            .orElse(null);
    if (claim == null) {
      return false;
    }
    channel.send(List.of(claim));
    if (channel.self().equals(board.holder(Note.COMPONENTS, claim.from()))) {
      claimed = claim.to() - claim.from();
      claimedAt = System.nanoTime();
      claimDue = claimedAt + (long) (1e9 * secondsEach * claimed);
      for (Shared component : components.subList(claim.from(), claim.to())) {
        component.claimedAt = claimedAt;
        owned.add(component);
        workOn(component);
      }
    }
    return true;
  }

  private boolean isHeld(Shared component, Set<String> members) {
    String holder = board.holder(Note.COMPONENTS, component.number);
    return holder != null && members.contains(holder);
  }

  private void joinIn() {
    List<Shared> open = components.stream().filter(Shared::open).toList();
    open.stream()
        .filter(component -> board.splitOf(component.id).isPresent())
        .forEach(this::workOn);
    if (working.isEmpty() && !open.isEmpty()) {
      workOn(open.get(Math.floorMod(channel.self().hashCode(), open.size())));
    }
  }

  private void workOn(Shared component) {
    if (working.add(component) && !component.part.done()) {
      hiring.enlist(
          component.part,
          engines -> {
            component.proof =
                new SplitProof(component.id, component.part.incumbent(), engines, channel);
            return component.proof;
          });
    }
  }

  private boolean someoneOwnsNothing() {
    Set<String> members = channel.members();
    Set<String> idle = new HashSet<>(members);
    for (Shared component : components) {
      if (component.open() && !isHeld(component, members)) {
        return false;
      }
      if (component.open()) {
        idle.remove(board.holder(Note.COMPONENTS, component.number));
      }
    }
    return !idle.isEmpty();
  }
}
