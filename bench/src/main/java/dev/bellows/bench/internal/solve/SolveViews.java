package dev.bellows.bench.internal.solve;

import dev.bellows.bench.internal.report.Document;
import dev.bellows.bench.internal.report.ResultsFolder;
import dev.bellows.core.internal.io.Display;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The tables and plots of a benchmark of solving, or of a batch. */
final class SolveViews {
  private static final String CACTUS = "cactus.svg";
  private static final String TIME_PROFILE = "profile-time.svg";
  private static final String WORK_PROFILE = "profile-work.svg";
  private static final String WEIGHT_PROFILE = "profile-weight.svg";
  private static final String KERNEL_PROFILE = "profile-kernel.svg";

  /** All that a report may write. */
  static final List<String> FILES =
      List.of(
          ResultsFolder.RUNS,
          ResultsFolder.TABLES,
          ResultsFolder.LATEX,
          CACTUS,
          TIME_PROFILE,
          WORK_PROFILE,
          WEIGHT_PROFILE,
          KERNEL_PROFILE);

  /** The pipeline counts whole milliseconds. */
  private static final double LEAST_SECONDS = 0.001;

  /** Less work is no time that a user could notice, and 0 has no ratio. */
  private static final double LEAST_WORK = 0.001;

  private SolveViews() {}

  /** Completes {@code page}, and returns it and the plots by the names of their files. */
  static Map<String, String> render(
      Document page, Standings standings, List<String> contradictions, List<String> failures) {
    SolveTables.addTo(page, standings, contradictions, failures);
    Map<String, String> files = new TreeMap<>(page.files());
    files.put(CACTUS, CactusPlot.render(standings));
    files.put(
        TIME_PROFILE,
        PerformanceProfile.render(
            "Time to the proof",
            standings,
            run -> run.proofTime().map(time -> Math.max(Display.seconds(time), LEAST_SECONDS))));
    files.put(
        WEIGHT_PROFILE,
        PerformanceProfile.render(
            "Weight",
            standings,
            run ->
                run.answer()
                    .filter(answer -> !run.is(Verdict.CONTRADICTING))
                    .map(
                        answer ->
                            answer.weight().signum() == 0 ? 1 : 1 / answer.weight().doubleValue())
                    .filter(cost -> cost > 0 && Double.isFinite(cost))));
    standings
        .byWork()
        .ifPresent(
            counting ->
                files.put(
                    WORK_PROFILE,
                    PerformanceProfile.render(
                        "Work to the proof",
                        counting,
                        run ->
                            run.proofWork()
                                .map(work -> Math.max(work.doubleValue(), LEAST_WORK)))));
    if (standings.hasKernels()) {
      files.put(
          KERNEL_PROFILE,
          PerformanceProfile.render(
              "Best kernel vertices, plus one",
              standings,
              run -> run.bestKernel().map(kernel -> kernel.getVertices() + 1.0)));
    }
    return files;
  }
}
