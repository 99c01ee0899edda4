package dev.bellows.solvers.internal.search;

import dev.bellows.core.internal.proof.CertificateWriter;

/** Why a bound holds. It is kept with the bound, and written only if that is the last one. */
@FunctionalInterface
public interface Proof {
  /** Every graph is bounded by its total weight. */
  Proof NONE = out -> Long.MAX_VALUE;

  /**
   * Writes the steps without their end, and returns a bound that they prove. It is the one that
   * this proof came with, or a lower one, unless the writer has had no room or was cancelled. If it
   * writes nothing, that is {@link Long#MAX_VALUE}.
   */
  long write(CertificateWriter out);
}
