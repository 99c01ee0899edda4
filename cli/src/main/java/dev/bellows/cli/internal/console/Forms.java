package dev.bellows.cli.internal.console;

import java.util.Map;
import java.util.Optional;

/** Tells people in which form a graph was worked on. */
public final class Forms {
  private Forms() {}

  /** Returns what a result's keys say of the rows, if the graph came as such. */
  public static Optional<String> rows(Map<String, Object> keys) {
    return Optional.ofNullable(keys.get("rows"))
        .map(
            rows ->
                "%s rows of %s entries, %s"
                    .formatted(
                        rows,
                        keys.get("entries"),
                        "rows".equals(keys.get("form")) ? "not expanded" : "expanded"));
  }
}
