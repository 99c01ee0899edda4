package dev.bellows.solvers.internal.policy;

import static dev.bellows.solvers.internal.search.Engine.NEVER;
import static dev.bellows.solvers.internal.search.Engine.OPTIMISM;

import dev.bellows.solvers.internal.policy.Traits.Aim;
import dev.bellows.solvers.internal.search.History;
import dev.bellows.solvers.internal.search.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides who works next, in which view, and when a reducer hands over. It has no threads and no
 * clock, and knows engines only by their {@link Traits} and by what their slices have given.
 *
 * <p>A turn goes to a view, to one of its components, and to one of that component's engines: at
 * each step to the one that is furthest behind its share. An engine has its full share while it
 * gains, and a small part of that for ever. The one with the nearest proof is the
 * <em>favourite</em>, and gets most of the work for as long as its forecasts hold.
 *
 * <p>Amounts are units of work, or seconds of one thread. The <em>reach</em> is what is left of
 * them.
 */
public final class Policy<C extends Contender> {
  private static final double LEAST_SLICE = 0.004;
  private static final double LONGEST_SLICE = 0.25;

  /** A slice is this part of the work that its engine has had. */
  private static final double SLICE_GROWTH = 0.2;

  /** The share of the favourite and of its view, on the scale of {@link Traits#share}. */
  private static final double FAVORITE = 40;

  /**
   * The share of a search for sets that has stalled, and of a view that is behind. A stalled bound
   * has its square, as no luck will move that.
   */
  private static final double STALLED = 0.2;

  /** A late engine begins once the others have had this much work for each unit of their shares. */
  private static final double LATE = 0.03;

  /** An engine that is about to close this part of the gap has its full share. */
  private static final double GOOD_GAIN = 0.2;

  /** After this much work, a view is judged by its set and its bound. */
  private static final double VIEW_TRIAL = 1;

  /** Of very many components, so many are asked for their forecasts. */
  private static final int MOST_ASKED = 16;

  /** For so long a core is left to the JIT compiler. Threads slow each other in uncompiled code. */
  private static final double WARM_UP = 0.3;

  /** A move costs the other engines their progress, so it may keep at most this part of a graph. */
  private static final double MOVE_AT = 0.8;

  /** Reducing first goes on while it removes this part of the kernel in a quarter of its work. */
  private static final double LEAST_SHRINKAGE = 0.03;

  private static final double LEAST_WINDOW = 2;

  /** The same two if the solver goes on reducing, so that only a fast pace is worth waiting for. */
  private static final double EAGER_SHRINKAGE = 0.15;

  private static final double EAGER_WINDOW = 0.4;

  /** From this mean degree on, cycles are too slow to be worth waiting for. */
  private static final int DENSE_DEGREE = 40;

  /**
   * Published kernels are owed this part of the work after a grace, since most proofs come early.
   */
  private static final double KERNEL_PART = 0.4;

  private static final double KERNEL_GRACE = 10;

  /** What takes over from the first reducer. */
  public enum Successor {
    SOLVES_ONLY,
    GOES_ON_REDUCING,

    /** It goes on reducing, and has an exact search that takes the kernel as it is. */
    SEARCHES
  }

  private final int threads;
  private final List<ViewQueue<C>> views = new ArrayList<>();
  private int busy;

  /** The threads of the one engine at a time that must not be paused. */
  private int held;

  private boolean proofInReach;
  private double kernelsOwedFrom = NEVER;
  private double kernelWork;
  private boolean kernelsOwed;

  public Policy(int threads) {
    this.threads = threads;
  }

  /**
   * Adds a view. The first has its full share even while it is behind, as it is reduced furthest.
   */
  public ViewQueue<C> addView() {
    ViewQueue<C> view = new ViewQueue<>();
    views.add(view);
    return view;
  }

  /** Gives work to published kernels, in a job that has had {@code elapsed} before the solver. */
  public void oweKernels(double elapsed) {
    kernelsOwedFrom = Math.max(0, KERNEL_GRACE - elapsed);
  }

  /**
   * Returns the next turn, which counts as begun, or null if no thread is free or none is of use.
   *
   * @param elapsed since the solver began, on one thread
   */
  public @Nullable Turn<C> next(double elapsed, double reach) {
    int usable = elapsed < WARM_UP ? Math.max(1, threads - 1) : threads;
    if (busy >= usable) {
      return null;
    }
    ViewQueue<C> favorite = null;
    double nearest = NEVER;
    for (ViewQueue<C> view : views) {
      double forecast = forecast(view, reach);
      if (forecast < nearest) {
        favorite = view;
        nearest = forecast;
      }
    }
    proofInReach = favorite != null;
    // They catch up after the grace, to about a quarter of all work.
    double owed = KERNEL_PART * Math.min(elapsed - kernelsOwedFrom, 2 * elapsed / 3);
    kernelsOwed = !proofInReach && kernelWork < threads * owed;
    for (ViewQueue<C> view :
        views.stream().sorted(Comparator.comparingDouble(v -> v.clock)).toList()) {
      double share = view.equals(favorite) ? FAVORITE : share(view, nearest);
      Turn<C> turn = next(view, share, usable, reach);
      if (turn != null) {
        // A view that had no work saves none up.
        views.forEach(other -> other.clock = Math.max(other.clock, view.clock));
        book(turn, 1, turn.cost());
        turn.component.rank = turn.component.work / turn.component.size;
        view.components.add(turn.component);
        return turn;
      }
    }
    return null;
  }

  /** Returns the work in which all its components expect their proofs. */
  private double forecast(ViewQueue<C> view, double reach) {
    return proving(view)
        .mapToDouble(component -> favorite(component, reach).map(Account::expected).orElse(NEVER))
        .reduce(Double::sum)
        .orElse(NEVER);
  }

  private Stream<ComponentEngines<C>> proving(ViewQueue<C> view) {
    return view.components.stream()
        .filter(ComponentEngines::isProving)
        .limit(Math.max(MOST_ASKED, threads));
  }

  private Optional<Account<C>> favorite(ComponentEngines<C> component, double reach) {
    return component.accounts.stream()
        .filter(account -> account.expected() < OPTIMISM * reach && FAVORITE * account.trust > 1)
        .min(Comparator.comparingDouble(Account::expected));
  }

  private double share(ViewQueue<C> view, double nearestProof) {
    if (view.heaviest || view.tightest || view.equals(views.get(0))) {
      return 1;
    }
    // A proof that is still far off does not put off the trial of another view.
    boolean farOff = nearestProof > VIEW_TRIAL && nearestProof < NEVER;
    return view.work >= VIEW_TRIAL ? STALLED : farOff ? Math.sqrt(FAVORITE) : 1;
  }

  /** The component of the turn has left the queue. */
  private @Nullable Turn<C> next(ViewQueue<C> view, double viewShare, int usable, double reach) {
    List<ComponentEngines<C>> passed = new ArrayList<>();
    Turn<C> turn = null;
    while (turn == null && !view.components.isEmpty()) {
      ComponentEngines<C> component = view.components.remove();
      if (!component.done.getAsBoolean()) {
        turn = next(component, viewShare, usable, reach);
        if (turn == null) {
          passed.add(component);
        }
      }
    }
    view.components.addAll(passed);
    return turn;
  }

  private @Nullable Turn<C> next(
      ComponentEngines<C> component, double viewShare, int usable, double reach) {
    for (Account<C> account : component.accounts) {
      account.leastSlice = account.contender.leastSlice(reach);
    }
    Account<C> favorite = favorite(component, reach).orElse(null);
    Account<C> next = null;
    double leastLag = NEVER;
    double shares = 0;
    for (Account<C> account : component.accounts) {
      double share = share(component.view, account, reach);
      double due = account.work + Math.max(account.leastSlice, LEAST_SLICE);
      double lag = (due - account.favoredWork) / share + (account.traits.late() ? LATE : 0);
      if (account.equals(favorite)) {
        // The others get some of their part first, as one of them may have a far nearer proof.
        double favor = FAVORITE * account.trust;
        lag =
            Math.min(
                due / share, due / favor + Math.min(account.expected() / 2 / favor, LONGEST_SLICE));
      }
      shares += account.leastSlice < NEVER ? share : 0;
      if (account.canRun() && lag < leastLag) {
        next = account;
        leastLag = lag;
      }
    }
    if (next == null) {
      return null;
    }
    boolean favored = next.equals(favorite);
    // The nearest proof of all gets every thread. Any other engine gets its part of them.
    double part =
        favored && viewShare == FAVORITE
            ? 1
            : share(component.view, next, reach) / shares / (1 + rivals(component.view));
    int width =
        switch (next.traits.threading()) {
          case ONE, COPIES -> 1;
          case MANY ->
              next.traits.aim() == Aim.KERNEL
                  ? (int) Math.ceil(KERNEL_PART * threads)
                  : Math.max(
                      1, (int) (part * (usable - held) / (1 + proving(component.view).count())));
          case HOLDS_HALF -> Math.max(1, threads / 2);
          case HOLDS_ALL -> threads;
        };
    double grown = Math.min(Math.max(SLICE_GROWTH * next.work / width, LEAST_SLICE), LONGEST_SLICE);
    double length =
        Math.min(Math.max(grown, next.leastSlice), Math.max(reach / threads, LEAST_SLICE));
    return new Turn<>(component, next, viewShare, favored, length, width);
  }

  private long rivals(ViewQueue<C> view) {
    return views.stream()
        .filter(other -> !other.equals(view) && proving(other).findAny().isPresent())
        .count();
  }

  private double share(ViewQueue<C> view, Account<C> account, double reach) {
    Traits traits = account.traits;
    if (makesKernels(account) && kernelsOwed && (account.hopeful || account.forecast < NEVER)) {
      return FAVORITE;
    } else if (traits.aim() == Aim.KERNEL
        || (traits.threading().holds() && account.running == 0 && (held > 0 || !view.tightest))) {
      return 0;
    } else if (account.hopeful) {
      return traits.share();
    } else if (traits.aim() == Aim.SET) {
      return traits.share()
          * (account.work < 2 * account.lastGain ? 1 : STALLED)
          * (view.heaviest ? 1 : STALLED);
    }
    double promise = Math.max(account.closing / GOOD_GAIN, OPTIMISM * reach / account.expected());
    return traits.share() * Math.min(Math.max(promise, STALLED * STALLED), 1);
  }

  private static boolean makesKernels(Account<?> account) {
    return account.traits.aim() == Aim.KERNEL || account.traits.aim() == Aim.BOUND_AND_KERNEL;
  }

  /**
   * A turn is charged when it begins, so that the next ones allow for it, and settled at its end.
   */
  private void book(Turn<C> turn, int begun, double cost) {
    Account<C> account = turn.account;
    account.running += begun;
    account.work += cost;
    account.favoredWork += turn.favored ? cost : 0;
    busy += begun * turn.threads();
    kernelWork += makesKernels(account) ? cost : 0;
    if (account.traits.threading().holds()) {
      held += begun * turn.threads();
    } else {
      turn.component.work += cost;
      turn.component.view.work += cost;
      turn.component.view.clock += cost / turn.viewShare;
    }
  }

  /** Ends a turn whose result is of no use any more. */
  public void drop(Turn<C> turn, double cost) {
    book(turn, -1, cost - turn.cost());
  }

  /** Ends a turn. */
  public void finish(Turn<C> turn, Outcome outcome) {
    drop(turn, outcome.cost());
    Account<C> account = turn.account;
    Report report = outcome.report();
    account.countedWork += outcome.work();
    account.hopeful = report.hopeful();
    account.forecast = report.forecast();
    if (outcome.gained()) {
      account.lastGain = account.work;
    }
    if (report.bound() < NEVER) {
      account.bounds.record(account.work, report.bound());
      Map.Entry<Double, Double> before = account.bounds.at(account.work / 2);
      double expected = 2 * report.bound() - (before == null ? outcome.bound() : before.getValue());
      account.closing =
          (outcome.bound() - expected) / Math.max(1, outcome.bound() - outcome.weight());
    }
    if (turn.favored && account.countedWork > account.overdue) {
      account.trust /= 2;
      account.overdue = NEVER;
    }
    if (turn.favored && account.overdue == NEVER) {
      account.overdue =
          OPTIMISM * (account.countedWork + Math.max(account.forecast, LONGEST_SLICE));
    }
  }

  /**
   * Returns the part of the reach for which a turn that cannot pause may go on beyond its length.
   * That is 0 once its threads are wanted back.
   */
  public double overtime(Turn<C> turn) {
    ViewQueue<C> view = turn.component.view;
    boolean spare =
        switch (turn.account.traits.threading()) {
          case ONE, COPIES, MANY -> false;
          case HOLDS_HALF -> threads > 1 && !proofInReach && view.tightest;
          case HOLDS_ALL -> true;
        };
    return spare ? 1.0 / Math.max(1, proving(view).count()) : 0;
  }

  /**
   * Returns whether the engines of a component move to the smaller graph that a slice offers. Any
   * thread may ask.
   */
  public static boolean moves(Traits traits, Report.Offer offer) {
    // Kernels that are only published are worth a move when they prove, by being empty.
    return offer.part() <= (traits.aim() == Aim.KERNEL ? 0 : MOVE_AT);
  }

  /** Returns whether a graph is one for searching, and not for reducing. */
  public static boolean isDense(int vertices, long edges) {
    return 2 * edges >= (long) DENSE_DEGREE * vertices;
  }

  /**
   * Returns whether the first reducer hands over, as its kernel has all but stopped shrinking. It
   * looks back further as the work grows, so the verdict is much the same on a graph of any size.
   *
   * @param earlier the kernel's vertices so far
   * @param total the limit for reducing and solving together
   */
  public static boolean handsOver(
      History earlier, double work, int vertices, long edges, double total, Successor successor) {
    if (successor == Successor.SEARCHES && isDense(vertices, edges)) {
      return true;
    }
    double least =
        switch (successor) {
          case SOLVES_ONLY -> LEAST_WINDOW;
          case GOES_ON_REDUCING -> EAGER_WINDOW;
          case SEARCHES -> EAGER_WINDOW / 8;
        };

    double window = Math.max(Math.min(least, total / 20), work / 4);
    Map.Entry<Double, Double> before = earlier.at(work - window);
    double shrinkage = successor == Successor.SOLVES_ONLY ? LEAST_SHRINKAGE : EAGER_SHRINKAGE;
    return before != null && vertices > (1 - shrinkage) * before.getValue();
  }
}
