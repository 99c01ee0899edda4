package dev.bellows.solvers.internal.exact;

import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs an exact search so that it is of use even if it never ends.
 *
 * <p>While the proof that nothing beats the incumbent is out of reach, it proves that nothing beats
 * a target a little below the bound, and then a lower one. Each such target that is proved is a new
 * upper bound.
 */
public final class BoundTightening implements Engine {
  /** A target may take this much work, or so many times that of all targets before it. */
  private static final double FIRST_TARGET_WORK = 7e7;

  private static final double GROWTH = 3;

  /** A target closes this part of the gap at first, and never less than the other. */
  private static final double FIRST_STEP = 0.5;

  private static final double LEAST_STEP = 0.02;

  /** The targets' work for each unit of the proof's, by how far off that is. */
  private static final double TARGETS_WITHIN_REACH = 0.02;

  private static final double TARGETS_IN_DOUBT = 0.08;
  private static final double TARGETS_OUT_OF_REACH = 16;

  /** These two are bounds, as multiples of the weight to beat. */
  private static final double NARROW_GAP = 1.01;

  private static final double WIDE_GAP = 1.2;

  private static final long BRIEF_WORK = 150_000_000;

  /** Across a wide gap, so many first targets are expected to be too bold. */
  private static final int BOLD_TARGETS = 3;

  /**
   * How the proof stands, in units of work.
   *
   * @param decided whether further samples are unlikely to change the best search
   */
  public record Outlook(double forecast, double done, boolean decided, Search best) {}

  private final EngineName name;
  private final boolean tightens;
  private final SplittableRandom random;
  private final Incumbent incumbent;
  private final SearchRace proof;
  private List<Search> searches;
  private volatile boolean suspended;
  private volatile Outlook outlook;
  private double proved = NEVER;
  private @Nullable SearchRace target;
  private double step = FIRST_STEP;
  private long targetsWork;

  /** The targets in a row that have turned out too hard. */
  private int failedTargets;

  /** The work that the time left allows. */
  private double reach = Engine.NEVER;

  /**
   * @param tightens false for the whole proof alone, without targets
   */
  public BoundTightening(
      EngineName name,
      Incumbent incumbent,
      List<Search> searches,
      boolean tightens,
      SplittableRandom random) {
    this.name = name;
    this.incumbent = incumbent;
    this.searches = searches;
    this.tightens = tightens;
    this.random = random;
    this.proof = new SearchRace(Goal.of(incumbent, 0), searches);
    outlook = new Outlook(NEVER, 0, false, searches.get(0));
  }

  /** Any thread may ask. */
  public Outlook outlook() {
    return outlook;
  }

  /** Leaves the proof to the workers that it has been split among, or takes it up again. */
  public void suspend(boolean resting) {
    suspended = resting;
  }

  /** The first nodes of a large graph take long, and seldom lead anywhere. */
  @Override
  public double leastSlice(Incumbent known, double left) {
    return suspended
        ? NEVER
        : proof.work() == 0
            ? searches.get(0).startWorkPerVertex() * known.graph().vertexCount()
            : 0;
  }

  private boolean isStuck() {
    return !searches.get(0).isGuided()
        && incumbent.bound() < NARROW_GAP * incumbent.toBeat()
        && proof.work() > BRIEF_WORK;
  }

  private boolean withinReach() {
    return proof.remaining() <= OPTIMISM * reach;
  }

  @Override
  public Report run(Slice slice) {
    reach = 1e9 * slice.reach();
    long nodes = 0;
    do {
      SearchRace next = next();
      nodes += next.advance(slice, random);
      if (next.complete()) {
        // Read after the end, since the trees have pruned by every value that it had.
        long bound = next.goal.toBeat();
        incumbent.tighten(bound, name, () -> next.winner().proof(bound).orElseThrow());
        proved = (double) bound;
      }
    } while (!slice.turn().spent() && !incumbent.settled());
    double forecast = isStuck() ? NEVER : proof.remaining() / 1e9;
    outlook = new Outlook(forecast, proof.work() / 1e9, proof.decided(), proof.ranking().get(0));
    return new Report(nodes, isHopeful(), proved, forecast, null);
  }

  private boolean isHopeful() {
    int allowed = incumbent.bound() > WIDE_GAP * incumbent.toBeat() ? 1 + BOLD_TARGETS : 1;
    boolean hopeless = target != null && target.surveyed() && target.remaining() > reach;
    return !proof.surveyed()
        || withinReach()
        || (searches.get(0).isGuided() && proof.work() < 4 * BRIEF_WORK)
        || (tightens && !hopeless && failedTargets <= allowed);
  }

  private SearchRace next() {
    if (!tightens || (!withinReach() && !proof.surveyed())) {
      return proof;
    }
    double ratio =
        !withinReach()
            ? TARGETS_OUT_OF_REACH
            : proof.remaining() > reach / 2 ? TARGETS_IN_DOUBT : TARGETS_WITHIN_REACH;
    if (targetsWork + (target == null ? 0 : target.work()) + FIRST_TARGET_WORK / 8
        > ratio * proof.work()) {
      return proof;
    }
    if (target == null || isOver(target)) {
      target = new SearchRace(Goal.of(incumbent, incumbent.bound() - stepWeight()), searches);
    }
    return target.goal.toBeat() > incumbent.toBeat() ? target : proof;
  }

  private long stepWeight() {
    return Math.max(incumbent.unit(), (long) (step * (incumbent.bound() - incumbent.toBeat())));
  }

  /** Returns whether the target is proved, needless or too hard, and then sizes the next. */
  private boolean isOver(SearchRace current) {
    double allowance = Math.min(Math.max(FIRST_TARGET_WORK, GROWTH * targetsWork), reach / 3);
    if (current.goal.toBeat() >= incumbent.bound()) {
      step = current.work() < allowance / GROWTH ? Math.min(1.5 * step, FIRST_STEP) : step;
      failedTargets = 0;
    } else if (current.surveyed()
        && current.remaining() > Math.max(allowance, (double) current.work())
        && step > LEAST_STEP
        && stepWeight() > incumbent.unit()) {
      step /= current.remaining() > 100 * allowance ? 3 : 2;
      failedTargets++;
    } else {
      return false;
    }
    targetsWork += current.work();
    searches = current.ranking();
    return true;
  }
}
