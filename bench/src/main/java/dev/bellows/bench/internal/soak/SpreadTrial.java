package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.bench.internal.generate.SimpleModels;
import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.ShareRecord;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Proves the same kernels on one bridge and on two, each of one thread, and replays the times of
 * their parts on more.
 */
final class SpreadTrial implements Trial {
  private static final double TARGET_SPEED_UP = 1.6;
  private static final List<Integer> SIMULATED = List.of(16, 64);

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException {
    checker.fleet().hire("reducer", "bridge", "bridge");
    Map<String, Graph> graphs = new LinkedHashMap<>();
    graphs.put("components", sideBySide(16, 238, 0.15, seed));
    graphs.put("dense", sideBySide(1, 305, 0.15, seed));
    // Both bridges get their code compiled, as those of a fleet have.
    checker.awaitSolution(checker.submit(sideBySide(8, 225, 0.15, seed + 100), settings(2)));
    boolean met = true;
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, Graph> graph : graphs.entrySet()) {
      SolutionRecord alone =
          checker.awaitSolutionIdly(checker.submit(graph.getValue(), settings(1)));
      List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
      SolutionRecord shared;
      try (Tail shares = Tail.fromNow(checker.bus(), List.of(Topic.SHARES))) {
        shared = checker.awaitSolutionIdly(checker.submit(graph.getValue(), settings(2)));
        shares.catchUp(records::add);
      }
      if (!alone.getOptimal() || !shared.getOptimal() || alone.getWeight() != shared.getWeight()) {
        throw new IOException(
            "one bridge and two have not proved the same weight of " + graph.getKey());
      }
      double speedUp = (double) alone.getElapsedMillis() / shared.getElapsedMillis();
      met &= speedUp >= TARGET_SPEED_UP;
      figures
          .put(graph.getKey() + "_seconds", Duration.ofMillis(alone.getElapsedMillis()))
          .put(graph.getKey() + "_speed_up", speedUp);
      StringBuilder line =
          new StringBuilder(
              String.format(
                  Locale.US,
                  "%s took %.1f s on one bridge, and %.2f times less on two",
                  graph.getKey(),
                  alone.getElapsedMillis() / 1e3,
                  speedUp));
      Replay replay = replay(checker.bus(), records, shared);
      for (int workers : SIMULATED) {
        double simulated = alone.getElapsedMillis() / 1e3 / replay.seconds(workers);
        figures.put(graph.getKey() + "_simulated_" + workers, simulated);
        line.append(String.format(Locale.US, ", %.1f on %d (simulated)", simulated, workers));
      }
      lines.add(line.toString());
    }
    figures.line("spread: %s", String.join("; ", lines));
    return met;
  }

  private static JobSettings settings(int spread) {
    return JobSettings.newBuilder()
        .setTimeLimitMillis(600_000)
        .setThreads(1)
        .setSpread(spread)
        .build();
  }

  private static Graph sideBySide(int count, int vertices, double density, long seed) {
    Graph.Builder all = Graph.builder();
    for (int i = 0; i < count; i++) {
      Graph graph =
          Model.GNM.draw(
              vertices,
              (long) (density * SimpleModels.pairs(vertices)),
              Model.USUAL_WEIGHTS,
              seed + i);
      for (int v = 0; v < vertices; v++) {
        all.addVertices(graph.weight(v));
        for (int u : graph.neighbors(v)) {
          if (u < v) {
            all.addEdge(i * vertices + u, i * vertices + v);
          }
        }
      }
    }
    return all.build();
  }

  /**
   * The seconds before any part could start, and those of each part in the order in which they
   * ended.
   */
  record Replay(double serial, List<Double> parts) {
    /** Gives each part to the first worker that is free, and splits none further. */
    double seconds(int workers) {
      PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(workers, serial));
      parts.forEach(part -> free.add(free.remove() + part));
      return Collections.max(free);
    }
  }

  /** The parts are the components, or the subproblems if there is only one. */
  private static Replay replay(
      Bus bus, List<ConsumerRecord<String, byte[]>> records, SolutionRecord result)
      throws IOException {
    List<Double> components = new ArrayList<>();
    List<Double> subproblems = new ArrayList<>();
    long started = result.getTimestamp() - result.getElapsedMillis();
    long firstClaim = result.getTimestamp();
    long firstSplit = result.getTimestamp();
    for (ConsumerRecord<String, byte[]> record : records) {
      if (result.getKernel().equals(record.key())) {
        ShareRecord share = bus.decode(Topic.SHARES, record);
        share
            .getOutcomes()
            .forEach(
                outcome ->
                    (outcome.getSplit() == 0 ? components : subproblems).add(outcome.getSeconds()));
        firstClaim =
            share.getClaims().isEmpty() ? firstClaim : Math.min(firstClaim, record.timestamp());
        firstSplit =
            share.getSplits().isEmpty() ? firstSplit : Math.min(firstSplit, record.timestamp());
      }
    }
    return components.size() > 1 || subproblems.isEmpty()
        ? new Replay((firstClaim - started) / 1e3, components)
        : new Replay((firstSplit - started) / 1e3, subproblems);
  }
}
