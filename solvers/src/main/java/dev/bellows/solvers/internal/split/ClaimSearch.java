package dev.bellows.solvers.internal.split;

import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.spread.Board;
import dev.bellows.solvers.internal.spread.ClaimSizer;
import dev.bellows.solvers.internal.spread.Note;
import dev.bellows.solvers.internal.spread.Note.Claim;
import dev.bellows.solvers.internal.spread.Note.Outcome;
import dev.bellows.solvers.internal.spread.Note.Split;
import dev.bellows.solvers.internal.tree.SharedTree;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The search of the subproblems of one claim, one after another. For one thread at a time. */
final class ClaimSearch {
  /** Most subproblems end with less work than this, and need no estimate. */
  private static final long FIRST_LOOK = 50_000_000;

  private static final int LOOK_GROWTH = 4;

  /** A subproblem or a claim that has taken this many times its due has fooled the estimates. */
  private static final int OVERRUN = 4;

  /**
   * While the others have parts to take, a split must leave this many times the work that it loses.
   */
  private static final int REST_PER_LOSS = 8;

  private final Subproblem problem;
  private final Split split;
  private final Claim claim;
  private final Incumbent incumbent;
  private final Board board;
  private int part;
  private @Nullable Running running;
  private long nextLook;
  private @Nullable Split further;
  private long nanos;

  private record Running(Subproblem.Task task, SharedTree tree) {}

  ClaimSearch(Subproblem problem, Split split, Claim claim, Incumbent incumbent, Board board) {
    this.problem = problem;
    this.split = split;
    this.claim = claim;
    this.incumbent = incumbent;
    this.board = board;
    part = claim.from();
  }

  /**
   * Returns whether all parts are searched, one has proved too large and is to be split, or the
   * rest is better given back.
   */
  boolean ended() {
    return part == claim.to()
        || further != null
        || (running == null && seconds() > OVERRUN * ClaimSizer.LEAST_SECONDS);
  }

  int parts() {
    return Math.max(1, part - claim.from());
  }

  double seconds() {
    return nanos / 1e9;
  }

  /**
   * Works until the turn is over, and returns the nodes.
   *
   * @param scarce whether other workers would find no part to take
   */
  long advance(Slice slice, SplittableRandom random, BooleanSupplier scarce) {
    long started = System.nanoTime();
    long nodes = 0;
    do {
      Running now = running == null ? open() : running;
      if (now != null) {
        nodes += now.tree().explore(slice, nextLook);
      }
      if (now == null || now.tree().exhausted()) {
        running = null;
        part++;
      } else if (now.tree().work() >= nextLook) {
        look(now, slice, random, scarce);
      }
    } while (!ended() && !slice.turn().spent());
    nanos += System.nanoTime() - started;
    return nodes;
  }

  private @Nullable Running open() {
    nextLook = FIRST_LOOK;
    if (board.bound(split, part) > incumbent.toBeat()) {
      running =
          problem
              .task(split, part)
              .map(task -> new Running(task, new SharedTree(task.search(), task.goal())))
              .orElse(null);
    }
    return running;
  }

  /** A split loses the work that has gone into the part, so the rest must be worth more. */
  private void look(Running now, Slice slice, SplittableRandom random, BooleanSupplier scarce) {
    double done = (double) now.tree().work();
    double grain = 1e9 * split.grainSeconds();
    nextLook = LOOK_GROWTH * now.tree().work();
    double least = done + Math.max(grain, scarce.getAsBoolean() ? done : REST_PER_LOSS * done);
    if (now.task().search().estimate(now.task().goal().toBeat(), least, random, slice.limit())
            > least
        || (done > OVERRUN * grain && scarce.getAsBoolean())) {
      List<Integer> vertices = problem.part(split, part).branching();
      if (!vertices.isEmpty()) {
        further =
            new Split(
                SplitProof.newId(),
                split.component(),
                split.id(),
                part,
                vertices,
                split.search(),
                split.grainSeconds(),
                0);
      }
    }
  }

  /** Returns what has been proved, and gives back the rest. */
  List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    if (further != null) {
      notes.add(further);
    }
    // Read after the end, since the trees have pruned by every value that it had.
    notes.add(new Outcome(split.id(), claim.from(), part, incumbent.toBeat(), seconds()));
    if (part < claim.to()) {
      notes.add(new Outcome(split.id(), part, claim.to(), null, 0));
    }
    return notes;
  }
}
