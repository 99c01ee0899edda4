package dev.bellows.cli.internal.bench;

import dev.bellows.cli.internal.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Describes another kernelizer to run beside Bellows. */
final class PeerFlags {
  private static final Pattern WORD_PART = Pattern.compile("'([^']*)'|\"([^\"]*)\"|([^\\s'\"]+)");

  @Option(
      names = "--peer",
      paramLabel = "COMMAND",
      required = true,
      description =
          "The peer's arguments, with {graph}, {kernel}, {seed}, {time} and {threads}. Spaces part"
              + " them, quotes group; no shell is run.")
  private String command;

  @Option(names = "--peer-name", paramLabel = "NAME", description = "Its name in the results.")
  private String name = "peer";

  @Option(
      names = "--peer-kernel",
      paramLabel = "PATH",
      description = "The METIS file it writes, if it adds to {kernel}, as in {kernel}.graph.")
  private String kernel = "{kernel}";

  @Option(
      names = "--peer-omits-empty-kernel",
      description = "Take success without a kernel file for an empty kernel.")
  private boolean omitsEmptyKernel;

  @Option(
      names = "--peer-seconds",
      paramLabel = "REGEX",
      description = "Group 1 of its last match in the output is the time (default: wall time).")
  private @Nullable String seconds;

  Peer peer() {
    if (!kernel.startsWith("{kernel}")) {
      throw new UsageException("--peer-kernel must start with {kernel}");
    }
    Pattern pattern =
        seconds == null
            ? null
            : UsageException.ifRefused(() -> Pattern.compile(seconds, Pattern.MULTILINE));
    if (pattern != null && pattern.matcher("").groupCount() == 0) {
      throw new UsageException("--peer-seconds needs a group in parentheses around the number");
    }
    return new Peer(name, new Template(words(command)), kernel, omitsEmptyKernel, pattern);
  }

  static List<String> words(String line) {
    if (!WORD_PART.matcher(line).replaceAll("").isBlank()) {
      throw new UsageException("--peer has a quote that is not closed");
    }
    List<String> words = new ArrayList<>();
    int previousEnd = -1;
    for (Matcher part = WORD_PART.matcher(line); part.find(); previousEnd = part.end()) {
      String text =
          part.group(3) != null ? part.group() : line.substring(part.start() + 1, part.end() - 1);
      words.add(part.start() == previousEnd ? words.remove(words.size() - 1) + text : text);
    }
    return words;
  }
}
