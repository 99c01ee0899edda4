package dev.bellows.core.internal.rules;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The names by which users know enum constants: lower case, with hyphens. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static List<String> all(Class<? extends Enum<?>> type) {
    return Stream.of(type.getEnumConstants()).map(Names::of).toList();
  }

  /** The constant with this name; the error lists the choices. */
  public static <E extends Enum<E>> E parse(Class<E> type, String kind, String name) {
    int index = all(type).indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(
          "unknown %s '%s'; the choices are %s"
              .formatted(kind, name, String.join(", ", all(type))));
    }
    return type.getEnumConstants()[index];
  }
}
