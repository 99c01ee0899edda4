package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.report.Origin;
import dev.bellows.bench.internal.runner.Instance;
import dev.bellows.bench.internal.runner.Reporter;
import dev.bellows.bench.internal.solve.SolveRun.Status;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Runs every contender on one graph after another, one at a time, and checks their answers. */
public record SolveBenchmark(
    List<Contender> contenders,
    Duration limit,
    long seed,
    Map<String, Reference> references,
    SolveResults results,
    Reporter reporter,
    BooleanSupplier cancelled) {

  public void measure(Instance instance) throws IOException {
    GraphFile file;
    try {
      file = reporter.read(instance.source());
    } catch (BadInputException e) {
      fail(String.valueOf(e.getMessage()));
      return;
    }
    Optional<Reference> reference = Optional.ofNullable(references.get(instance.name()));
    if (reference.isPresent() && file.scale().isRounded()) {
      reporter.warn(
          instance.name() + " has rounded weights, to which the reference does not apply");
      reference = Optional.empty();
    }
    List<SolveRun> runs = new ArrayList<>();
    for (Contender contender : contenders) {
      SolveRun run = run(contender, instance.name(), file, reference);
      if (cancelled.getAsBoolean()) {
        break;
      }
      runs.add(run);
      publish(file, run, run.row(Origin.here(contender.peer(), seed, contender.threads())));
      contradict(run.contradiction().stream().toList());
    }
    contradict(SolveRun.refutations(runs));
  }

  private SolveRun run(
      Contender contender, String instance, GraphFile file, Optional<Reference> reference)
      throws IOException {
    Status status = Status.NOT_RUN;
    if (contender.takes(file.graph())) {
      try {
        Contender.Finish finish = contender.solve(file, limit, seed, cancelled);
        return new SolveRun(
            instance,
            contender.name(),
            Status.of(finish, contender.limitsWork() ? finish.time() : limit),
            Optional.of(finish.time()),
            finish.answer(),
            reference);
      } catch (IOException e) {
        status = Status.FAILED;
        if (!cancelled.getAsBoolean()) {
          fail(contender.name() + " on " + instance + ": " + e.getMessage());
        }
      }
    }
    return new SolveRun(
        instance, contender.name(), status, Optional.empty(), Optional.empty(), reference);
  }

  private void publish(GraphFile file, SolveRun run, Map<String, Optional<?>> row)
      throws IOException {
    results.add(run, row);

    List<String> parts = new ArrayList<>();
    parts.add(run.status().words() + run.time().map(SolveBenchmark::after).orElse(""));
    run.work()
        .filter(unused -> contenders.stream().anyMatch(Contender::limitsWork))
        .ifPresent(work -> parts.add("work " + work.toPlainString()));
    run.answer().ifPresent(answer -> parts.add("weight " + answer.weight().toPlainString()));
    run.answer()
        .filter(answer -> !answer.optimal())
        .flatMap(Answer::upperBound)
        .ifPresent(bound -> parts.add("upper bound " + bound.toPlainString()));
    run.verdict().ifPresent(verdict -> parts.add(SolveRun.lowerCase(verdict)));
    reporter.row(
        file,
        row,
        "%s (%s): %s".formatted(run.instance(), run.contender(), String.join(", ", parts)));
  }

  private static String after(Duration time) {
    return String.format(Locale.ROOT, " after %.2f s", Display.seconds(time));
  }

  private void contradict(List<String> messages) throws IOException {
    for (String message : messages) {
      reporter.note("contradiction: " + message);
      results.addContradiction(message);
    }
  }

  private void fail(String message) throws IOException {
    reporter.warn(message);
    results.addFailure(message);
  }
}
