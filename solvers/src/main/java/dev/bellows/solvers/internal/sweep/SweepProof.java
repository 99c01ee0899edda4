package dev.bellows.solvers.internal.sweep;

import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Proof;
import java.util.Arrays;

/**
 * Certifies an exact sweep by a second one along its order, which logs what becomes of each state.
 * If that must end early, the vertices that are left count with their whole weight.
 */
record SweepProof(Order order) implements Proof {
  @Override
  public long write(CertificateWriter out) {
    Sweep sweep = new Sweep(order, true);
    Budget endless = Budget.endless(() -> false);
    out.write(new Steps().number(Steps.SWEEP));
    int decided = 0;
    long value = 0;
    while (!sweep.isDone() && !out.isCancelled()) {
      do {
        sweep.advance(out.threads(), endless);
      } while (!sweep.isBetweenPasses());
      Steps pass = new Steps().vertices(order.vertices, decided, sweep.step());
      sweep.logs().forEach(part -> pass.append(part.view()));
      if (!out.offer(pass.number(0))) {
        break;
      }
      decided = sweep.step();
      value = sweep.value();
    }
    out.write(new Steps().vertices());
    return value
        + Arrays.stream(order.vertices, decided, order.vertices.length)
            .mapToLong(v -> order.graph.weights[v])
            .sum();
  }
}
