package dev.bellows.bench.internal.solve;

import static dev.bellows.bench.internal.report.Document.NONE;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.Entrant;
import dev.bellows.bench.internal.report.Document;
import dev.bellows.bench.internal.solve.SolveRun.Status;
import dev.bellows.core.internal.io.Display;
import dev.bellows.schemas.KernelSize;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The results of solving, for people: a summary, and the contenders side by side. */
final class SolveTables {
  private final Document page;
  private final Standings standings;

  private SolveTables(Document page, Standings standings) {
    this.page = page;
    this.standings = standings;
  }

  static void addTo(
      Document page, Standings standings, List<String> contradictions, List<String> failures) {
    SolveTables tables = new SolveTables(page, standings);
    page.list("Contradictions", contradictions);
    if (!standings.hasKernels()
        || standings.runs().stream().anyMatch(run -> run.answer().isPresent())) {
      tables.summary();
      tables.timeRatios();
      tables.sideBySide("Seconds to the proof", run -> proof(run) + remark(run), Standings::best);
      standings
          .byWork()
          .ifPresent(
              counting ->
                  new SolveTables(page, counting)
                      .sideBySide(
                          "Work to the proof", run -> work(run) + remark(run), Standings::best));
      tables.sideBySide(
          "Weights, and gaps to the upper bound",
          run -> weight(run) + remark(run),
          Standings::best);
    }
    if (standings.hasKernels()) {
      tables.sizes("Kernel vertices", SolveRun::kernelVertices);
      page.paragraph(
          "Those are the reducer's final kernels. The best kernel of a job is the smallest that it has published, also while solving.");
      tables.sizes("Best kernel vertices", run -> run.bestKernel().map(KernelSize::getVertices));
      tables.sizes(
          "Best kernel edges",
          run -> run.bestKernel().map(KernelSize::getEdges).filter(edges -> edges >= 0));
    }
    page.list("Missing results", failures);
  }

  private void summary() {
    page.heading("Summary");
    page.header("contender", List.of("graphs run", "proved", "best weight reached", "mean gap"));
    for (Entrant contender : standings.contenders()) {
      summaryRow(contender.name(), List.of(contender), standings.meanGap(contender));
    }
    if (standings.peers().size() > 1) {
      summaryRow(Standings.PEERS_TOGETHER, standings.peers(), OptionalDouble.empty());
    }
  }

  private void summaryRow(String name, List<Entrant> team, OptionalDouble gap) {
    long graphs =
        team.stream()
            .flatMap(contender -> standings.runsOf(contender).stream())
            .filter(run -> run.status() != Status.NOT_RUN)
            .map(SolveRun::instance)
            .distinct()
            .count();
    page.row(
        name,
        List.of(
            Long.toString(graphs),
            Integer.toString(standings.proofs(team).size()),
            Long.toString(standings.bestReached(team)),
            gap.isPresent() ? percent(gap.getAsDouble()) : NONE));
  }

  private void timeRatios() {
    if (standings.peers().isEmpty()) {
      return;
    }
    page.heading("Time over the fastest peer's");
    page.paragraph(
        "On the graphs whose fastest proof by a peer takes %s s or more. One that Bellows does not prove counts with the time that it had."
            .formatted(Standings.MIN_PEER_SECONDS));
    page.header("contender", List.of("graphs", "not proved", "geometric mean"));
    for (Entrant contender : standings.contenders()) {
      if (!contender.peer()) {
        page.row(
            contender.name(),
            standings.timeRatio(contender).map(SolveTables::cells).orElse(List.of("0", "0", NONE)));
      }
    }
  }

  private static List<String> cells(Standings.TimeRatio ratio) {
    String mean = String.format(Locale.ROOT, "%.3f", ratio.geometricMean());
    return List.of(
        Integer.toString(ratio.graphs()),
        Integer.toString(ratio.unproved()),
        ratio.unproved() == 0 ? mean : "at least " + mean);
  }

  private void sizes(String title, Function<SolveRun, Optional<? extends Number>> size) {
    sideBySide(
        title,
        run -> size.apply(run).map(String::valueOf).orElse(run.status().words()),
        runs ->
            runs.stream()
                .flatMap(run -> size.apply(run).stream())
                .map(number -> BigDecimal.valueOf(number.longValue()))
                .min(BigDecimal::compareTo));
  }

  private void sideBySide(
      String title,
      Function<SolveRun, String> cell,
      Function<List<SolveRun>, Optional<BigDecimal>> best) {
    page.heading(title);
    List<String> columns = new ArrayList<>(List.of("best"));
    standings.contenders().forEach(contender -> columns.add(contender.name()));
    page.header("graph", columns);
    standings
        .byGraph()
        .forEach(
            (graph, runs) -> {
              List<String> cells = new ArrayList<>();
              cells.add(best.apply(runs).map(BigDecimal::toPlainString).orElse(NONE));
              Map<String, String> byContender = new HashMap<>();
              runs.forEach(run -> byContender.put(run.contender(), cell.apply(run)));
              standings
                  .contenders()
                  .forEach(
                      contender -> cells.add(byContender.getOrDefault(contender.name(), NONE)));
              page.row(graph, cells);
            });
  }

  private static String proof(SolveRun run) {
    return switch (run.status()) {
      case PROVED -> seconds(run);
      case LATE -> "late (" + seconds(run) + ")";
      case OPEN, STOPPED -> "no";
      case FAILED, NOT_RUN, CANCELLED, PENDING -> run.status().words();
    };
  }

  private static String work(SolveRun run) {
    return switch (run.status()) {
      case PROVED -> run.work().map(BigDecimal::toPlainString).orElse(NONE);
      case LATE -> "late" + inParentheses(run.work());
      default -> proof(run) + inParentheses(run.work());
    };
  }

  private static String inParentheses(Optional<BigDecimal> work) {
    return work.map(spent -> " (" + spent.toPlainString() + ")").orElse("");
  }

  private static String seconds(SolveRun run) {
    return String.format(Locale.ROOT, "%.2f", Display.seconds(run.time().orElseThrow()));
  }

  private static String weight(SolveRun run) {
    if (run.answer().isEmpty()) {
      return run.status().words();
    }
    Answer answer = run.answer().get();
    return answer.weight().toPlainString()
        + answer.gap().map(gap -> " (" + percent(gap.doubleValue()) + ")").orElse("")
        + (run.is(Verdict.MISSING) ? " missing" : "");
  }

  private static String remark(SolveRun run) {
    return run.verdict()
        .filter(verdict -> verdict == Verdict.BEATING || verdict == Verdict.CONTRADICTING)
        .map(verdict -> " **" + SolveRun.lowerCase(verdict) + "**")
        .orElse("");
  }

  private static String percent(double share) {
    // Only a closed gap may show as 0.
    if (share == 0) {
      return "0%";
    }
    return String.format(Locale.ROOT, Math.abs(share) < 1e-4 ? "%.1g%%" : "%.2f%%", 100 * share);
  }
}
