package dev.bellows.bench.internal.contender;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.bench.internal.runner.Program;
import dev.bellows.bench.internal.runner.Scratch;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.job.JobLimits;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/**
 * {@code bellows solve} in a JVM like this one, so that its time includes the start, as a peer's
 * does.
 *
 * @param flags those that tell this contender from the others
 * @param workLimit of each run
 * @param timed whether the time limit holds for it
 */
public record OwnSolver(
    String name, int threads, List<String> flags, Optional<Double> workLimit, boolean timed)
    implements Contender {
  /** Naming the class itself would make the packages a cycle. */
  private static final String MAIN_CLASS = "dev.bellows.cli.Bellows";

  /** These concern this process's terminal, or hold a port or a file that cannot be shared. */
  private static final Pattern NOT_INHERITED =
      Pattern.compile(
          "-Dbellows\\.terminal=|-agentlib:jdwp|-Xrunjdwp|-Dcom\\.sun\\.management\\."
              + "|-XX:ArchiveClassesAtExit=");

  private static final Pattern JSON_LINE = Pattern.compile("(?m)^(\\{.*})$");

  public OwnSolver(String name, int threads, List<String> flags) {
    this(name, threads, flags, Optional.empty(), true);
  }

  @Override
  public boolean limitsWork() {
    return workLimit.isPresent();
  }

  @Override
  public boolean peer() {
    return false;
  }

  @Override
  public boolean takes(Graph graph) {
    return true;
  }

  @Override
  public Finish solve(GraphFile file, Duration limit, long seed, BooleanSupplier cancelled)
      throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Path solution = scratch.resolve("solution");
      Path input =
          scratch.resolve(file.graph().cliques().count() == 0 ? "input.graph" : "input.csv");
      // Rows stay rows, even where this process has expanded them.
      GraphFiles.write(file.graph().unexpanded(), input);
      List<String> command = java(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(
          List.of(
              "solve",
              input.toString(),
              "--json",
              "--output=" + solution,
              "--solution-format=bits",
              "--seed=" + seed));
      if (timed) {
        command.add("--time-limit=" + Display.plainSeconds(limit));
      }
      workLimit.ifPresent(work -> command.add("--work-limit=" + JobLimits.workText(work)));
      command.addAll(flags);
      // Bellows promises an answer, so it has failed if it must be killed.
      Duration patience = limit.multipliedBy(2).plus(GRACE.multipliedBy(2));
      Program.Result result =
          Program.run(command, timed ? Optional.of(patience) : Optional.empty(), cancelled);
      String json =
          result
              .lastMatch(JSON_LINE)
              .orElseThrow(() -> new IOException("it printed no result: " + result.lastLine()));
      return new Finish(result.wallTime(), false, Optional.of(answer(json, solution, file)));
    }
  }

  /** Returns the start of a command that runs Bellows under these JVM options. */
  static List<String> java(List<String> options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    options.stream()
        .filter(option -> !NOT_INHERITED.matcher(option).lookingAt())
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), MAIN_CLASS));
    return command;
  }

  static Answer answer(String json, Path solution, GraphFile file) throws IOException {
    JsonNode result = new ObjectMapper().readTree(json);
    long weight = SetFormat.BITS.weigh(solution, file.graph());
    long bound = result.path("upper_bound").longValue();
    if (result.path("weight").longValue() != weight
        || bound < weight
        || result.path("optimal").booleanValue() != (bound == weight)) {
      throw new IOException("its set weighs " + weight + ", but it says " + json);
    }
    Optional<String> provedBy = Optional.ofNullable(result.path("proved_by").textValue());
    return Answer.of(file.scale(), weight, true, Optional.of(bound), provedBy)
        .withWork(result.has("work") ? result.get("work").doubleValue() : null);
  }
}
