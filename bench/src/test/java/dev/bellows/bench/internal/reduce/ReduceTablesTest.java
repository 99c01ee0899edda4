package dev.bellows.bench.internal.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.bench.internal.reduce.ReduceRun.Sample;
import dev.bellows.bench.internal.runner.Setting;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReduceTablesTest {
  private static Sample sample(long millis, int vertices) {
    return new Sample(Duration.ofMillis(millis), vertices, 2L * vertices);
  }

  /** Bellows is at 400 vertices after half a second, and ends after two. */
  private static ReduceRun run(String graph, int vertices, int peerVertices, long peerMillis) {
    Sample input = sample(0, 1000);
    Setting peer = new Setting("peer", true, 0, Optional.empty());
    ReduceRun rival =
        new ReduceRun(
            graph, peer, 0, List.of(input, sample(peerMillis, peerVertices)), 0, "", null);
    List<Sample> curve = List.of(input, sample(500, 400), sample(2000, vertices));
    return new ReduceRun(
        graph, new Setting("default", false, 1, Optional.empty()), 0, curve, 9, "", rival);
  }

  @Test
  void emptyKernelsAreCountedAndKeptOutOfTheSizeMeans() {
    List<ReduceRun> runs =
        List.of(
            run("a", 50, 200, 1000),
            run("b", 200, 200, 1000),
            run("won", 0, 5, 1000),
            run("lost", 5, 0, 1000),
            run("easy", 0, 0, 4000),
            run("instant", 0, 0, 1));
    assertThat(ReduceTables.render(runs, List.of()).markdown())
        .contains(
            "| a | 1,000 | 1 | 50 | 100 | 2.000 | 9 | 200 | 400 | 1.000 | 0.250 | 0.250 | 2.000 | 400 |",
            "| inf | inf |",
            "by both: 2, only by Bellows: 1, only by the peer: 1, by neither: 2",
            "| kernel vertices | neither empties | 2 | 0.500 | 1.000 |",
            "stop | neither empties | 2 | 2.000 | 2.000 |",
            "or more | 1 | 0.500 | 0.500 |");
  }
}
