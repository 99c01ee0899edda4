package dev.bellows.bench.internal.reduce;

import dev.bellows.bench.internal.reduce.ReduceRun.Sample;
import dev.bellows.core.internal.io.Display;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Bellows and the peer on one graph, each as the mean over the seeds that both finished. */
record Comparison(Mean own, Mean peer, Mean ownAtPeerStop) {

  /** The mean of some samples. */
  record Mean(double vertices, double edges, double seconds) {
    static Mean of(List<ReduceRun> runs, Function<ReduceRun, Sample> pick) {
      List<Sample> samples = runs.stream().map(pick).toList();
      return new Mean(
          samples.stream().mapToDouble(Sample::vertices).average().orElseThrow(),
          samples.stream().mapToDouble(Sample::edges).average().orElseThrow(),
          samples.stream().mapToDouble(s -> Display.seconds(s.time())).average().orElseThrow());
    }

    boolean empty() {
      return vertices == 0;
    }
  }

  static Optional<Comparison> of(List<ReduceRun> seeds) {
    List<ReduceRun> paired = seeds.stream().filter(run -> run.rival() != null).toList();
    if (paired.isEmpty()) {
      return Optional.empty();
    }
    Function<ReduceRun, Sample> peer = run -> Objects.requireNonNull(run.rival()).result();
    return Optional.of(
        new Comparison(
            Mean.of(paired, ReduceRun::result),
            Mean.of(paired, peer),
            Mean.of(paired, run -> run.at(peer.apply(run).time()))));
  }

  // A ratio is NaN if both sides are zero, and infinite if only the peer's is.

  double vertexRatio() {
    return own.vertices / peer.vertices;
  }

  double edgeRatio() {
    return own.edges / peer.edges;
  }

  double timeRatio() {
    return own.seconds / peer.seconds;
  }

  double vertexRatioAtPeerStop() {
    return ownAtPeerStop.vertices / peer.vertices;
  }
}
