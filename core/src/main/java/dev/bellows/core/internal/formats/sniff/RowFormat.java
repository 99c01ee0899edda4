package dev.bellows.core.internal.formats.sniff;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The formats that list rows, each of which allows at most one of its members, and no edges. */
public enum RowFormat {
  SET_PACKING,
  LP("cplexlp"),
  MPS("freemps", "fixedmps"),
  HMETIS("hgr"),
  CATS;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> aliases;

  RowFormat(String... aliases) {
    this.aliases = List.of(aliases);
  }

  public static Optional<RowFormat> named(String name) {
    String wanted = letters(name);
    return Stream.of(values())
        .filter(format -> letters(format.name()).equals(wanted) || format.aliases.contains(wanted))
        .findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_. ]", "");
  }
}
