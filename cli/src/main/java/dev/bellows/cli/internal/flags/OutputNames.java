package dev.bellows.cli.internal.flags;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Gives each input a name that no other has, for its solution file and for the screen. */
public final class OutputNames {

  /** Even in three bytes each, these fit the 255 bytes of a file's name. */
  private static final int MAX_CHARS = 76;

  private OutputNames() {}

  /** Returns the names in the order of {@code files}. */
  public static List<String> of(List<String> files) {
    List<String> stems = files.stream().map(OutputNames::stem).toList();
    // A numbered name must not take the own name of a later input.
    Set<String> reserved = stems.stream().map(OutputNames::folded).collect(Collectors.toSet());
    Set<String> used = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (String stem : stems) {
      String name = stem;
      for (int copy = 2;
          (copy > 2 && reserved.contains(folded(name))) || !used.add(folded(name));
          copy++) {
        name = stem + "-" + copy;
      }
      names.add(name);
    }
    return names;
  }

  /**
   * Returns a user's text as a name that every file system takes, and that leads to no other
   * folder.
   */
  public static String harmless(String text) {
    String name = text.replaceAll("[^\\p{L}\\p{N}._-]+", "_").replaceFirst("^[.-]|^$", "_");
    return name.length() > MAX_CHARS
        ? name.substring(0, MAX_CHARS / 2) + "_" + name.substring(name.length() - MAX_CHARS / 2)
        : name;
  }

  private static String stem(String file) {
    return file.replaceFirst("(?i)(?<=.)\\.(gz|bz2|xz)$", "")
        .replaceFirst("(?<=.)\\.[A-Za-z][A-Za-z0-9]*$", "");
  }

  /** Some file systems do not tell upper from lower case. */
  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
