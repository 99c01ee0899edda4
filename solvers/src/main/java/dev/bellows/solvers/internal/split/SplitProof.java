package dev.bellows.solvers.internal.split;

import dev.bellows.solvers.internal.exact.BoundTightening;
import dev.bellows.solvers.internal.exact.SearchRace;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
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
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share in the exact search of a component that has been split among several. It
 * stands in for the worker's own searches while its end is within reach.
 */
public final class SplitProof implements Engine {
  private static final double SHARE = 2;

  /** A shorter proof is not worth sharing, and no subproblem is meant to be shorter. */
  private static final double LEAST_SECONDS = 1;

  /** With this many subproblems for each worker, the last one holds up nobody for long. */
  private static final int PARTS_PER_WORKER = 16;

  private static final int CACHED_PROBLEMS = 8;

  private final long component;
  private final Incumbent incumbent;
  private final List<BoundTightening> ladders;
  private final Channel channel;
  private final Board board;
  private final Deque<ClaimSearch> paused = new ConcurrentLinkedDeque<>();

  /** Guards the three fields below, and keeps two threads from bidding for the same parts. */
  private final Object claiming = new Object();

  private final ClaimSizer appetite = new ClaimSizer();
  private long lastSplit = Note.COMPONENTS;
  private final Map<Long, Subproblem> problems = new HashMap<>();

  private volatile @Nullable Split root;
  private volatile boolean available;
  private volatile double forecast = NEVER;
  private volatile int workers = 1;

  /**
   * @param engines the worker's others on this component
   */
  public SplitProof(long component, Incumbent incumbent, List<Engine> engines, Channel channel) {
    this.component = component;
    this.incumbent = incumbent;
    this.channel = channel;
    board = channel.board();
    ladders =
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
    BoundTightening nearest =
        ladders.stream().min(Comparator.comparingDouble(BoundTightening::forecast)).orElse(null);
    if (nearest == null
        || board.splitOf(component).isPresent()
        || nearest.forecast() > OPTIMISM * reach * workers) {
      return;
    }
    SearchRace proof = nearest.proof();
    double left = proof.remaining() / 1e9;
    double done = proof.work() / 1e9;
    if (proof.decided() && left > LEAST_SECONDS && left * (workers - 1) > done) {
      int method = Subproblem.methodOf(proof.ranking().get(0));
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
  public void refresh() {
    Split split = ladders.isEmpty() ? null : board.splitOf(component).orElse(null);
    if (split != null) {
      double done = board.seconds(component);
      workers = channel.members().size();
      forecast = Math.max(split.forecastSeconds() - done, done / 4) / workers;
      root = split;
      available = free(split).isPresent();
    }
  }

  private Optional<Claim> free(Split split) {
    return board.freeSubproblems(split, incumbent.toBeat(), appetite.parts(), channel.members());
  }

  @Override
  public EngineName name() {
    Split split = root;
    return split == null ? EngineName.DENSE : engineOf(split);
  }

  @Override
  public boolean concurrent() {
    return true;
  }

  @Override
  public double forecast() {
    return forecast;
  }

  /**
   * Every worker runs the other engines too, and the split has not been made before they had their
   * chance.
   */
  @Override
  public double favor() {
    return 2.0 * workers;
  }

  @Override
  public double share(double reach) {
    ladders.forEach(ladder -> ladder.suspend(forecast < OPTIMISM * reach));
    return available || !paused.isEmpty() ? SHARE : 0;
  }

  @Override
  public long run(Slice slice) {
    long nodes = 0;
    for (ClaimSearch stint = next(); stint != null; stint = slice.turn().spent() ? null : next()) {
      nodes += stint.advance(slice, () -> !available);
      if (!stint.ended()) {
        paused.push(stint);
        break;
      }
      synchronized (claiming) {
        appetite.note(stint.parts(), stint.seconds());
      }
      report(stint.notes());
    }
    return nodes;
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
    ClaimSearch stint = paused.poll();
    Split whole = root;
    if (stint != null || whole == null) {
      return stint;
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
        appetite.reset();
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
    for (ClaimSearch stint = paused.poll(); stint != null; stint = paused.poll()) {
      report(stint.notes());
    }
  }
}
