package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.internal.search.Engine;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The teams under one view of the input. The {@link Scheduler}'s lock guards all of it. */
final class ViewQueue {
  /** Of very many teams, so many are asked for their forecasts. */
  private static final int MOST_ASKED = 16;

  /** After this time, a lane that does not lead gets little more. */
  private static final double TRIAL_SECONDS = 1;

  private static final double TRAILING_SHARE = 0.15;

  /** For a lane that leads, but not with its set. */
  private static final double LIGHTER_SHARE = 0.5;

  /**
   * The team that has had the least time for its size comes first, and of new ones the smallest.
   */
  final PriorityQueue<ComponentEngines> teams =
      new PriorityQueue<>(
          Comparator.<ComponentEngines>comparingDouble(team -> team.rank)
              .thenComparingDouble(team -> team.size));

  /** The view of the input that it works on, once there is one. */
  volatile @Nullable ReducedForm view;

  /** The seconds that it has had, each divided by its share at the time. */
  double clock;

  double seconds;

  /** Whether it has the best set or bound. The deep lane always counts as leading. */
  volatile boolean leads;

  /** The local search works mostly in the lane with the best set. */
  volatile boolean heaviest = true;

  /** CP-SAT works in the lane with the lowest bound. */
  volatile boolean tightest;

  boolean onTrial() {
    return !leads && seconds < TRIAL_SECONDS;
  }

  double share() {
    return onTrial()
        ? 1
        : !leads ? TRAILING_SHARE : heaviest || seconds < TRIAL_SECONDS ? 1 : LIGHTER_SHARE;
  }

  /** Returns the seconds in which all its teams expect their proofs. */
  double forecast(double reach) {
    return teams.stream()
        .filter(team -> !team.part.done())
        .limit(MOST_ASKED)
        .mapToDouble(
            team -> {
              ComponentEngines.Member favorite = team.favorite(reach);
              return favorite == null ? Engine.NEVER : favorite.engine.forecast();
            })
        .reduce(Double::sum)
        .orElse(Engine.NEVER);
  }
}
