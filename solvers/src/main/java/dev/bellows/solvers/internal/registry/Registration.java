package dev.bellows.solvers.internal.registry;

import dev.bellows.solvers.internal.policy.Traits;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.SplittableRandom;

/**
 * How an engine is made, and how it is scheduled.
 *
 * @param name what its work counts for
 */
public record Registration(EngineName name, Traits traits, Factory factory) {
  /** Returns the same engine with that value of {@link Traits#late}. */
  Registration late(boolean late) {
    return new Registration(
        name, new Traits(traits.aim(), traits.share(), traits.threading(), late), factory);
  }

  /** Makes an engine that works on a draft of a component's incumbent. */
  public interface Factory {
    Engine make(Incumbent draft, SplittableRandom random);
  }
}
