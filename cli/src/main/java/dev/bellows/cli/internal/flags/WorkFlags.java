package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How much work a run may do, and which engines do it. */
public final class WorkFlags {
  @Option(
      names = "--work-limit",
      paramLabel = "W",
      split = ",",
      hideParamSyntax = true,
      converter = Units.class,
      description =
          "Counted work, in units of about a second of one core. Without --time-limit, time is then not limited, and the run repeats.")
  private @Nullable List<Double> limits;

  @Option(
      names = "--engines",
      paramLabel = "LIST",
      completionCandidates = Names.class,
      description =
          "The engines of a built-in solver, with commas; -NAME leaves one out: ${COMPLETION-CANDIDATES}.")
  private @Nullable List<String> engines;

  public boolean limitsWork() {
    return limits != null;
  }

  public boolean choosesEngines() {
    return engines != null;
  }

  /** Returns the work limits, or else a single one that is empty. */
  public List<Optional<Double>> limits() {
    return Lists.orElse(
        limits == null ? null : limits.stream().map(Optional::of).toList(),
        Optional.empty(),
        "--work-limit");
  }

  public Optional<Double> limit() {
    return Lists.single(limits(), "--work-limit");
  }

  /** Returns the engines for these solvers, none for their own, or refuses the flag. */
  public List<String> engines(List<String> solvers) {
    if (engines == null) {
      return List.of();
    }
    if (solvers.isEmpty() || !Solvers.names().containsAll(solvers)) {
      throw new UsageException(
          "--engines is for the built-in solvers: " + String.join(", ", Solvers.names()));
    }
    // Split here, since picocli would drop an empty name without a word.
    List<String> names = List.of(String.join(",", engines).split(",", -1));
    var unused = UsageException.ifRefused(() -> SolverOptions.defaults().withEngines(names));
    return names;
  }

  static final class Units implements ITypeConverter<Double> {
    private static final Pattern NUMBER = Pattern.compile("\\d+\\.?\\d*|\\.\\d+");

    @Override
    public Double convert(String text) {
      if (!NUMBER.matcher(text).matches() || Double.isInfinite(Double.parseDouble(text))) {
        throw new TypeConversionException(
            "'" + text + "' is not an amount of work; write a number of units, as in 10 or 0.5");
      }
      return Double.valueOf(text);
    }
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Solvers.engineNames().iterator();
    }
  }
}
