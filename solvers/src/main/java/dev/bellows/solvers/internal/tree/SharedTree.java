package dev.bellows.solvers.internal.tree;

import dev.bellows.solvers.internal.search.Budget;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One search tree that threads enter and leave at any time. What a thread leaves unfinished waits
 * for the next. A thread that finds nothing waiting is given half of a busy thread's work, so there
 * are never many more subtrees than threads.
 */
public final class SharedTree {
  private static final long WAIT_MILLIS = 1;

  private final Deque<Subtree> waiting = new ArrayDeque<>();
  private final AtomicLong work = new AtomicLong();
  private @Nullable Supplier<Subtree> unplanted;

  /** A thread that fails stays counted, so that its lost subtree never passes for a proof. */
  private int busy;

  private int hungry;
  private volatile boolean wanted;

  public SharedTree(Supplier<Subtree> root) {
    this.unplanted = root;
  }

  public long work() {
    return work.get();
  }

  public synchronized boolean exhausted() {
    return unplanted == null && busy == 0 && waiting.isEmpty();
  }

  /** Explores until the tree is exhausted, the turn is over or that much work is done in all. */
  public long explore(Budget turn, Budget limit, long workLimit) {
    Visit visit = new Visit(turn, limit, workLimit);
    for (Supplier<Subtree> next = take(visit); next != null; next = take(visit)) {
      Subtree subtree = next.get();
      boolean finished = subtree.explore(visit);
      leave(finished ? null : subtree);
      if (visit.over(0, 0)) {
        break;
      }
    }
    return visit.nodes;
  }

  private synchronized @Nullable Supplier<Subtree> take(Visit visit) {
    Supplier<Subtree> next = unplanted;
    unplanted = null;
    while (next == null && waiting.isEmpty()) {
      if (busy == 0 || visit.over(0, 0) || !awaitWork()) {
        return null;
      }
    }
    if (next == null) {
      Subtree subtree = waiting.pop();
      next = () -> subtree;
    }
    busy++;
    return next;
  }

  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  private synchronized boolean awaitWork() {
    hungry++;
    wanted = true;
    try {
      wait(WAIT_MILLIS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      hungry--;
      wanted = hungry > waiting.size();
    }
  }

  private synchronized void leave(@Nullable Subtree unfinished) {
    if (unfinished != null) {
      add(unfinished);
    }
    busy--;
    notifyAll();
  }

  private synchronized void add(Subtree subtree) {
    waiting.push(subtree);
    wanted = hungry > waiting.size();
    notifyAll();
  }

  private final class Visit implements Subtree.Turn {
    private final Budget turn;
    private final Budget limit;
    private final long workLimit;
    long nodes;

    Visit(Budget turn, Budget limit, long workLimit) {
      this.turn = turn;
      this.limit = limit;
      this.workLimit = workLimit;
    }

    @Override
    public boolean over(long newNodes, long newWork) {
      nodes += newNodes;
      return work.addAndGet(newWork) >= workLimit || turn.spent();
    }

    @Override
    public boolean stopped() {
      return limit.spent();
    }

    @Override
    public boolean wanted() {
      return wanted;
    }

    @Override
    public void donate(Subtree subtree) {
      add(subtree);
    }
  }
}
