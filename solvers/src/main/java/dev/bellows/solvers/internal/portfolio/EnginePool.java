package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.internal.policy.Contender;
import dev.bellows.solvers.internal.policy.Traits;
import dev.bellows.solvers.internal.registry.Registration;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * One engine of one component, with a copy for each thread that it has been given at once. The
 * {@link Scheduler}'s lock guards it.
 */
final class EnginePool implements Contender {
  /** An engine and the incumbent that it works on. */
  record Copy(Engine engine, Incumbent draft) {}

  final Component component;
  final Registration registration;

  /** Takes the smaller graphs that the engine offers, and gives them engines. */
  final Consumer<ReducedForm> onSmaller;

  private final SplittableRandom seeds;
  private final List<Copy> copies = new ArrayList<>();
  private final BitSet busy = new BitSet();
  private double leastSlice;

  EnginePool(
      Component component,
      Registration registration,
      SplittableRandom seeds,
      Consumer<ReducedForm> onSmaller) {
    this.component = component;
    this.registration = registration;
    this.seeds = seeds;
    this.onSmaller = onSmaller;
    addCopy();
  }

  private void addCopy() {
    Incumbent draft = component.incumbent().draft();
    copies.add(new Copy(registration.factory().make(draft, seeds.split()), draft));
  }

  EngineName name() {
    return first().creditedAs(registration.name());
  }

  Engine first() {
    return copies.get(0).engine();
  }

  @Override
  public Traits traits() {
    return registration.traits();
  }

  /** A copy that runs must not be asked, so while all do, the last answer stands. */
  @Override
  public double leastSlice(double reach) {
    int free = busy.nextClearBit(0);
    if (free < copies.size()) {
      leastSlice = copies.get(free).engine().leastSlice(component.incumbent(), reach);
    }
    return leastSlice;
  }

  /**
   * Returns the first copy that is free, which has had the most work, with all that is known now.
   */
  Copy take() {
    int free = busy.nextClearBit(0);
    if (free == copies.size()) {
      addCopy();
    }
    busy.set(free);
    component.incumbent().refresh(copies.get(free).draft());
    return copies.get(free);
  }

  void giveBack(Copy copy) {
    busy.clear(copies.indexOf(copy));
  }

  /** Closes the copies if none is in use, and returns whether it has. */
  boolean close() {
    if (busy.isEmpty()) {
      copies.forEach(copy -> copy.engine().close());
    }
    return busy.isEmpty();
  }
}
