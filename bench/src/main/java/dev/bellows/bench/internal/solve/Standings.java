package dev.bellows.bench.internal.solve;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.Entrant;
import dev.bellows.core.internal.io.Display;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The figures by which contenders are compared, over the runs so far. */
record Standings(List<Entrant> contenders, Duration limit, List<SolveRun> runs) {
  static final String PEERS_TOGETHER = "peers together";

  /** Shorter proofs mostly measure the start of a process. */
  static final int MIN_PEER_SECONDS = 1;

  /**
   * Times over those of the fastest peer.
   *
   * @param unproved the graphs that count with the time that they had, so that the mean is too low
   */
  record TimeRatio(int graphs, int unproved, double geometricMean) {}

  Map<String, List<SolveRun>> byGraph() {
    return runs.stream().collect(groupingBy(SolveRun::instance, LinkedHashMap::new, toList()));
  }

  List<SolveRun> runsOf(Entrant contender) {
    return runs.stream().filter(run -> run.contender().equals(contender.name())).toList();
  }

  boolean hasKernels() {
    return runs.stream().anyMatch(run -> run.kernelVertices().isPresent());
  }

  /** Returns the standings of those who count their work, if any run has. */
  Optional<Standings> byWork() {
    return runs.stream().anyMatch(run -> run.work().isPresent())
        ? Optional.of(
            new Standings(
                contenders.stream().filter(contender -> !contender.peer()).toList(), limit, runs))
        : Optional.empty();
  }

  List<Entrant> peers() {
    return contenders.stream().filter(Entrant::peer).toList();
  }

  /** Returns, for each graph that one of {@code team} proves, the seconds of the fastest. */
  Map<String, Double> proofs(List<Entrant> team) {
    Map<String, Double> seconds = new HashMap<>();
    for (Entrant contender : team) {
      for (SolveRun run : runsOf(contender)) {
        run.proofTime()
            .ifPresent(time -> seconds.merge(run.instance(), Display.seconds(time), Math::min));
      }
    }
    return seconds;
  }

  /** Returns the reference's weight for one graph's runs, or else the best among them. */
  static Optional<BigDecimal> best(List<SolveRun> ofGraph) {
    return ofGraph
        .get(0)
        .reference()
        .map(Reference::best)
        .or(() -> weights(ofGraph.stream()).max(Comparator.naturalOrder()));
  }

  /** Returns on how many graphs one of {@code team} has the best weight, or a better one. */
  long bestReached(List<Entrant> team) {
    List<String> names = team.stream().map(Entrant::name).toList();
    return byGraph().values().stream().filter(ofGraph -> reaches(names, ofGraph)).count();
  }

  private static boolean reaches(List<String> team, List<SolveRun> ofGraph) {
    BigDecimal best = best(ofGraph).orElse(BigDecimal.ZERO);
    return weights(
            ofGraph.stream()
                .filter(run -> team.contains(run.contender()) && !run.is(Verdict.CONTRADICTING)))
        .anyMatch(weight -> weight.compareTo(best) >= 0);
  }

  private static Stream<BigDecimal> weights(Stream<SolveRun> runs) {
    return runs.flatMap(run -> run.answer().stream()).map(Answer::weight);
  }

  /** Has no value if a run gave no bound: a mean of the others would flatter the contender. */
  OptionalDouble meanGap(Entrant contender) {
    List<Optional<BigDecimal>> gaps =
        runsOf(contender).stream()
            .filter(run -> run.time().isPresent())
            .map(run -> run.answer().flatMap(Answer::gap))
            .toList();
    return gaps.contains(Optional.empty())
        ? OptionalDouble.empty()
        : gaps.stream().flatMap(Optional::stream).mapToDouble(BigDecimal::doubleValue).average();
  }

  /** A work limit may end a run before the time limit does. */
  private Duration timeGiven(SolveRun run) {
    return run.time()
        .filter(time -> run.status() == SolveRun.Status.OPEN && time.compareTo(limit) < 0)
        .orElse(limit);
  }

  /** Compares the graphs on which the fastest peer's proof is long enough to be timed. */
  Optional<TimeRatio> timeRatio(Entrant contender) {
    Map<String, Double> fastest = proofs(peers());
    int graphs = 0;
    int unproved = 0;
    double logs = 0;
    for (SolveRun run : runsOf(contender)) {
      double peer = fastest.getOrDefault(run.instance(), 0.0);
      if (peer >= MIN_PEER_SECONDS) {
        graphs++;
        unproved += run.proofTime().isEmpty() ? 1 : 0;
        logs += Math.log(Display.seconds(run.proofTime().orElse(timeGiven(run))) / peer);
      }
    }
    return graphs == 0
        ? Optional.empty()
        : Optional.of(new TimeRatio(graphs, unproved, Math.exp(logs / graphs)));
  }
}
