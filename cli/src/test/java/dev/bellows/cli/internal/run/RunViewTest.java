package dev.bellows.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Story;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunViewTest {
  private final StringWriter screen = new StringWriter();
  private final RunJob job;

  RunViewTest() throws IOException {
    job =
        new RunJob(
            GraphSource.in(Path.of("x"), ReadOptions.defaults()).get(0),
            "a\033[2Jb",
            Fixtures.endless().setSolveMode(SolveMode.BRIDGE).build());
  }

  @Test
  void liveLinesAreErasedBeforeANoteAndAtTheEnd() {
    try (RunView view = new RunView(List.of(job), new PrintWriter(screen), true)) {
      view.note("one");
      view.note("two");
    }

    String frame = "\033[?7la?[2Jb  waiting\n\033[?7h\r\033[1A\033[J";
    assertThat(screen.toString()).isEqualToNormalizingNewlines("one\n" + frame + "two\n" + frame);
  }

  @Test
  void aSolvingJobShowsItsPublishedSetAndItsBestKernel() {
    Story story = Story.usual();
    try (RunView view = new RunView(List.of(job), new PrintWriter(screen), false)) {
      job.note(Facts.progress((ProgressEvent) story.solving(1500, 90).value()));
      view.stageChanged(job);
      job.note(Facts.solution((SolutionRecord) story.solution(1200, 75, false).value()));
      view.stageChanged(job);
    }

    assertThat(screen.toString().lines())
        .satisfiesExactly(
            line -> assertThat(line).endsWith("kernel     400  cycles 1,000"),
            line -> assertThat(line).endsWith("weight 75, bound 100, gap 25.0%, kernel 400"));
  }

  @Test
  void offATerminalThereAreNoControlCharacters() {
    try (RunView view = new RunView(List.of(job), new PrintWriter(screen), false)) {
      view.snapshot(job, new ReductionState(1234, 5000L, 7L, 99L, 3, 2500L, List.of(), null));
    }

    assertThat(screen.toString()).contains("snapshot 3", "1,234", "2.5 s").doesNotContain("\033");
  }
}
