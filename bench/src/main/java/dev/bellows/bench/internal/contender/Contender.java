package dev.bellows.bench.internal.contender;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A solver with fixed settings, run as a process of its own and timed from start to end. */
public interface Contender extends Entrant {
  /** For a program that is told the limit: its clock starts late, and it has an answer to write. */
  Duration GRACE = Duration.ofSeconds(5);

  /**
   * How a run ended.
   *
   * @param stopped whether it was killed
   */
  record Finish(Duration time, boolean stopped, Optional<Answer> answer) {}

  /** Returns 0 if it is not told. */
  int threads();

  boolean takes(Graph graph);

  /** Returns whether a work limit ends its runs, so that no proof of its is late. */
  default boolean limitsWork() {
    return false;
  }

  /**
   * Runs the solver on a plain copy of the graph. Writing that copy is not timed.
   *
   * @throws IOException if it fails, or its answer is unreadable or false
   */
  Finish solve(GraphFile file, Duration limit, long seed, BooleanSupplier cancelled)
      throws IOException;
}
