package dev.bellows.cli.internal.cluster;

import dev.bellows.cli.internal.console.Durations;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.GoalFlags;
import dev.bellows.cli.internal.flags.IdleFlags;
import dev.bellows.cli.internal.flags.InitialSolutionFlags;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.QuestionFlags;
import dev.bellows.cli.internal.flags.ReducerFlags;
import dev.bellows.cli.internal.flags.RestrictionFlags;
import dev.bellows.cli.internal.flags.SetKind;
import dev.bellows.cli.internal.flags.SolverFlags;
import dev.bellows.cli.internal.flags.TuningFlags;
import dev.bellows.cli.internal.flags.WorkFlags;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.ingest.internal.Intake;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The flags that become the settings of a job. */
public final class JobFlags {

  private static final long MAX_CYCLES = (1L << 52) - 1;

  @Spec private CommandSpec spec;
  @Mixin private InputFlags input;
  @Mixin private SolverFlags solverFlags;

  @Option(
      names = "--external-only",
      description = "Run no solver, and wait for answers from outside consumers of the topics.")
  private boolean externalOnly;

  @Option(names = "--kernel-only", description = "Stop at the kernel and its trace.")
  private boolean kernelOnly;

  @Mixin private ReducerFlags flags;
  @Mixin private WorkFlags work;
  @Mixin private GoalFlags goal;

  @Option(
      names = "--snapshot-interval",
      paramLabel = "T",
      description = "Least time between snapshots of the best kernel (default: 0.5, rising to 2).")
  private @Nullable Duration snapshotInterval;

  @Option(
      names = "--spread",
      paramLabel = "N",
      description = "Let up to N bridges that have no other job share the kernel (default: 1).")
  private int spread = 1;

  @Option(
      names = "--certificate",
      description =
          "End with a checked proof of the upper bound, which 'result --certificate' fetches and 'run --out' writes.")
  private boolean certificate;

  @Option(
      names = "--certificate-mb",
      paramLabel = "MB",
      description =
          "Leave out of a certificate what would make it larger (default: ${DEFAULT-VALUE}).")
  private BigDecimal certificateMegabytes = BigDecimal.valueOf(50);

  /** Returns the settings of a single job, or refuses the flags now and not from a worker. */
  public JobSettings settings() {
    if (combinations().compareTo(BigInteger.ONE) > 0) {
      throw new UsageException(
          "--preset, --seed, --solver, --time-limit and --work-limit take one value here; 'submit' and 'run' take lists");
    }
    return matrix().get(0);
  }

  /**
   * Returns the time limit of a single job, which has none under a limit of cycles or work alone.
   */
  public Optional<Duration> timeLimit() {
    return flags.timeLimit(work);
  }

  /** Returns how many settings the lists make. */
  public BigInteger combinations() {
    return Stream.of(
            flags.presets(),
            solverFlags.names(),
            flags.timeLimits(work),
            work.limits(),
            flags.seeds())
        .map(list -> BigInteger.valueOf(list.size()))
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  /**
   * Returns the settings of every combination, or refuses the flags. Only a bridge knows which
   * solvers it has.
   */
  public List<JobSettings> matrix() {
    List<JobSettings> matrix = new ArrayList<>();
    for (String preset : flags.presets()) {
      var unused = flags.tuning().options(preset, 0, flags.threads());
      for (String solver : solverFlags.names()) {
        for (JobSettings limited : limited()) {
          for (long seed : flags.seeds()) {
            matrix.add(
                JobSettings.newBuilder(limited)
                    .setPreset(preset)
                    .setSolver(solver)
                    .setSeed(Long.toString(seed))
                    .build());
          }
        }
      }
    }
    return matrix.stream().distinct().toList();
  }

  /** Returns the common settings under every combination of limits. */
  private List<JobSettings> limited() {
    return flags.timeLimits(work).stream()
        .flatMap(time -> work.limits().stream().map(units -> commonSettings(time, units).build()))
        .toList();
  }

  /** Returns how to read the graphs, or refuses the flags. */
  public ReadOptions reading() {
    // All seeds are compared with each other, so they share the random weights of the first.
    return input.options(flags.seeds().get(0));
  }

  /** Returns all that the flags say, or refuses them. */
  public Intake intake() {
    return intake(reading(), List.of(settings()), null, List.of());
  }

  private Intake intake(
      ReadOptions reading,
      List<JobSettings> matrix,
      @Nullable SolutionFormat startFormat,
      List<String> warnings) {
    return new Intake(
        reading,
        matrix,
        (in, name, graph) ->
            InitialSolutionFlags.independent(
                SolutionFiles.read(in, name, graph, startFormat),
                name,
                graph,
                input.setKind(),
                reading),
        warnings);
  }

  /** Returns the settings for workers in this process, whose cores and solvers are known. */
  public List<JobSettings> localMatrix(ExternalSolvers solvers) {
    solverFlags.names().forEach(name -> UsageException.ifRefused(() -> solvers.named(name)));
    return matrix().stream()
        .map(settings -> JobSettings.newBuilder(settings).setThreads(flags.threads()).build())
        .toList();
  }

  private JobSettings.Builder commonSettings(
      Optional<Duration> timeLimit, Optional<Double> workLimit) {
    AvroSerde.trustSchemas();
    TuningFlags tuning = flags.tuning();
    Duration limit = timeLimit.orElse(JobLimits.NO_TIME_LIMIT);
    JobSettings.Builder settings =
        JobSettings.newBuilder()
            .setTimeLimitMillis(limit.toMillis())
            .setSpread(spread())
            .setEngines(
                work.engines(solveMode() == SolveMode.BRIDGE ? solverFlags.names() : List.of()))
            .setRules(tuning.rules())
            .setParameters(tuning.parameters())
            .setStopOnStall(tuning.stopOnStall())
            .setRuleTiming(flags.stats())
            .setFallback(solverFlags.fallback())
            .setSolveMode(solveMode());
    solverFlags
        .reduceTime()
        .ifPresent(
            time -> settings.setReduceTimeMillis(Math.min(time.toMillis(), limit.toMillis())));
    if (snapshotInterval != null) {
      settings.setSnapshotIntervalMillis(snapshotInterval.toMillis());
    }
    tuning.maxCycles().ifPresent(cycles -> settings.setMaxCycles(Math.min(cycles, MAX_CYCLES)));
    // Otherwise a worker uses its own cores, however many this machine has.
    if (given().hasMatchedOption("--threads")) {
      settings.setThreads(flags.threads());
    }
    workLimit.ifPresent(settings::setWorkLimit);
    if (timeLimit.isEmpty() && workLimit.isEmpty()) {
      settings.setSolveTimeMillis(TimeDivision.of(null, null).solveTime().toMillis());
    }
    if (certificate) {
      settings.setCertificateLimit(certificateLimit());
    }
    return Goals.set(settings, question());
  }

  private long certificateLimit() {
    if (externalOnly || kernelOnly || spread > 1) {
      throw new UsageException(
          "--certificate does not go with --external-only, --kernel-only or --spread, since one bridge must find the whole proof");
    }
    if (!Solvers.names().containsAll(solverFlags.names())) {
      throw new UsageException(
          "--certificate is for the built-in solvers: " + String.join(", ", Solvers.names()));
    }
    double bytes = certificateMegabytes.doubleValue() * 1e6;
    if (bytes <= 0 || bytes > JobLimits.MOST_CERTIFICATE_BYTES) {
      throw new UsageException(
          "--certificate-mb must be positive, and for a job at most "
              + JobLimits.MOST_CERTIFICATE_BYTES / 1_000_000);
    }
    return Math.round(bytes);
  }

  /** Returns what is asked of every graph, or refuses it if no worker could answer. */
  private Question question() {
    Question question = goal.question(SetKind.INDEPENDENT);
    if (kernelOnly && (goal.namesWeight() || question.top().isPresent())) {
      throw new UsageException("--target, --cutoff, --gap and --top do not go with --kernel-only");
    }
    if (question.top().isPresent()
        && (externalOnly || !Solvers.names().containsAll(solverFlags.names()))) {
      throw new UsageException(
          "--top is for the built-in solvers: " + String.join(", ", Solvers.names()));
    }
    return question;
  }

  /** Refuses inclusions and exclusions that these jobs cannot have. */
  public void check(RestrictionFlags restriction, Consumer<String> warnings)
      throws BadInputException {
    restriction.check();
    if (kernelOnly && restriction.includes()) {
      throw new UsageException(
          "--include does not go with --kernel-only, since a trace cannot hold it");
    }
    if (input.setKind() == SetKind.COVER
        && (goal.namesWeight() || !restriction.files().isEmpty())) {
      warnings.accept(QuestionFlags.NOT_ABOUT_THE_COVER);
    }
  }

  /**
   * Returns the intake with some flags replaced by query parameters of the same names, which take
   * lists.
   */
  public Intake intakeWith(Map<String, List<String>> query) {
    if (query.isEmpty()) {
      return intake();
    }
    JobFlags merged = new JobFlags();
    CommandLine parser =
        new CommandLine(merged)
            .registerConverter(Duration.class, Durations::parse)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false);
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (OptionSpec option : parser.getCommandSpec().options()) {
      OptionSpec own = given().matchedOption(option.longestName());
      if (own != null) {
        values.put(
            option.longestName().substring(2),
            own.typeInfo().isBoolean()
                ? List.of(Objects.toString(own.getValue()))
                : own.originalStringValues());
      }
    }
    // Left out, so that a file among the merged flags can only have come from the query.
    values.remove("weights");
    Stream.of("header", "round-weights")
        .filter(flag -> query.containsKey("no-" + flag))
        .forEach(values::remove);
    values.putAll(query);
    SolutionFormat startFormat = startFormat(values.remove("initial-solution-format"));
    // A pipeline finds cliques as the independent sets of the complement.
    List<String> clique = values.remove("clique");
    if (clique != null) {
      values.put("complement", clique);
    }
    List<String> arguments = new ArrayList<>();
    values.forEach(
        (name, list) ->
            list.forEach(
                value -> arguments.add("--" + name + (value.isEmpty() ? "" : "=" + value))));
    try {
      Map<String, String> idle = IdleFlags.in(parser.parseArgs(arguments.toArray(String[]::new)));
      // The service's defaults are not the uploader's to mend.
      idle.keySet().removeIf(flag -> !query.containsKey(flag.substring(2)));
      if (merged.input.namesFile()) {
        throw new IllegalArgumentException(
            "an upload cannot name a file on the server: send the file as the part 'weights' of a form");
      }
      ReadOptions reading = merged.reading();
      if (clique != null && reading.complement() && merged.input.setKind() == SetKind.COVER) {
        throw new IllegalArgumentException("clique does not go with vertex-cover");
      }
      if (merged.combinations().compareTo(BigInteger.valueOf(Intake.MAX_JOBS)) > 0) {
        throw new IllegalArgumentException(
            "the lists make %s settings, more than the limit of %s jobs; nothing was queued"
                .formatted(merged.combinations(), Intake.MAX_JOBS));
      }
      if (merged.input.setKind() == SetKind.COVER && merged.goal.namesWeight()) {
        idle.put("--target", QuestionFlags.NOT_ABOUT_THE_COVER);
      }
      Optional<Path> ownWeights =
          reading.weights().isEmpty() ? reading().weightsFile() : Optional.empty();
      return merged.intake(
          ownWeights.map(reading::withWeights).orElse(reading),
          merged.matrix(),
          startFormat,
          List.copyOf(idle.values()));
    } catch (ParameterException | UsageException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private static @Nullable SolutionFormat startFormat(@Nullable List<String> values) {
    if (values == null) {
      return null;
    }
    return Stream.of(SolutionFormat.values())
        .filter(format -> format.name().equalsIgnoreCase(values.get(values.size() - 1)))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("initial-solution-format is bits or ids"));
  }

  private int spread() {
    if (spread < 1) {
      throw new UsageException("--spread must be at least 1, not " + spread);
    }
    if (spread > 1
        && (externalOnly || kernelOnly || !Solvers.names().containsAll(solverFlags.names()))) {
      throw new UsageException(
          "--spread is for the built-in solvers: " + String.join(", ", Solvers.names()));
    }
    return spread;
  }

  private ParseResult given() {
    return spec.commandLine().getParseResult();
  }

  /** Returns who is to solve the kernel, or refuses flags that contradict each other. */
  private SolveMode solveMode() {
    boolean named = given().hasMatchedOption("--solver");
    if (Stream.of(named, externalOnly, kernelOnly).filter(chosen -> chosen).count() > 1) {
      throw new UsageException("give only one of --solver, --external-only and --kernel-only");
    }
    if (kernelOnly) {
      return SolveMode.KERNEL_ONLY;
    }
    return externalOnly ? SolveMode.EXTERNAL_ONLY : SolveMode.BRIDGE;
  }
}
