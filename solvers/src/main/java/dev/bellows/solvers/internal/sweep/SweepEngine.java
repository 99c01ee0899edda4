package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Proves graphs that have a narrow boundary: it looks for a good order, and sweeps along it. A
 * sweep that outgrows its memory goes on with merged states, and ends with a bound.
 */
public final class SweepEngine implements Engine {
  /** For all copies of the states in a pass, this is about 200 MB. */
  private static final int MOST_LONGS = 6_000_000;

  private static final int MOST_WIDTH = 256;

  /** Beyond these, the breadth-first order cannot be mended, and the best cannot be swept. */
  private static final double MOST_FIRST_ENTROPY = 48;

  private static final double MOST_ENTROPY = 26;

  /** Orders get this part of the work that the sweep is expected to take. */
  private static final double ORDER_PART = 0.1;

  /** With so many states, a sweep shows what it will cost. */
  private static final int TELLING_STATES = 2048;

  /** Forecasts err, so a proof is only given up at this many times the work left. */
  private static final double OUT_OF_REACH = 8;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private final int mostLongs;
  private @Nullable OrderSearch orders;
  private @Nullable Sweep sweep;

  /** The work that orders have had, and that they are due by what a sweep has shown. */
  private double orderWork;

  private double orderDue;
  private double sweepWork;
  private double forecast = NEVER;
  private boolean over;

  /**
   * Returns the engine for a component that is such a part of all. It has that part of twice the
   * memory that one may take.
   */
  public static SweepEngine of(
      Incumbent incumbent, SearchGraph graph, double part, SplittableRandom random) {
    return new SweepEngine(incumbent, graph, random, (int) (Math.min(1, 2 * part) * MOST_LONGS));
  }

  SweepEngine(Incumbent incumbent, SearchGraph graph, SplittableRandom random, int mostLongs) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.random = random;
    this.mostLongs = mostLongs;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    return over ? NEVER : 0;
  }

  @Override
  public Report run(Slice slice) {
    long steps = 0;
    do {
      long before = slice.limit().work();
      if (orders == null) {
        Order first = OrderSearch.breadthFirst(graph, MOST_WIDTH, slice.limit());
        over = first == null || first.peak > MOST_FIRST_ENTROPY;
        orders = first == null ? null : new OrderSearch(first, random);
      } else if (sweep == null) {
        prepare(orders, slice);
        orderWork += (slice.limit().work() - before) / 1e9;
      } else if (!sweep.isBetweenPasses() || steer(sweep, orders, slice.reach())) {
        steps += advance(sweep, slice);
        sweepWork += (slice.limit().work() - before) / 1e9;
      }
    } while (!over && !slice.turn().spent());
    if (over) {
      orders = null;
      sweep = null;
      forecast = NEVER;
    }
    // With a forecast, it is judged by that.
    return new Report(steps, !over && forecast == NEVER, NEVER, forecast, null);
  }

  /** Tries another order, or starts a sweep. */
  private void prepare(OrderSearch orders, Slice slice) {
    boolean wanted =
        orders.tries() < OrderSearch.FIRST_TRIES
            ? orderWork < ORDER_PART * Forecast.of(orders.best())
            : orderWork < orderDue && !orders.isExhausted();
    if (wanted) {
      orders.improve(slice.limit());
    } else {
      over = orders.best().peak > MOST_ENTROPY || orders.best().width > MOST_WIDTH;
      sweep = over ? null : new Sweep(orders.best());
    }
  }

  /** Decides how the next pass goes, and returns false if there is none along this order. */
  private boolean steer(Sweep sweep, OrderSearch orders, double reach) {
    forecast = sweep.forecast();
    if (sweep.isExact() && sweep.count() > TELLING_STATES) {
      double due = ORDER_PART * Math.min(forecast, reach / 2);
      if (due > 2 * (orderWork + sweepWork) && !orders.isExhausted()) {
        orderDue = due;
        this.sweep = null;
        return false;
      }
      over = forecast > OUT_OF_REACH * reach;
    }
    int room = mostLongs / sweep.stride();
    sweep.mergeAbove(room);
    // Merged states give a bound without a proof.
    over |= incumbent.certifies() && !sweep.isExact();
    // Merging works within windows, and is not sure to hold every graph.
    over |= sweep.count() > 2L * room + TELLING_STATES || sweep.trails() > 2 * MOST_LONGS;
    return !over;
  }

  private long advance(Sweep sweep, Slice slice) {
    long states = sweep.advance(slice.threads(), slice.turn());
    if (sweep.isDone()) {
      if (sweep.isExact()) {
        incumbent.absorb(sweep.set());
        Proof proof = new SweepProof(sweep.order);
        incumbent.tighten(sweep.value(), EngineName.SWEEP, () -> proof);
      } else {
        incumbent.tighten(sweep.value(), EngineName.SWEEP);
      }
      over = true;
    }
    return states;
  }
}
