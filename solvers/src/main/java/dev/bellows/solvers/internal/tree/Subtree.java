package dev.bellows.solvers.internal.tree;

/** An unfinished part of a search. One thread at a time works on it, and any may go on with it. */
public interface Subtree {
  /** Works until the subtree is exhausted, and then returns true, or until the turn is over. */
  boolean explore(Turn turn);

  /** A thread's spell of work, through which a subtree meets the other threads. */
  interface Turn {
    /**
     * Notes the nodes and the work since the last call, and returns whether to pause.
     *
     * @param work an estimate in units of about a nanosecond, which does not depend on the clock
     */
    boolean over(long nodes, long work);

    /** Returns whether the search is being given up, so that long steps should end at once. */
    boolean stopped();

    /** Returns whether another thread is waiting for work. */
    boolean wanted();

    /** Hands over a subtree that the caller will not explore. */
    void donate(Subtree subtree);

    /**
     * Returns this turn for a tree whose owner needs all of its result, so none may be given away.
     */
    default Turn alone() {
      Turn shared = this;
      return new Turn() {
        @Override
        public boolean over(long nodes, long work) {
          return shared.over(nodes, work);
        }

        @Override
        public boolean stopped() {
          return shared.stopped();
        }

        @Override
        public boolean wanted() {
          return false;
        }

        @Override
        public void donate(Subtree subtree) {
          throw new IllegalStateException("nobody has asked for work");
        }
      };
    }
  }
}
