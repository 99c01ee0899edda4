package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;

/** Writes the proof that a search has kept. */
final class Certifier {
  private static final String SOURCE = "the proof";

  private Certifier() {}

  /** Ends the certificate, and returns the result with the bound that it proves. */
  static SolverResult write(SolverResult result, Graph graph, boolean clique, CertificateWriter out)
      throws IOException {
    long bound;
    try {
      bound = result.proof.write(out);
      if (bound == Long.MAX_VALUE) {
        bound = Math.min(CliqueCoverBound.proof(graph).write(out), graph.totalWeight());
      }
      out.write(new Steps().number(Steps.END));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    bound -= bound % new Incumbent(graph, new BitSet()).unit();
    out.finish(bound);
    BitSet set = result.solution().vertices();
    return result
        .with(
            clique
                ? Gate.clique(graph, set, bound, SOURCE)
                : Gate.solution(graph, set, bound, SOURCE))
        .with(Proof.NONE);
  }
}
