package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.internal.search.Engine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The engines of one part, and the time that each has had. The next slice goes to the one that is
 * furthest behind its share. The {@link Scheduler}'s lock guards all of it.
 */
final class ComponentEngines {
  /** The share of the engine that is expected to find the first proof. */
  private static final double FAVORITE_SHARE = 60;

  /** An engine and its account. */
  static final class Member {
    final Engine engine;
    double seconds;

    /** The part of its time that it had as the favourite, which is not held against it later. */
    double favoredSeconds;

    int running;

    Member(Engine engine) {
      this.engine = engine;
    }
  }

  final Component part;
  final List<Member> members;

  /** Time is divided between teams by this, so that a large part cannot starve the small. */
  final double size;

  double seconds;

  /** The seconds for its size when it was last queued. */
  double rank;

  ComponentEngines(Component part, List<Engine> engines) {
    this.part = part;
    this.members = engines.stream().map(Member::new).toList();
    this.size = Math.sqrt(part.incumbent().graph().vertexCount());
  }

  /** Returns the member with the nearest proof, if that is within reach. */
  @Nullable Member favorite(double reach) {
    Member favorite = null;
    double nearest = Engine.OPTIMISM * reach;
    for (Member member : members) {
      double forecast = member.engine.forecast();
      if (forecast < nearest) {
        favorite = member;
        nearest = forecast;
      }
    }
    return favorite;
  }

  /** Returns whose turn it is, or null if none can use a thread. */
  @Nullable Member next(double reach, boolean mayRestart) {
    Member favorite = favorite(reach);
    Member next = null;
    double least = Engine.NEVER;
    for (Member member : members) {
      Engine engine = member.engine;
      double share = engine.share(reach);
      if (share > 0
          && (member.running == 0 || engine.concurrent())
          && (mayRestart || !engine.restarts())) {
        double due = member.seconds + Math.max(engine.leastSlice(), Scheduler.LEAST_SLICE);
        double lag =
            member.equals(favorite)
                ? due / (FAVORITE_SHARE * engine.favor())
                : (due - member.favoredSeconds) / share;
        if (lag < least) {
          next = member;
          least = lag;
        }
      }
    }
    return next;
  }

  boolean idle() {
    return members.stream().allMatch(member -> member.running == 0);
  }

  void close() {
    members.forEach(member -> member.engine.close());
  }
}
