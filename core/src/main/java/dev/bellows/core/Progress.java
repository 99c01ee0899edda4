package dev.bellows.core;

import java.time.Duration;
import java.util.List;

/**
 * The best kernel so far. Valid only during the call to the {@link ProgressListener}, or between
 * the turns of a {@link ResumableReducer}.
 */
public interface Progress {
  /** The two parts of a reduction. */
  enum Phase {
    /** Forward rules are being applied to the input. */
    FIRST_REDUCTION,
    /** The kernel is being inflated and deflated. */
    CYCLES
  }

  /** Returns what the reducer is doing. */
  Phase phase();

  /** Returns the number of vertices, which never grows from one call to the next. */
  int vertices();

  /** Returns the number of edges. */
  long edges();

  /** Returns the optimum of the input minus that of the kernel. */
  long offset();

  /** Returns the number of cycles run so far. */
  long cycles();

  /**
   * Returns the work so far, summed over all threads. A unit is about a second of one core, but it
   * is counted and not timed: it is the same on any machine and for any number of threads.
   */
  default double work() {
    return 0;
  }

  /** Returns the time since reducing began. */
  Duration elapsed();

  /** Returns what each rule has done so far. */
  List<RuleStatistics> ruleStatistics();

  /** Copies the kernel, in time linear in its size. The copy stays valid. */
  Kernel snapshot();
}
