package dev.bellows.solvers.internal.registry;

import dev.bellows.solvers.internal.search.EngineName;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The engines and techniques that a solve uses, by the names that users know. Immutable. */
public final class Selection {
  public static final String LIGHT_VIEW = "light-view";
  public static final String BOUND_TIGHTENING = "bound-tightening";

  public static final List<String> NAMES =
      Stream.concat(
              Stream.of(EngineName.values()).map(EngineName::label),
              Stream.of(LIGHT_VIEW, BOUND_TIGHTENING))
          .toList();

  public static final Selection ALL = new Selection(Set.copyOf(NAMES));

  private final Set<String> names;

  private Selection(Set<String> names) {
    this.names = names;
  }

  /**
   * Returns the plain names of a list, or if it has none this selection, without those that follow
   * a minus.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public Selection with(List<String> list) {
    Set<String> chosen = new HashSet<>();
    Set<String> dropped = new HashSet<>();
    for (String entry : list) {
      boolean minus = entry.startsWith("-");
      String name = entry.substring(minus ? 1 : 0);
      if (!NAMES.contains(name)) {
        throw new IllegalArgumentException(
            "unknown engine '" + name + "'; choose from " + String.join(", ", NAMES));
      }
      (minus ? dropped : chosen).add(name);
    }
    if (chosen.isEmpty()) {
      chosen.addAll(names);
    }
    chosen.removeAll(dropped);
    return new Selection(chosen);
  }

  public boolean has(String name) {
    return names.contains(name);
  }

  public boolean has(EngineName engine) {
    return has(engine.label());
  }
}
