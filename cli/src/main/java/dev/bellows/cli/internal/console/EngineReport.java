package dev.bellows.cli.internal.console;

import dev.bellows.core.internal.io.Display;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.EngineStatistics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Describes the work of a solver's engines. */
public final class EngineReport {
  private EngineReport() {}

  /** Adds the engines that a job's solution records. */
  public static void add(Report report, SolutionRecord solution) {
    List<EngineStatistics> statistics = new ArrayList<>();
    Map<String, Double> work = new HashMap<>();
    for (EngineCount count : solution.getEngines()) {
      statistics.add(
          new EngineStatistics(
              count.getEngine(), count.getNodes(), Duration.ofNanos(count.getMicros() * 1_000)));
      if (count.getWork() != null) {
        work.put(count.getEngine(), count.getWork());
      }
    }
    add(report, statistics, work);
  }

  /** Adds engines whose work is not known, as in a result from before 0.3.0. */
  static void add(Report report, List<EngineStatistics> statistics) {
    add(report, statistics, Map.of());
  }

  /** Adds the list of {@code --stats}, and its table unless no engine ran. */
  public static void add(
      Report report, List<EngineStatistics> statistics, Map<String, Double> work) {
    String workColumn = work.isEmpty() ? "" : " %12s";
    if (!statistics.isEmpty()) {
      report.line("").line("%-34s %16s %8s" + workColumn, "engine", "nodes", "seconds", "work");
    }
    List<Map<String, Object>> engines = new ArrayList<>();
    for (EngineStatistics engine : statistics) {
      Map<String, Object> keys =
          ResultKeys.engine(
              engine.engine(), engine.nodes(), engine.time(), work.get(engine.engine()));
      engines.add(keys);
      report.line(
          "%-34s %16d %8.3f" + workColumn,
          engine.engine(),
          engine.nodes(),
          Display.seconds(engine.time()),
          keys.getOrDefault("work", "-"));
    }
    report.putAll(new ResultKeys().engines(engines));
  }
}
