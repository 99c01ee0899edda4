package dev.bellows.solvers.internal.dense;

import dev.bellows.core.internal.proof.Steps;
import org.jspecify.annotations.Nullable;

/**
 * Finds the candidates on which a node must branch: without them, the others hold no independent
 * set that outweighs the slack.
 *
 * <p>First, cliques are charged until the slack is used up. Each is grown greedily and charged what
 * its lightest member still lacks, so a vertex's weight is split over several cliques (Babel;
 * Tavares). An independent set meets a clique once, so the fully paid vertices need no branch.
 *
 * <p>Then each other vertex is supposed to be in the set, and unit propagation looks for cliques
 * that cannot then all give a vertex. Such a group and the vertex together yield one charge less
 * than they hold, so a charge that is taken off each clique of the group pays for the vertex. This
 * is the MaxSAT reasoning of Li, Jiang and others.
 */
abstract class Pruner {
  /** What each vertex still lacks. */
  final long[] residual;

  final long[] charges;
  int cliqueCount;

  /** The cliques that propagation has yet to settle. */
  final int[] pending;

  /** The cliques that had one vertex left, in the order in which that vertex was taken. */
  final int[] trail;

  /** The cliques of the last conflict. */
  final int[] conflict;

  /** A running estimate of the cost, in steps of about one and a half nanoseconds. */
  long work;

  private final long[] chargesBefore;

  /** Takes the groups that pay, for a certificate. */
  @Nullable Steps log;

  /** Each clique but the last pays off a vertex, which limits their number. */
  Pruner(int vertices) {
    residual = new long[vertices];
    charges = new long[vertices + 1];
    chargesBefore = new long[vertices + 1];
    pending = new int[vertices + 1];
    trail = new int[vertices + 1];
    conflict = new int[vertices + 2];
  }

  /**
   * Writes the vertices to branch on into {@code branching}, and returns their number.
   *
   * @param failures propagation ends once it has failed for so many vertices; 0 turns it off
   */
  abstract int prune(BitGraph graph, long[] candidates, long slack, int failures, long[] branching);

  /** Supposes v, and returns how many cliques it has put into {@link #conflict}, or 0. */
  abstract int propagate(BitGraph graph, int v);

  /** Returns whether conflicts pay all that v lacks. If not, the charges stay as they were. */
  final boolean payByConflicts(BitGraph graph, int v) {
    boolean saved = false;
    int logged = log == null ? 0 : log.size();
    for (long lacking = residual[v]; lacking > 0; ) {
      int count = propagate(graph, v);
      if (count == 0) {
        if (saved) {
          System.arraycopy(chargesBefore, 0, charges, 0, cliqueCount);
        }
        if (log != null) {
          log.truncate(logged);
        }
        return false;
      } else if (log != null) {
        logConflict(log, v, count);
      }
      long paid = lacking;
      for (int i = 0; i < count; i++) {
        paid = least(paid, charges[conflict[i]]);
      }
      lacking -= paid;
      if (lacking > 0 && !saved) {
        saved = true;
        System.arraycopy(charges, 0, chargesBefore, 0, cliqueCount);
      }
      for (int i = 0; i < count; i++) {
        charges[conflict[i]] -= paid;
      }
    }
    return true;
  }

  private void logConflict(Steps to, int v, int count) {
    to.number(Expander.FIRST_GROUP + (long) v).number(count);
    for (int i = count - 1; i >= 0; i--) {
      to.number(conflict[i]);
    }
  }

  /** The minimum of two numbers that are not negative, without a branch to mispredict. */
  static long least(long a, long b) {
    long difference = a - b;
    return b + (difference & (difference >> 63));
  }
}
