package dev.bellows.solvers.internal.search;

import dev.bellows.solvers.EngineStatistics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the engines have done. Thread-safe. */
public final class Statistics {
  private record Sums(long nodes, long nanos, long work) {
    Sums plus(Sums other) {
      return new Sums(nodes + other.nodes, nanos + other.nanos, work + other.work);
    }
  }

  private final Map<EngineName, Sums> sums = new EnumMap<>(EngineName.class);

  /** Adds a slice, with its time and its work summed over its threads. */
  public synchronized void add(EngineName engine, long nodes, long nanos, long work) {
    sums.merge(engine, new Sums(nodes, nanos, work), Sums::plus);
  }

  /** Adds those of a solve that has ended. */
  public synchronized void add(Statistics other) {
    other.sums.forEach((engine, more) -> sums.merge(engine, more, Sums::plus));
  }

  public synchronized long nodes(EngineName engine) {
    return sums.getOrDefault(engine, new Sums(0, 0, 0)).nodes();
  }

  public synchronized List<EngineStatistics> engines() {
    List<EngineStatistics> engines = new ArrayList<>();
    sums.forEach(
        (engine, of) ->
            engines.add(
                new EngineStatistics(engine.label(), of.nodes(), Duration.ofNanos(of.nanos()))));
    return engines;
  }

  public synchronized Map<String, Double> workByEngine() {
    Map<String, Double> work = new LinkedHashMap<>();
    sums.forEach((engine, of) -> work.put(engine.label(), of.work() / 1e9));
    return work;
  }
}
