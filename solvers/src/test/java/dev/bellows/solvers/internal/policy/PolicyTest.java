package dev.bellows.solvers.internal.policy;

import static dev.bellows.solvers.internal.search.Engine.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.solvers.internal.policy.Policy.Successor;
import dev.bellows.solvers.internal.policy.Traits.Aim;
import dev.bellows.solvers.internal.policy.Traits.Threading;
import dev.bellows.solvers.internal.search.History;
import dev.bellows.solvers.internal.search.Report;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The policy on scripted engines, whose slices take exactly the work that they are given. */
class PolicyTest {
  private static final long WEIGHT = 1_000;
  private static final long BOUND = 2_000;

  /** What it reports is a function of its work. By default it has stalled from the start. */
  private static final class Scripted implements Contender {
    final Traits traits;
    DoubleUnaryOperator forecast = work -> NEVER;
    DoubleUnaryOperator bound = work -> NEVER;
    DoublePredicate gains = work -> false;
    boolean hopeful;
    double least;
    double speed = 1;
    double work;
    int widest;

    Scripted(Traits traits) {
      this.traits = traits;
    }

    Scripted(Aim aim, Threading threading) {
      this(new Traits(aim, 1, threading));
    }

    Scripted(Aim aim) {
      this(aim, Threading.ONE);
    }

    @Override
    public Traits traits() {
      return traits;
    }

    @Override
    public double leastSlice(double reach) {
      return least;
    }

    Outcome run(double cost) {
      work += speed * cost;
      double own = bound.applyAsDouble(work);
      Report report = new Report(1, hopeful, own, forecast.applyAsDouble(work), null);
      return new Outcome(
          cost, speed * cost, gains.test(work), WEIGHT, (long) Math.min(BOUND, own), report);
    }
  }

  /** Plays turns in the order of their ends. */
  private static final class Play {
    record Begun(Turn<Scripted> turn, double end) {}

    final int threads;
    final double limit;
    final Policy<Scripted> policy;
    final ViewQueue<Scripted> first;
    final List<Begun> running = new ArrayList<>();
    double now;

    Play(int threads, double limit, Scripted... engines) {
      this.threads = threads;
      this.limit = limit;
      policy = new Policy<>(threads);
      first = policy.addView();
      first.add(100, List.of(engines), () -> false);
    }

    Play until(double end) {
      while (now < end) {
        double reach = threads * (limit - now);
        for (Turn<Scripted> turn = policy.next(now, reach);
            turn != null;
            turn = policy.next(now, reach)) {
          running.add(new Begun(turn, now + turn.length()));
          turn.contender().widest = Math.max(turn.contender().widest, turn.threads());
        }
        Begun next = Collections.min(running, Comparator.comparingDouble(Begun::end));
        running.remove(next);
        now = next.end();
        policy.finish(next.turn(), next.turn().contender().run(next.turn().cost()));
      }
      return this;
    }
  }

  private static Scripted gaining() {
    Scripted engine = new Scripted(Aim.SET, Threading.COPIES);
    engine.gains = work -> true;
    return engine;
  }

  private static Scripted provingAfter(double needed) {
    Scripted engine = new Scripted(Aim.BOUND, Threading.MANY);
    engine.forecast = work -> Math.max(0, needed - work);
    return engine;
  }

  @Test
  void aNearProofGetsItsTimeOnAllThreads() {
    Scripted near = provingAfter(30);
    Scripted further = provingAfter(60);

    new Play(4, 10, gaining(), further, near).until(9);

    assertThat(near.work).isGreaterThan(30);
    assertThat(near.widest).isEqualTo(4);
    assertThat(further.work).isLessThan(3);
  }

  @Test
  void aSlowMachineDoesNotMakeAForecastFalse() {
    Scripted near = provingAfter(1);
    Scripted further = provingAfter(1.2);
    near.speed = 0.2;
    further.speed = 0.2;

    new Play(1, 10, near, further).until(5);

    assertThat(further.work).isLessThan(near.work / 10);
  }

  @Test
  void aFarProofWaitsUntilTheOthersHaveShownWhetherTheyHaveANearOne() {
    Scripted far = provingAfter(15);
    Scripted near = provingAfter(0.2);
    near.hopeful = true;
    near.forecast = work -> work < 0.05 ? NEVER : Math.max(0, 0.2 - work);

    new Play(1, 10, far, near).until(0.4);

    assertThat(near.work).isGreaterThan(0.2);
  }

  @Test
  void aLateEngineLetsTheOthersTryFirstAndThenHasItsShare() {
    Scripted late = new Scripted(new Traits(Aim.BOUND, 1, Threading.ONE, true));
    Scripted early = new Scripted(Aim.BOUND);
    late.hopeful = true;
    early.hopeful = true;
    Play play = new Play(1, 10, late, early);

    play.until(0.02);
    assertThat(late.work).isZero();
    play.until(9);
    assertThat(late.work).isBetween(4.0, 5.0);
  }

  @Test
  void aProofThatIsOutOfReachIsNoFavourite() {
    Scripted far = provingAfter(1e4);
    Scripted sets = gaining();

    new Play(1, 10, sets, far).until(9);

    assertThat(far.work).isLessThan(sets.work / 10);
  }

  @Test
  void anEngineWithoutRivalsHasAllThreadsEvenWithoutAForecast() {
    Scripted only = new Scripted(Aim.BOUND, Threading.MANY);
    Play play = new Play(4, 10, only);
    play.policy.addView();

    play.until(1);

    assertThat(only.widest).isEqualTo(4);
  }

  @Test
  void nothingStarvesBesideAFavourite() {
    List<Scripted> others = Stream.generate(() -> new Scripted(Aim.BOUND)).limit(3).toList();
    Scripted sets = new Scripted(Aim.SET);
    Play play = new Play(1, 1e4, provingAfter(9e3), sets, others.get(0));
    play.first.add(25, List.of(others.get(1)), () -> false);
    ViewQueue<Scripted> trailing = play.policy.addView();
    trailing.add(100, List.of(others.get(2)), () -> false);
    trailing.rank(false, false);

    play.until(1_000);
    List<Double> before = others.stream().map(engine -> engine.work).toList();
    double setsBefore = sets.work;
    play.until(4_000);

    assertThat(sets.work).isGreaterThan(2 * setsBefore);
    for (int i = 0; i < others.size(); i++) {
      assertThat(others.get(i).work).isGreaterThan(2 * before.get(i));
    }
  }

  @Test
  void aFalseForecastIsAbandonedForATrueOne() {
    Scripted liar = new Scripted(Aim.BOUND);
    liar.forecast = work -> 0.1;
    Scripted honest = provingAfter(50);

    new Play(1, 100, liar, honest, gaining()).until(90);

    assertThat(honest.work).isGreaterThan(50);
    assertThat(liar.work).isBetween(1.0, 35.0);
  }

  @Test
  void workGoesToThoseThatGain() {
    Scripted closing = new Scripted(Aim.BOUND);
    closing.bound = work -> WEIGHT + 1_000 / (1 + work);
    Scripted stuck = new Scripted(Aim.BOUND);
    stuck.bound = work -> BOUND;
    Scripted finding = gaining();
    Scripted stalled = new Scripted(Aim.SET);

    new Play(1, 100, closing, stuck, finding, stalled).until(50);

    assertThat(closing.work).isGreaterThan(10 * stuck.work);
    assertThat(finding.work).isGreaterThan(3 * stalled.work);
    assertThat(stalled.work).as("luck can still bring a set").isGreaterThan(3 * stuck.work);
  }

  @Test
  void heldThreadsAreGivenBackOnceAProofComesIntoReach() {
    Scripted holder = new Scripted(Aim.BOUND, Threading.HOLDS_HALF);
    holder.hopeful = true;
    holder.least = 2;
    Scripted prover = new Scripted(Aim.BOUND, Threading.MANY);
    Play play = new Play(4, 100, holder, prover, gaining());
    while (holder.widest == 0) {
      play.until(play.now + 0.01);
    }
    Turn<Scripted> held =
        play.running.stream()
            .map(Play.Begun::turn)
            .filter(turn -> turn.contender().equals(holder))
            .findFirst()
            .orElseThrow();
    assertThat(held.threads()).isEqualTo(2);
    assertThat(play.policy.overtime(held)).isPositive();

    prover.forecast = work -> 100 - work;
    play.until(20);

    assertThat(play.policy.overtime(held)).isZero();
    assertThat(prover.widest).isEqualTo(4);
  }

  @Test
  void aComponentThatIsDoneLeavesItsThreadsToTheOthers() {
    Scripted open = gaining();
    Scripted solved = gaining();
    Play play = new Play(2, 100, open);
    play.first.add(100, List.of(solved), () -> solved.work > 1);

    play.until(20);

    assertThat(solved.work).isBetween(1.0, 2.0);
    assertThat(open.work).isGreaterThan(36);
  }

  @Test
  void aViewThatIsBehindHasATrialAndThenLittle() {
    Scripted leading = gaining();
    Scripted behind = gaining();
    Play play = new Play(1, 100, leading);
    ViewQueue<Scripted> second = play.policy.addView();
    second.add(100, List.of(behind), () -> false);
    second.rank(false, false);

    play.until(2);
    assertThat(behind.work).isGreaterThan(0.8);
    play.until(50);
    assertThat(behind.work).isLessThan(leading.work / 4);
    second.rank(true, false);
    play.until(90);
    assertThat(behind.work).isGreaterThan(leading.work / 3);
  }

  @Test
  void kernelsGetWorkOnlyLateAndWhileNoProofIsNear() {
    for (double needed : List.of(NEVER, 50.0)) {
      Scripted kernels = new Scripted(Aim.KERNEL);
      kernels.hopeful = true;
      Play play = new Play(1, 100, gaining(), provingAfter(needed), kernels);
      play.policy.oweKernels(0);

      play.until(9);
      assertThat(kernels.work).isZero();
      play.until(40);
      assertThat(kernels.work).isBetween(needed < NEVER ? 0.0 : 8.0, needed < NEVER ? 0.0 : 12.0);
    }
  }

  @Test
  void enginesMoveOnlyToAMuchSmallerGraph() {
    BiPredicate<Aim, Double> moves =
        (aim, part) ->
            Policy.moves(new Traits(aim, 1, Threading.ONE), new Report.Offer(part, () -> null));

    assertThat(moves.test(Aim.BOUND, 0.5)).isTrue();
    assertThat(moves.test(Aim.BOUND, 0.9)).isFalse();
    assertThat(moves.test(Aim.KERNEL, 0.5)).isFalse();
    assertThat(moves.test(Aim.KERNEL, 0.0)).isTrue();
  }

  private static int workAtHandover(IntUnaryOperator verticesAtWork, Successor successor) {
    History sizes = new History();
    for (int work = 0; work < 30; work++) {
      sizes.record(work, verticesAtWork.applyAsInt(work));
      if (Policy.handsOver(sizes, work, verticesAtWork.applyAsInt(work), 0, 60, successor)) {
        return work;
      }
    }
    return -1;
  }

  @Test
  void aKernelThatKeepsShrinkingIsHandedOverOnlyToASolverThatReduces() {
    IntUnaryOperator steady = work -> 5000 - 100 * work;

    assertThat(workAtHandover(steady, Successor.SOLVES_ONLY)).isEqualTo(-1);
    assertThat(workAtHandover(steady, Successor.GOES_ON_REDUCING)).isEqualTo(1);
  }

  @Test
  void aDenseKernelGoesAtOnceToASolverThatSearchesIt() {
    assertThat(Policy.handsOver(new History(), 0, 500, 50_000, 60, Successor.SEARCHES)).isTrue();
    assertThat(Policy.handsOver(new History(), 0, 500, 2_000, 60, Successor.SEARCHES)).isFalse();
    assertThat(Policy.handsOver(new History(), 0, 500, 50_000, 60, Successor.SOLVES_ONLY))
        .isFalse();
  }

  @Test
  void aKernelThatCreepsIsHandedOverSoon() {
    assertThat(
            workAtHandover(
                work -> Math.max(5000 - 1000 * work, 1000) - work, Successor.SOLVES_ONLY))
        .isEqualTo(6);
  }
}
