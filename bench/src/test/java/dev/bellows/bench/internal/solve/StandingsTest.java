package dev.bellows.bench.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.bench.internal.contender.Answer;
import dev.bellows.bench.internal.contender.AnswerReader;
import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.contender.OwnSolver;
import dev.bellows.bench.internal.contender.PeerFormat;
import dev.bellows.bench.internal.contender.PeerSolver;
import dev.bellows.bench.internal.contender.SetFormat;
import dev.bellows.bench.internal.report.Document;
import dev.bellows.bench.internal.runner.Template;
import dev.bellows.bench.internal.solve.SolveRun.Status;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StandingsTest {
  private static final Duration LIMIT = Duration.ofSeconds(10);
  private static final Contender OWN = new OwnSolver("own", 1, List.of());

  private final Standings standings =
      new Standings(
          List.of(OWN, peer("a"), peer("b")),
          LIMIT,
          List.of(
              proof("quick", "own", 9000),
              proof("quick", "a", 100),
              proof("quick", "b", 5000),
              proof("slow", "own", 1000),
              proof("slow", "a", 9000),
              proof("slow", "b", 8000),
              proof("late", "own", 10_500),
              proof("late", "a", 5000)));

  private static Contender peer(String name) {
    AnswerReader reader = new AnswerReader(SetFormat.IDS, null, null, null);
    return new PeerSolver(name, new Template(List.of()), 0, PeerFormat.METIS, false, 1, reader);
  }

  private static SolveRun proof(String graph, String contender, long millis) {
    Duration time = Duration.ofMillis(millis);
    Optional<Answer> answer =
        Optional.of(
            new Answer(BigDecimal.ONE, true, Optional.of(BigDecimal.ONE), Optional.empty()));
    Status status = Status.of(new Contender.Finish(time, false, answer), LIMIT);
    return new SolveRun(graph, contender, status, Optional.of(time), answer, Optional.empty());
  }

  @Test
  void theTimeRatioTakesTheFastestPeerAndCountsALateProofAsTheLimit() {
    // The root of 1/8 times 10/5.
    assertThat(view("results.md"))
        .contains(
            "| own | 2 | 1 | at least 0.500 |",
            "| own | 3 | 2 | 3 | 0% |",
            "| late | 1 | late (10.50) | 5.00 | - |");
  }

  @Test
  void theCactusStepsUpAtEachProofOnALogarithmicAxis() {
    // From 0.1 s to 10 s, so that 1 s is in the middle, at 370.
    assertThat(CactusPlot.render(standings))
        .contains("M90.0 384.0H370.0V270.7H637.2V157.3H650.0", "own: 2", "peers together: 3");
  }

  private String view(String file) {
    return SolveViews.render(new Document("title"), standings, List.of(), List.of()).get(file);
  }

  @Test
  void aProfileStepsUpAtEachRatioToTheFastestProof() {
    // On an axis from 1 to 92, 'a' is the fastest on two graphs of three, and takes 9 times as long
    // on the third.
    assertThat(view("profile-time.svg"))
        .contains("M90.0 384.0H90.0V270.7H90.0V157.3H362.1V44.0H650.0");
  }

  @Test
  void latexHasTheSameRows() {
    assertThat(view("results.tex"))
        .contains("{own} & 3 & 2 & 3 & 0\\% \\\\\n")
        .endsWith("\\end{longtable}\n\n\\end{document}\n");
  }
}
