package dev.bellows.solvers.internal.search;

import dev.bellows.core.Kernel;
import org.jspecify.annotations.Nullable;

/** An engine whose kernels can be published. Any thread may ask. */
public interface KernelSource {
  /** Keeps the last kernel when the engine is closed. To be called before it runs. */
  void follow();

  int vertices();

  /** Returns its kernel, unless that has not shrunk. */
  @Nullable Kernel snapshot();
}
