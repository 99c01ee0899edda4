package dev.bellows.solvers.internal.split;

import dev.bellows.solvers.internal.exact.BoundTightening;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.spread.Board;
import dev.bellows.solvers.internal.spread.Channel;
import dev.bellows.solvers.internal.spread.ClaimSizer;
import dev.bellows.solvers.internal.spread.Note;
import dev.bellows.solvers.internal.spread.Note.Claim;
import dev.bellows.solvers.internal.spread.Note.Split;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share in the exact search of a component that has been split among several. It
 * stands in for the worker's own searches while its end is within reach. It hangs on other workers
 * and cannot repeat, so all threads share one, which works on the incumbent itself.
 */
public final class SplitProof implements Engine {

  /** A shorter proof is not worth sharing, and no subproblem is meant to be shorter. */
  private static final double LEAST_SECONDS = 1;

  /** With this many subproblems for each worker, the last one holds up nobody for long. */
  private static final int PARTS_PER_WORKER = 16;

  private static final int CACHED_PROBLEMS = 8;

  private final long component;
  private final Incumbent incumbent;
  private final List<BoundTightening> searches;
  private final Channel channel;
  private final Board board;
  private final Deque<ClaimSearch> paused = new ConcurrentLinkedDeque<>();

  /** Guards the three fields below, and keeps two threads from bidding for the same parts. */
  private final Object claiming = new Object();

  private final ClaimSizer sizer = new ClaimSizer();
  private long lastSplit = Note.COMPONENTS;
  private final Map<Long, Subproblem> problems = new HashMap<>();

  private volatile @Nullable Split root;
  private volatile boolean available;
  private volatile double forecast = NEVER;

  /**
   * @param engines the worker's others on this component
   */
  public SplitProof(long component, Incumbent incumbent, List<Engine> engines, Channel channel) {
    this.component = component;
    this.incumbent = incumbent;
    this.channel = channel;
    board = channel.board();
    searches =
        engines.stream()
            .filter(BoundTightening.class::isInstance)
            .map(BoundTightening.class::cast)
            .toList();
  }

  /** Returns the engine by whose method the subproblems of a split are searched. */
  public static EngineName engineOf(Split split) {
    return Subproblem.isDense(split.search()) ? EngineName.DENSE : EngineName.BRANCH_AND_REDUCE;
  }

  /**
   * Splits the component, if all workers together can hope to prove it, and sooner than this one
   * alone.
   */
  public void splitIfItPays(double reach) {
    int workers = channel.members().size();
    BoundTightening.Outlook nearest =
        searches.stream()
            .map(BoundTightening::outlook)
            .min(Comparator.comparingDouble(BoundTightening.Outlook::forecast))
            .orElse(null);
    if (nearest == null
        || board.splitOf(component).isPresent()
        || nearest.forecast() > OPTIMISM * reach * workers) {
      return;
    }
    double left = nearest.forecast();
    double done = nearest.done();
    if (nearest.decided() && left > LEAST_SECONDS && left * (workers - 1) > done) {
      int method = Subproblem.methodOf(nearest.best());
      double grain = Math.max(LEAST_SECONDS, (left + done) / (PARTS_PER_WORKER * workers));
      channel.send(
          List.of(
              new Split(
                  newId(),
                  component,
                  Note.COMPONENTS,
                  0,
                  Subproblem.whole(incumbent, method).branching(),
                  method,
                  grain,
                  left + done)));
    }
  }

  static long newId() {
    return ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
  }

  /** Takes in what the board says. */
  public void refresh(double reach) {
    Split split = searches.isEmpty() ? null : board.splitOf(component).orElse(null);
    if (split != null) {
      double done = board.seconds(component);
      forecast = Math.max(split.forecastSeconds() - done, done / 4) / channel.members().size();
      searches.forEach(search -> search.suspend(forecast < OPTIMISM * reach));
      root = split;
      available = free(split).isPresent();
    }
  }

  private Optional<Claim> free(Split split) {
    return board.freeSubproblems(split, incumbent.toBeat(), sizer.parts(), channel.members());
  }

  /** Its work counts for the search that the workers have agreed on. */
  @Override
  public EngineName creditedAs(EngineName registered) {
    Split split = root;
    return split == null ? registered : engineOf(split);
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    return available || !paused.isEmpty() ? 0 : NEVER;
  }

  @Override
  public Report run(Slice slice) {
    SplittableRandom random = new SplittableRandom();
    long nodes = 0;
    for (ClaimSearch claimed = next();
        claimed != null;
        claimed = slice.turn().spent() ? null : next()) {
      nodes += claimed.advance(slice, random, () -> !available);
      if (!claimed.ended()) {
        paused.push(claimed);
        break;
      }
      synchronized (claiming) {
        sizer.note(claimed.parts(), claimed.seconds());
      }
      report(claimed.notes());
    }
    return new Report(nodes, true, NEVER, forecast, null);
  }

  /** A bound may rest on this worker's set, which must then not die with it. */
  private void report(List<Note> outcome) {
    List<Note> notes = new ArrayList<>();
    board
        .news(
            component,
            incumbent.weight(),
            incumbent::vertices,
            incumbent.bound(),
            incumbent.prover().name())
        .ifPresent(notes::add);
    notes.addAll(outcome);
    if (notes.stream().anyMatch(Split.class::isInstance)) {
      channel.send(notes);
    } else {
      channel.post(notes);
    }
  }

  private @Nullable ClaimSearch next() {
    ClaimSearch claimed = paused.poll();
    Split whole = root;
    if (claimed != null || whole == null) {
      return claimed;
    }
    synchronized (claiming) {
      Claim claim = free(whole).orElse(null);
      available = claim != null;
      if (claim == null) {
        return null;
      }
      if (claim.split() != lastSplit) {
        // The parts of another split can be hundreds of times as long.
        lastSplit = claim.split();
        sizer.reset();
        claim = new Claim(claim.split(), claim.from(), claim.from() + 1, claim.replaces());
      }
      channel.send(List.of(claim));
      Split split = board.split(claim.split());
      return channel.self().equals(board.holder(claim.split(), claim.from()))
          ? new ClaimSearch(problemOf(split), split, claim, incumbent, board)
          : null;
    }
  }

  private Subproblem problemOf(Split split) {
    Subproblem problem = problems.get(split.id());
    if (problem == null) {
      Split parent = split.parent() == Note.COMPONENTS ? null : board.split(split.parent());
      problem =
          parent == null
              ? Subproblem.whole(incumbent, split.search())
              : problemOf(parent).part(parent, split.subproblem());
      if (problems.size() >= CACHED_PROBLEMS) {
        problems.clear();
      }
      problems.put(split.id(), problem);
    }
    return problem;
  }

  /** This worker may go on with a reduced form of the component, and the others with its parts. */
  @Override
  public void close() {
    for (ClaimSearch claimed = paused.poll(); claimed != null; claimed = paused.poll()) {
      report(claimed.notes());
    }
  }
}
