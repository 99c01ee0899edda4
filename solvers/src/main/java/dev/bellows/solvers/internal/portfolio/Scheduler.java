package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.EngineStatistics;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Slice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands out slices of time: to a lane, to one of its teams, and to one of that team's engines. Each
 * thread asks for its next slice by itself, so different engines run side by side.
 */
final class Scheduler {
  static final double LEAST_SLICE = 0.004;
  private static final double LONGEST_SLICE = 0.25;

  /** A slice is this part of the time that its engine has had. */
  private static final double SLICE_GROWTH = 0.2;

  /** The lane with the nearest proof has so many times its usual share. */
  private static final double FAVORITE_BONUS = 16;

  /** In seconds. */
  private static final double FAR_OFF = 1;

  /** For so long a core is left to the JIT compiler. Threads slow each other in uncompiled code. */
  private static final Duration WARM_UP = Duration.ofMillis(300);

  private static final long IDLE_MILLIS = 2;

  /** What a look at the running engines still counts for at the next. */
  private static final double FADING = 0.85;

  private record Job(
      ViewQueue lane,
      ComponentEngines team,
      ComponentEngines.Member member,
      EngineName name,
      double laneShare,
      double seconds,
      int width,
      boolean favored) {}

  private final List<ViewQueue> lanes;
  private final int threads;
  private final boolean onlyCpSat;
  private final Budget budget;
  private final Map<EngineName, EngineStatistics> statistics = new EnumMap<>(EngineName.class);
  private final Budget warmUp;
  private final Map<EngineName, Integer> running = new EnumMap<>(EngineName.class);
  private final Map<EngineName, Double> lately = new EnumMap<>(EngineName.class);
  private int busy;

  /** The threads of the one engine at a time that must not be paused. */
  private int held;

  private volatile boolean proofInReach;

  Scheduler(List<ViewQueue> lanes, int threads, Plan plan, Budget budget) {
    this.lanes = lanes;
    this.threads = threads;
    this.onlyCpSat = plan == Plan.CP_SAT;
    this.budget = budget;
    this.warmUp = budget.slice(WARM_UP);
  }

  synchronized void add(ViewQueue lane, ComponentEngines team) {
    lane.teams.add(team);
    notifyAll();
  }

  /** Runs slices on the calling thread until the budget is spent. */
  void work(SplittableRandom random) {
    while (!budget.spent()) {
      Job job = take();
      if (job != null) {
        long started = System.nanoTime();
        long nodes = job.member().engine.run(slice(job, random));
        finish(job, nodes, Duration.ofNanos(System.nanoTime() - started));
      }
    }
  }

  private Slice slice(Job job, SplittableRandom random) {
    Budget limit = budget.until(job.team().part::done);
    Budget turn = limit.slice(Duration.ofNanos((long) (1e9 * job.seconds())));
    return new Slice(
        job.member().engine.restarts() ? whileSpare(job, turn, limit) : turn,
        limit,
        job.width(),
        random);
  }

  /** Prolongs a turn for as long as nothing better could be done with its threads. */
  private synchronized Budget whileSpare(Job job, Budget turn, Budget limit) {
    long open = job.lane().teams.stream().filter(team -> !team.part.done()).count();
    Budget even = limit.share(1.0 / Math.max(open, 1));
    BooleanSupplier needed =
        () -> !onlyCpSat && (threads == 1 || proofInReach || !job.lane().tightest);
    return limit.until(() -> turn.spent() && (even.spent() || needed.getAsBoolean()));
  }

  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  private synchronized @Nullable Job take() {
    Job job = busy < (warmUp.spent() ? threads : Math.max(1, threads - 1)) ? choose() : null;
    if (job == null) {
      try {
        wait(IDLE_MILLIS);
      } catch (InterruptedException e) {
        throw new IllegalStateException("a solver's own thread was interrupted", e);
      }
      return null;
    }
    busy += job.width();
    job.member().running++;
    running.merge(job.name(), job.width(), Integer::sum);
    held += job.member().engine.restarts() ? job.width() : 0;
    charge(job, job.seconds());
    job.team().rank = job.team().seconds / job.team().size;
    job.lane().teams.add(job.team());
    return job;
  }

  private @Nullable Job choose() {
    double reach = budget.secondsLeft() * threads;
    ViewQueue favorite = null;
    double nearest = Engine.NEVER;
    for (ViewQueue lane : lanes) {
      double forecast = lane.forecast(reach);
      if (forecast < nearest) {
        favorite = lane;
        nearest = forecast;
      }
    }
    proofInReach = favorite != null;
    for (ViewQueue lane :
        lanes.stream().sorted(Comparator.comparingDouble(l -> l.clock)).toList()) {
      // A proof that is still far off does not put off the trial of another lane.
      double share =
          favorite != null && nearest > FAR_OFF && lane.onTrial()
              ? FAVORITE_BONUS / 3
              : lane.share();
      Job job = choose(lane, lane.equals(favorite) ? FAVORITE_BONUS : share, reach);
      if (job != null) {
        // A lane that had no work saves up no time.
        lanes.forEach(other -> other.clock = Math.max(other.clock, lane.clock));
        return job;
      }
    }
    return null;
  }

  /** Takes the job's team out of the lane. */
  private @Nullable Job choose(ViewQueue lane, double laneShare, double reach) {
    List<ComponentEngines> passed = new ArrayList<>();
    Job job = null;
    while (job == null && !lane.teams.isEmpty()) {
      ComponentEngines team = lane.teams.remove();
      ComponentEngines.Member next =
          team.part.done() ? null : team.next(reach, held == 0 && lane.tightest);
      if (next != null) {
        Engine engine = next.engine;
        double grown = Math.min(Math.max(SLICE_GROWTH * next.seconds, LEAST_SLICE), LONGEST_SLICE);
        boolean favored = next.equals(team.favorite(reach));
        int width = engine.width(threads - held, favored && laneShare == FAVORITE_BONUS);
        job =
            new Job(
                lane,
                team,
                next,
                engine.name(),
                laneShare,
                Math.max(grown, engine.leastSlice()),
                width,
                favored);
      } else if (team.part.done() && team.idle()) {
        team.close();
      } else {
        passed.add(team);
      }
    }
    lane.teams.addAll(passed);
    return job;
  }

  /** A slice is charged when it begins, so that other threads see it, and settled when it ends. */
  private void charge(Job job, double seconds) {
    job.member().seconds += seconds * job.width();
    job.member().favoredSeconds += job.favored() ? seconds * job.width() : 0;
    if (!job.member().engine.restarts()) {
      job.lane().seconds += seconds * job.width();
      job.team().seconds += seconds * job.width();
      job.lane().clock += seconds * job.width() / job.laneShare();
    }
  }

  private synchronized void finish(Job job, long nodes, Duration time) {
    Engine engine = job.member().engine;
    busy -= job.width();
    job.member().running--;
    running.merge(job.name(), -job.width(), Integer::sum);
    held -= engine.restarts() ? job.width() : 0;
    charge(job, time.toNanos() / 1e9 - job.seconds());
    statistics.merge(
        engine.name(),
        new EngineStatistics(engine.name().label(), nodes, time.multipliedBy(job.width())),
        (a, b) -> new EngineStatistics(a.engine(), a.nodes() + b.nodes(), a.time().plus(b.time())));
    notifyAll();
  }

  /**
   * Notes which engines run now, and returns the one that has mostly been seen to in the last
   * calls.
   */
  synchronized Optional<EngineName> busiest() {
    lately.replaceAll((engine, score) -> FADING * score);
    running.forEach((engine, width) -> lately.merge(engine, (double) width, Double::sum));
    return lately.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  boolean isProofInReach() {
    return proofInReach;
  }

  synchronized List<EngineStatistics> statistics() {
    return List.copyOf(statistics.values());
  }

  /** Frees the engines, once no thread works any more. */
  synchronized void close() {
    lanes.forEach(lane -> lane.teams.forEach(ComponentEngines::close));
  }
}
