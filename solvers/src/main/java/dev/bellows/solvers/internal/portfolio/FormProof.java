package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Kernel;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.search.Proof;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The proof of a {@link ReducedForm}: the steps to its kernel, and a part for each component.
 *
 * @param narrowing removes the vertices that the kernel's original lacks, and bounds their sets
 */
record FormProof(ReducedForm form, @Nullable Proof narrowing, Kernel kernel) implements Proof {
  @Override
  public long write(CertificateWriter out) {
    ByteBuffer steps = kernel.proof().orElseThrow();
    long leftOut = narrowing == null ? 0 : narrowing.write(out);
    if (leftOut == Long.MAX_VALUE || !out.hasRoomFor(steps.remaining())) {
      return narrowing == null
          ? Long.MAX_VALUE
          : Math.max(leftOut, kernel.original().totalWeight());
    } else if (narrowing != null) {
      out.write(new Steps().number(Steps.RENUMBER));
    }
    out.write(steps);
    out.write(new Steps().number(Steps.RENUMBER));
    long sum = kernel.offset();
    for (int i = 0; i < form.parts().size(); i++) {
      Steps part = new Steps().number(Steps.PART).vertices(form.component(i).members());
      sum +=
          out.offer(part)
              ? form.parts().get(i).incumbent().writeProof(out, CliqueCoverBound::proof)
              : form.component(i).graph().totalWeight();
    }
    return Math.max(leftOut, sum);
  }
}
