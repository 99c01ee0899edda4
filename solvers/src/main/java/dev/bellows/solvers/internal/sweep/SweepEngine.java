package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Proves graphs that have a narrow boundary: it looks for a good order, and sweeps along it. Where
 * that is out of reach, it sweeps for bounds, with more states each time.
 */
public final class SweepEngine implements Engine {
  /** For all copies of the states in a pass, this is about 200 MB. */
  private static final int MOST_LONGS = 6_000_000;

  private static final int MOST_WIDTH = 256;

  /** Beyond these, the breadth-first order cannot be mended, and the best gives no useful bound. */
  private static final double MOST_FIRST_ENTROPY = 48;

  private static final double MOST_ENTROPY = 26;

  /** Orders get this part of the work that the sweep is expected to take. */
  private static final double ORDER_PART = 0.1;

  private static final int FIRST_TRIES = 8;
  private static final int FIRST_STATES = 1 << 13;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private final int mostLongs;
  private @Nullable OrderSearch orders;
  private @Nullable Sweep sweep;
  private double orderWork;
  private boolean over;
  private boolean hopeful = true;
  private double bound = NEVER;

  /** The states that a sweep for a bound may keep. */
  private int allowance = FIRST_STATES;

  public SweepEngine(Incumbent incumbent, SearchGraph graph, SplittableRandom random) {
    this(incumbent, graph, random, MOST_LONGS);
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
    double forecast = NEVER;
    while (!over) {
      if (orders == null) {
        Order first = OrderSearch.breadthFirst(graph, MOST_WIDTH, slice.turn());
        over = first == null || first.peak > MOST_FIRST_ENTROPY;
        orders = first == null ? null : new OrderSearch(first, random);
      } else if (sweep == null) {
        forecast = prepare(orders, slice);
      } else {
        steps += advance(sweep, slice);
      }
      if (slice.turn().spent()) {
        break;
      }
    }
    if (over) {
      orders = null;
      sweep = null;
      return new Report(steps, false, bound, NEVER, null);
    }
    return new Report(steps, hopeful, bound, sweep == null ? forecast : sweep.forecast(), null);
  }

  /** Tries another order or starts a sweep, and returns the forecast. */
  private double prepare(OrderSearch orders, Slice slice) {
    Order order = orders.best();
    double forecast = Forecast.of(order);
    if (orders.tries() >= FIRST_TRIES && order.peak > MOST_ENTROPY) {
      over = true;
    } else if (orderWork < ORDER_PART * Math.min(forecast, slice.reach() / 2)) {
      long before = slice.limit().work();
      orders.improve(slice.limit());
      orderWork += (slice.limit().work() - before) / 1e9;
    } else {
      sweep = new Sweep(order);
    }
    return bound < NEVER ? NEVER : forecast;
  }

  private long advance(Sweep sweep, Slice slice) {
    int room = mostLongs / sweep.stride();
    if (sweep.isBetweenPasses()) {
      // Forecasts err, so a proof is only given up when it is far out of reach.
      boolean proving = bound == NEVER && sweep.forecast() < 2 * OPTIMISM * slice.reach();
      sweep.mergeAbove(proving ? room : Math.min(allowance, room));
    }
    long sifted = sweep.advance(slice.threads(), slice.turn());
    if (sweep.isDone()) {
      if (sweep.isExact()) {
        incumbent.absorb(sweep.set());
      }
      hopeful = sweep.value() <= incumbent.bound();
      bound = Math.min(bound, (double) sweep.value());
      incumbent.tighten(sweep.value(), EngineName.SWEEP);
      over = sweep.isExact() || allowance >= room;
      allowance *= 4;
      this.sweep = null;
    } else if (sweep.count() > 2L * room + FIRST_STATES || sweep.trails() > mostLongs + (1 << 20)) {
      // Even merging does not hold it.
      over = true;
    }
    return sifted;
  }
}
