package dev.bellows.cli.internal.bench;

import dev.bellows.bench.internal.contender.AnswerReader;
import dev.bellows.bench.internal.contender.PeerFormat;
import dev.bellows.bench.internal.contender.PeerSolver;
import dev.bellows.bench.internal.contender.SetFormat;
import dev.bellows.bench.internal.reduce.PeerKernelizer;
import dev.bellows.bench.internal.runner.Setting;
import dev.bellows.bench.internal.runner.Template;
import dev.bellows.cli.internal.console.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Describes another kernelizer or solver to run beside Bellows. */
final class PeerFlags {
  private static final Pattern WORD_PART = Pattern.compile("'([^']*)'|\"([^\"]*)\"|([^\\s'\"]+)");
  private static final Set<String> SOLVER_PLACEHOLDERS =
      Set.of("graph", "solution", "seed", "time", "threads");

  @Option(
      names = "--peer",
      paramLabel = "COMMAND",
      required = true,
      description =
          "The peer's arguments, with {graph}, {kernel} or {solution}, {seed}, {time} and {threads}."
              + " Spaces part them, quotes group; no shell is run. With --solve, each --peer starts"
              + " another peer.")
  private String command;

  @Option(names = "--peer-name", paramLabel = "NAME", description = "Its name in the results.")
  private String name = "peer";

  @Option(
      names = "--peer-kernel",
      paramLabel = "PATH",
      description = "The METIS file it writes, if it adds to {kernel}, as in {kernel}.graph.")
  private @Nullable String kernel;

  @Option(
      names = "--peer-omits-empty-kernel",
      description = "Take success without a kernel file for an empty kernel.")
  private boolean omitsEmptyKernel;

  @Option(
      names = "--peer-seconds",
      paramLabel = "REGEX",
      description = "Group 1 of its last match in the output is the time (default: wall time).")
  private @Nullable String seconds;

  @Option(
      names = "--peer-format",
      paramLabel = "FORMAT",
      description = "With --solve: {graph} is metis (default), dimacs or pace.")
  private @Nullable PeerFormat format;

  @Option(
      names = "--peer-unit-weights",
      description = "With --solve: run it only where all weights are 1, as pace implies.")
  private boolean unitWeights;

  @Option(
      names = "--peer-max-vertices",
      paramLabel = "N",
      description = "With --solve: run it only on graphs of at most N vertices.")
  private @Nullable Integer maxVertices;

  @Option(
      names = "--peer-solution",
      paramLabel = "FORMAT",
      description = "With --solve: {solution} holds ids (default), bits or a cover.")
  private @Nullable SetFormat solution;

  @Option(
      names = "--peer-weight",
      paramLabel = "REGEX",
      description = "With --solve: group 1 of its last match in the output is the weight.")
  private @Nullable String weight;

  @Option(
      names = "--peer-bound",
      paramLabel = "REGEX",
      description = "With --solve: the same for an upper bound.")
  private @Nullable String bound;

  @Option(
      names = "--peer-proof",
      paramLabel = "REGEX",
      description = "With --solve: a match in the output claims a proof.")
  private @Nullable String proof;

  @Option(names = "--peer-exact", description = "With --solve: exit code 0 claims a proof.")
  private boolean exact;

  /** Returns the peer as a kernelizer, or refuses the flags. */
  PeerKernelizer peer() {
    if (unitWeights
        || exact
        || Stream.of(format, maxVertices, solution, weight, bound, proof)
            .anyMatch(Objects::nonNull)) {
      throw new UsageException("the peer '" + name + "' has flags that need --solve");
    }
    String path = kernel == null ? "{kernel}" : kernel;
    if (!path.startsWith("{kernel}")) {
      throw new UsageException("--peer-kernel must start with {kernel}");
    }
    Template arguments = new Template(words(command));
    return UsageException.ifRefused(
        () ->
            new PeerKernelizer(
                name, arguments, path, omitsEmptyKernel, number("--peer-seconds", seconds)));
  }

  /** Returns the peer as a solver, once for each thread count if it is told one. */
  List<PeerSolver> solvers(List<Integer> threads) {
    if (kernel != null || omitsEmptyKernel || seconds != null) {
      throw new UsageException(
          "--peer-kernel, --peer-omits-empty-kernel and --peer-seconds do not go with --solve");
    }
    Template arguments = new Template(words(command));
    if (!arguments.has("graph") || !SOLVER_PLACEHOLDERS.containsAll(arguments.placeholders())) {
      throw new UsageException(
          "with --solve, --peer needs {graph}, and may have only {solution}, {seed}, {time} and"
              + " {threads} else");
    }
    if (maxVertices != null && maxVertices < 1) {
      throw new UsageException("--peer-max-vertices must be positive, not " + maxVertices);
    }
    AnswerReader reader = answerReader(arguments.has("solution"));
    return (arguments.has("threads") ? threads : List.of(0))
        .stream()
            .map(
                count ->
                    new PeerSolver(
                        Setting.withThreads(name, count),
                        arguments,
                        count,
                        format == null ? PeerFormat.METIS : format,
                        unitWeights || format == PeerFormat.PACE,
                        maxVertices == null ? Integer.MAX_VALUE : maxVertices,
                        reader))
            .toList();
  }

  private AnswerReader answerReader(boolean writesSet) {
    if (!writesSet && solution != null) {
      throw new UsageException("--peer-solution needs {solution} in --peer");
    }
    if (!writesSet && weight == null) {
      throw new UsageException("the peer '" + name + "' needs {solution} or --peer-weight");
    }
    if (exact && proof != null) {
      throw new UsageException("give only one of --peer-exact and --peer-proof");
    }
    SetFormat written = solution == null ? SetFormat.IDS : solution;
    // The empty pattern is found in any output.
    String claim = exact ? "" : proof;
    return new AnswerReader(
        writesSet ? written : null,
        number("--peer-weight", weight),
        number("--peer-bound", bound),
        claim == null ? null : pattern(claim));
  }

  private static @Nullable Pattern number(String flag, @Nullable String regex) {
    Pattern pattern = regex == null ? null : pattern(regex);
    if (pattern != null && pattern.matcher("").groupCount() == 0) {
      throw new UsageException(flag + " needs a group in parentheses around the number");
    }
    return pattern;
  }

  private static Pattern pattern(String regex) {
    return UsageException.ifRefused(() -> Pattern.compile(regex, Pattern.MULTILINE));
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
