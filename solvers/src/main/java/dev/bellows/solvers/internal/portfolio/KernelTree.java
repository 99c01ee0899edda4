package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Kernel;
import dev.bellows.solvers.internal.search.KernelSource;
import dev.bellows.solvers.internal.snapshot.SmallestKernel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts the kernels of all parts under a root together. A part that a search has solved stays as it
 * is, so that sizes tell of reductions alone.
 */
final class KernelTree implements SmallestKernel {
  private final Component root;
  private final Kernel given;
  private final LongSupplier cycles;

  /**
   * @param given the kernel of one of the root's views
   */
  KernelTree(Component root, Kernel given, LongSupplier cycles) {
    this.root = root;
    this.given = given;
    this.cycles = cycles;
  }

  @Override
  public int vertices() {
    return vertices(root);
  }

  private static int vertices(Component part) {
    KernelSource reducing = part.reducing;
    int own = reducing == null ? part.incumbent().graph().vertexCount() : reducing.vertices();
    return Math.min(own, smallestView(part).map(KernelTree::vertices).orElse(own));
  }

  private static int vertices(ReducedForm view) {
    return view.parts().stream().mapToInt(KernelTree::vertices).sum();
  }

  private static Optional<ReducedForm> smallestView(Component part) {
    return part.views().stream()
        .filter(view -> view.kernel() != null)
        .min(Comparator.comparingInt(KernelTree::vertices));
  }

  @Override
  public long cycles() {
    return cycles.getAsLong();
  }

  @Override
  public Kernel snapshot() {
    ReducedForm view = smallestView(root).orElseThrow();
    return given.equals(view.kernel()) && !leadsItself(root)
        ? further(view)
        : Objects.requireNonNull(snapshot(root));
  }

  private static boolean leadsItself(Component part) {
    KernelSource reducing = part.reducing;
    return reducing != null
        && reducing.vertices()
            < smallestView(part).map(KernelTree::vertices).orElse(Integer.MAX_VALUE);
  }

  /** Returns null if the part has not shrunk. */
  private static @Nullable Kernel snapshot(Component part) {
    KernelSource reducing = part.reducing;
    Kernel own = reducing != null && leadsItself(part) ? reducing.snapshot() : null;
    // A reducer lets go of its kernel once a view has it.
    return own != null ? own : smallestView(part).map(KernelTree::snapshot).orElse(null);
  }

  private static Kernel snapshot(ReducedForm view) {
    Kernel first = Objects.requireNonNull(view.kernel());
    Kernel next = further(view);
    return Kernel.of(first.original(), next.graph(), first.trace().then(next.trace()));
  }

  /** Returns a kernel of the view's kernel. */
  private static Kernel further(ReducedForm view) {
    List<int[]> components = new ArrayList<>();
    List<Kernel> kernels = new ArrayList<>();
    for (int i = 0; i < view.parts().size(); i++) {
      Kernel kernel = snapshot(view.parts().get(i));
      if (kernel != null) {
        components.add(view.component(i).members());
        kernels.add(kernel);
      }
    }
    return Kernel.ofComponents(Objects.requireNonNull(view.kernel()).graph(), components, kernels);
  }
}
