package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.assertSolves;
import static dev.bellows.messaging.testing.Fixtures.endless;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static dev.bellows.messaging.testing.Fixtures.finalSolution;
import static dev.bellows.messaging.testing.Fixtures.first;
import static dev.bellows.messaging.testing.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.FakeSolvers;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes as the solvers of a bridge. Orphans are found on Linux only. */
@ExtendWith(TestCluster.class)
@EnabledOnOs(OS.LINUX)
@Timeout(180)
class ExternalProgramsTest {
  private static final Graph MESH = Fixtures.mesh(30);

  @TempDir static Path folder;
  private static TestPipeline pipeline;
  private static Bus bus;

  private final String job = JobClient.newJobId();

  @BeforeAll
  static void start() throws IOException {
    pipeline = TestPipeline.start(ExternalSolvers.load(FakeSolvers.config(folder)));
    bus = pipeline.bus();
  }

  @AfterAll
  static void stop() throws IOException {
    pipeline.close();
  }

  @Test
  void aProgramsSetIsPublishedUnderItsName() throws IOException {
    submit(settings("first"));

    SolutionRecord solution = finalSolution(bus, job);
    assertSolves(bus, MESH, solution);
    assertThat(solution.getSolver()).isEqualTo("first");
    assertThat(solution.getSolverFailure()).isNull();
    assertThat(solution.getOptimal()).isFalse();
    assertThat(childRuns("first")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "hang, was killed",
    "crash, exit code 3; it last printed: out of cheese",
    "flood, wrote more than",
    "silent, wrote no solution",
    "cheat, returned a dependent set",
    "light, above its limit of 1000"
  })
  void aFailedProgramIsStoppedReportedAndReplaced(String name, String reason) throws IOException {
    submit(settings(name));

    SolutionRecord solution = finalSolution(bus, job);
    assertSolves(bus, MESH, solution);
    // A program that hangs leaves the fallback too little time to be sure of beating the reducer's
    // set.
    assertThat(solution.getSolver())
        .isIn(
            name.equals("hang")
                ? List.of(Solvers.byDefault().name(), "greedy")
                : List.of(Solvers.byDefault().name()));
    assertThat(solution.getSolverFailure()).startsWith("solver " + name).contains(reason);
    assertThat(reportedFailure()).isEqualTo(solution.getSolverFailure());
    if (name.equals("light")) {
      assertThat(FakeSolvers.childFile(folder, name)).doesNotExist();
    } else {
      assertThat(childRuns(name)).isFalse();
    }
  }

  @Test
  void aJobThatDeclinesTheFallbackFails() throws IOException {
    submit(settings("cheat").setFallback(false));

    DeadLetter letter = first(bus, Topic.DEAD_LETTERS, job);
    assertThat(letter.getEndsJob()).isTrue();
    assertThat(letter.getReason())
        .startsWith("solver cheat returned a dependent set")
        .isEqualTo(reportedFailure());
    assertThat(read(bus, Topic.SOLUTIONS, job)).allMatch(SolutionRecord::getProvisional);
  }

  @Test
  void cancellingAJobStopsItsProgram() throws IOException {
    Path child = FakeSolvers.childFile(folder, "hang");
    Files.deleteIfExists(child);
    submit(settings("hang").setSolveTimeMillis(null));
    eventually(() -> Files.exists(child) && Files.size(child) > 0, started -> started);
    assertThat(childRuns("hang")).isTrue();

    new JobClient(bus).order(job, ControlAction.CANCEL);

    assertThat(first(bus, Topic.DEAD_LETTERS, job).getCancelled()).isTrue();
    assertThat(childRuns("hang")).isFalse();
  }

  @Test
  void aJobCannotCarryACommand() throws IOException {
    Path witness = folder.resolve("witness");
    submit(settings("touch " + witness));

    assertThat(first(bus, Topic.DEAD_LETTERS, job).getReason()).contains("unknown solver");
    assertThat(witness).doesNotExist();
  }

  private static JobSettings.Builder settings(String solver) {
    return endless().setMaxCycles(0L).setSolveTimeMillis(300L).setSolver(solver);
  }

  private void submit(JobSettings.Builder settings) throws IOException {
    new JobClient(bus).submitNew(job, "mesh", MESH, settings.build());
  }

  private String reportedFailure() throws IOException {
    return first(bus, Topic.PROGRESS, job, event -> event.getSolverFailure() != null)
        .getSolverFailure();
  }

  private static boolean childRuns(String name) throws IOException {
    return FakeSolvers.childRuns(folder, name);
  }
}
