package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of flags that take a list in some commands, and one value in the others. */
final class Lists {
  private Lists() {}

  static <T> List<T> orElse(@Nullable List<T> given, T usual, String flag) {
    if (given != null && given.isEmpty()) {
      throw new UsageException(flag + " has no value");
    }
    return given == null ? List.of(usual) : given.stream().distinct().toList();
  }

  static <T> T single(List<T> values, String flag) {
    if (values.size() > 1) {
      throw new UsageException(
          flag + " takes one value here; 'submit', 'run' and 'bench' take lists");
    }
    return values.get(0);
  }
}
