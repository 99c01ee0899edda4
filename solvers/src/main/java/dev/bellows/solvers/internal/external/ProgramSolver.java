package dev.bellows.solvers.internal.external;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.internal.external.Supervisor.End;
import dev.bellows.solvers.internal.search.Gate;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Hands a graph to another program, and believes nothing of its answer that it can check. */
record ProgramSolver(
    String name, CommandTemplate command, SolutionFormat format, Claims claims, Limits limits)
    implements Solver {
  /** A program is told to end this fraction of its time early, to have time to write its set. */
  private static final int MARGIN_DIVISOR = 10;

  /** However little time is left, a program gets a chance to start. */
  private static final Duration LEAST_TIME = Duration.ofSeconds(1);

  private static final int SOLUTION_BYTES_PER_VERTEX = 16;

  /** Writing them takes some seconds, which no limit can cut short. */
  private static final long MOST_EDGES_OF_ROWS = 50_000_000;

  /**
   * What a program can take, and what it may do.
   *
   * @param outputBytes what it may print and write, beyond the room for a solution
   * @param overtime how long it may run past the time limit
   */
  record Limits(long weight, long totalWeight, long outputBytes, Duration overtime) {}

  @Override
  public Solution solve(
      Graph graph,
      SolverOptions options,
      Consumer<Solution> onImprovement,
      BooleanSupplier cancelled) {
    Solution solution;
    try {
      solution =
          graph.vertexCount() == 0
              ? Gate.solution(graph, new BitSet(), 0, name)
              : consult(graph, options, cancelled);
    } catch (IOException e) {
      throw failure(name + " " + e.getMessage(), e);
    } catch (Gate.FalseBound e) {
      throw blame(e);
    }
    onImprovement.accept(solution);
    return solution;
  }

  /** The lifted or the initial set may yet disprove a claim, so none is reported before. */
  @Override
  public SolverResult solveAndLift(
      Kernel kernel, SolverOptions options, SolverListener listener, BooleanSupplier cancelled) {
    SolverResult result;
    try {
      result = Solver.super.solveAndLift(kernel, options, (weight, bound) -> {}, cancelled);
    } catch (Gate.FalseBound e) {
      throw blame(e);
    }
    listener.onProgress(result.solution().weight(), result.solution().upperBound());
    return result;
  }

  /** A program's false claim is its failure. One of Bellows stays an internal error. */
  private RuntimeException blame(Gate.FalseBound e) {
    return e.prover.equals(name) ? failure(String.valueOf(e.getMessage()), e) : e;
  }

  private static UncheckedIOException failure(String what, Exception cause) {
    String message = "solver " + what;
    return new UncheckedIOException(message, new IOException(message, cause));
  }

  private Solution consult(Graph graph, SolverOptions options, BooleanSupplier cancelled)
      throws IOException {
    long started = System.nanoTime();
    requireWeightsFit(graph);
    requireFewEdges(graph);
    if (cancelled.getAsBoolean()) {
      throw new IOException("was not started, because the job was told to stop");
    }
    Solution baseline = Baseline.of(graph, options.timeLimit(), cancelled);
    try (Workspace files = Workspace.create()) {
      GraphFiles.writeMetis(graph, files.graph());
      Duration left = options.timeLimit().minusNanos(System.nanoTime() - started);
      Duration time = Collections.max(List.of(left, LEAST_TIME));
      long maxBytes = limits.outputBytes() + (long) SOLUTION_BYTES_PER_VERTEX * graph.vertexCount();
      End end =
          new Supervisor(files, maxBytes)
              .run(process(files, time, options), time.plus(limits.overtime()), cancelled);

      BitSet written = readSet(graph, files, end);
      long claimed =
          end == End.FINISHED ? claims.upperBound(files, graph.weightOf(written)) : Long.MAX_VALUE;
      Solution found =
          Gate.solution(
              graph, graph.makeMaximal(written), Math.min(claimed, baseline.upperBound()), name);
      Gate.requireBound(baseline.weight(), claimed, name);
      return found;
    }
  }

  private static void requireFewEdges(Graph graph) throws IOException {
    try {
      var unused = Edges.count(graph, MOST_EDGES_OF_ROWS);
    } catch (BadInputException e) {
      throw new IOException("was not started: " + e.getMessage(), e);
    }
  }

  private void requireWeightsFit(Graph graph) throws IOException {
    var weights =
        IntStream.range(0, graph.vertexCount())
            .mapToLong(v -> Math.abs(graph.weight(v)))
            .summaryStatistics();
    if (weights.getSum() > limits.totalWeight()) {
      throw new IOException(
          "was not started: the weights sum to %s, above its limit of %s"
              .formatted(weights.getSum(), limits.totalWeight()));
    }
    if (weights.getMax() > limits.weight()) {
      throw new IOException(
          "was not started: a vertex weighs %s, above its limit of %s"
              .formatted(weights.getMax(), limits.weight()));
    }
  }

  private ProcessBuilder process(Workspace files, Duration time, SolverOptions options) {
    Duration told = time.minus(time.dividedBy(MARGIN_DIVISOR));
    ProcessBuilder process =
        new ProcessBuilder(command.fill(files, told, options.seed(), options.threads()))
            .directory(files.folder().toFile())
            .redirectOutput(files.out().toFile())
            .redirectError(files.err().toFile());
    return command.mentions("graph") ? process : process.redirectInput(files.graph().toFile());
  }

  private BitSet readSet(Graph graph, Workspace files, End end) throws IOException {
    Path file = command.mentions("solution") ? files.solution() : files.out();
    if (!Workspace.hasContent(file)) {
      throw new IOException(
          switch (end) {
                case FINISHED -> "wrote no solution";
                case TIMED_OUT -> "had no solution at its time limit, and was stopped";
                case CANCELLED -> "had no solution when the job was told to stop";
              }
              + files.lastWords());
    }
    BitSet set;
    try {
      set = SolutionFiles.read(file, GraphFile.of(graph), format);
    } catch (BadInputException e) {
      throw new IOException(
          "wrote an unreadable solution: "
              + String.valueOf(e.getMessage()).replace(files.folder() + File.separator, ""),
          e);
    }
    if (set.isEmpty()
        && IntStream.range(0, graph.vertexCount()).anyMatch(v -> graph.weight(v) > 0)) {
      throw new IOException("returned the empty set" + files.lastWords());
    }
    Optional<Graph.Edge> conflict = graph.conflict(set);
    if (conflict.isPresent()) {
      throw new IOException(
          "returned a dependent set: vertices %s and %s are adjacent"
              .formatted(conflict.get().u() + 1, conflict.get().v() + 1));
    }
    return set;
  }
}
