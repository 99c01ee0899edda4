package dev.bellows.solvers.internal.external;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines by which a program claims a proof. Only the claims of a trusted program are read.
 *
 * @param optimalIf says that the set is optimal; its group, if it has one, is the optimum
 * @param optimalUnless takes that back
 * @param bound has an upper bound as its group
 */
record Claims(
    @Nullable Pattern optimalIf, @Nullable Pattern optimalUnless, @Nullable Pattern bound) {
  static final Claims NONE = new Claims(null, null, null);

  /** Returns the bound that is claimed along with a set of this weight, or the largest long. */
  long upperBound(Workspace files, long weight) throws IOException {
    MatchResult optimal = lastMatch(optimalIf, files);
    if (optimal != null && lastMatch(optimalUnless, files) == null) {
      return optimal.groupCount() == 0 ? weight : number(optimal);
    }
    MatchResult bounded = lastMatch(bound, files);
    return bounded == null ? Long.MAX_VALUE : number(bounded);
  }

  private static long number(MatchResult match) {
    try {
      return Long.parseLong(match.group(1));
    } catch (NumberFormatException provesNothing) {
      return Long.MAX_VALUE;
    }
  }

  private static @Nullable MatchResult lastMatch(@Nullable Pattern pattern, Workspace files)
      throws IOException {
    MatchResult last = null;
    for (Path file : List.of(files.out(), files.err())) {
      if (pattern != null && Workspace.hasContent(file)) {
        try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
          for (String line; (line = lines.readLine()) != null; ) {
            Matcher match = pattern.matcher(line);
            last = match.find() ? match.toMatchResult() : last;
          }
        }
      }
    }
    return last;
  }
}
