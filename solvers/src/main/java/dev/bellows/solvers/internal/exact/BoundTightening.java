package dev.bellows.solvers.internal.exact;

import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an exact search so that it is of use even if it never ends.
 *
 * <p>While the proof that nothing beats the incumbent is out of reach, it proves that nothing beats
 * a target a little below the bound, and then a lower one. Each such rung is a new upper bound.
 */
public final class BoundTightening implements Engine {
  /** A rung may take this much work, or so many times that of all rungs before it. */
  private static final double FIRST_RUNG_WORK = 5e7;

  private static final double GROWTH = 3;

  /** A rung closes this part of the gap at first, and never less than the other. */
  private static final double FIRST_STEP = 0.5;

  private static final double LEAST_STEP = 0.02;

  /** The rungs' work for each unit of the proof's, by how far off that is. */
  private static final double RUNGS_WITHIN_REACH = 0.02;

  private static final double RUNGS_IN_DOUBT = 0.08;
  private static final double RUNGS_OUT_OF_REACH = 16;

  /** These two are bounds, as multiples of the weight to beat. */
  private static final double NARROW_GAP = 1.01;

  private static final double WIDE_GAP = 1.2;

  private static final long BRIEF_WORK = 100_000_000;
  private static final double START_SECONDS_PER_VERTEX = 5e-6;
  private static final double HOPELESS_SHARE = 0.02;

  private final EngineName name;
  private final double share;
  private final double caution;
  private final Incumbent incumbent;
  private final SearchRace proof;
  private List<Search> searches;
  private volatile boolean suspended;
  private @Nullable SearchRace rung;
  private double step = FIRST_STEP;
  private long rungsWork;

  /** The rungs in a row that have turned out too hard. */
  private int failedRungs;

  /** The work that the time left allows. */
  private double reach = Engine.NEVER;

  /**
   * @param caution the factor by which the estimates of these searches tend to fall short
   */
  BoundTightening(
      EngineName name, double share, double caution, Incumbent incumbent, List<Search> searches) {
    this.name = name;
    this.share = share;
    this.caution = caution;
    this.incumbent = incumbent;
    this.searches = searches;
    this.proof = new SearchRace(Goal.of(incumbent, 0), searches);
  }

  @Override
  public EngineName name() {
    return name;
  }

  public SearchRace proof() {
    return proof;
  }

  /** Leaves the proof to a {@link SplitProof}, or takes it up again. */
  public void suspend(boolean resting) {
    suspended = resting;
  }

  @Override
  public boolean concurrent() {
    return true;
  }

  @Override
  public synchronized double share(double seconds) {
    reach = 1e9 * seconds;
    if (suspended) {
      return 0;
    }
    if (withinReach()) {
      return share;
    }
    boolean hopeless = rung != null && rung.surveyed() && rung.remaining() > reach;
    // Across a wide gap, the first rungs are expected to be too bold.
    int failures =
        Math.max(0, failedRungs - (incumbent.bound() > WIDE_GAP * incumbent.toBeat() ? 3 : 0));
    return hopeless ? HOPELESS_SHARE : share / (1 + failures * failures);
  }

  /** The first nodes of a large graph take long, and seldom lead anywhere. */
  @Override
  public double leastSlice() {
    return proof.work() == 0
        ? caution * START_SECONDS_PER_VERTEX * incumbent.graph().vertexCount()
        : 0;
  }

  @Override
  public double forecast() {
    return suspended || isStuck() ? NEVER : caution * proof.remaining() / 1e9;
  }

  /** Across a narrow gap, samples miss the few deep paths that hold nearly all of the work. */
  private boolean isStuck() {
    return incumbent.bound() < NARROW_GAP * incumbent.toBeat() && proof.work() > BRIEF_WORK;
  }

  private boolean withinReach() {
    return caution * proof.remaining() <= OPTIMISM * reach;
  }

  @Override
  public long run(Slice slice) {
    long nodes = 0;
    do {
      SearchRace next = next();
      nodes += next.advance(slice);
      if (next.complete()) {
        // Read after the end, since the trees have pruned by every value that it had.
        incumbent.tighten(next.goal.toBeat(), name);
      }
    } while (!slice.turn().spent() && !incumbent.settled());
    return nodes;
  }

  private synchronized SearchRace next() {
    if (!withinReach() && !proof.surveyed()) {
      return proof;
    }
    double ratio =
        !withinReach()
            ? RUNGS_OUT_OF_REACH
            : caution * proof.remaining() > reach / 2 ? RUNGS_IN_DOUBT : RUNGS_WITHIN_REACH;
    if (rungsWork + (rung == null ? 0 : rung.work()) + FIRST_RUNG_WORK / 8 > ratio * proof.work()) {
      return proof;
    }
    if (rung == null || isOver(rung)) {
      rung = new SearchRace(Goal.of(incumbent, incumbent.bound() - stepWeight()), searches);
    }
    return rung.goal.toBeat() > incumbent.toBeat() ? rung : proof;
  }

  private long stepWeight() {
    return Math.max(incumbent.unit(), (long) (step * (incumbent.bound() - incumbent.toBeat())));
  }

  /** Returns whether the rung is proved, needless or too hard, and then sizes the next. */
  private boolean isOver(SearchRace current) {
    double allowance = Math.min(Math.max(FIRST_RUNG_WORK, GROWTH * rungsWork), reach / 3);
    if (current.goal.toBeat() >= incumbent.bound()) {
      step = current.work() < allowance / GROWTH ? Math.min(1.5 * step, FIRST_STEP) : step;
      failedRungs = 0;
    } else if (current.surveyed()
        && current.remaining() > Math.max(allowance, (double) current.work())
        && step > LEAST_STEP
        && stepWeight() > incumbent.unit()) {
      step /= current.remaining() > 100 * allowance ? 3 : 2;
      failedRungs++;
    } else {
      return false;
    }
    rungsWork += current.work();
    searches = current.ranking();
    return true;
  }
}
