package dev.bellows.ingest.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestCluster.class)
class WatchedFolderTest {
  private static final JobSettings SETTINGS =
      Fixtures.endless().setMaxCycles(0L).setSolveMode(SolveMode.KERNEL_ONLY).build();

  @TempDir Path inbox;
  @TempDir Path elsewhere;

  @Test
  void aFileThatOutlastsItsJobIsSubmittedAgainOnlyIfTouchedOrPutBack() throws Exception {
    for (String name : List.of("left", "touched", "returned")) {
      Files.writeString(inbox.resolve(name), "3 2 10\n4 2\n6 1 3\n5 2\n");
    }
    try (Bus bus = Bus.connect(TestCluster.isolated(1, Map.of()));
        JobClient client = new JobClient(bus)) {
      try (WatchLedger ledger = new WatchLedger(bus);
          Worker reducer = ReducerWorker.start(bus)) {
        settle(watch(client, ledger));
        assertThat(
                Fixtures.eventually(
                    () -> Fixtures.jobs(client),
                    jobs -> jobs.stream().allMatch(job -> job.state().ended())))
            .hasSize(3);
        reducer.requireAlive();
      }
      Retention.deleteEndedBefore(bus, Long.MAX_VALUE);
      assertThat(Fixtures.jobs(client)).isEmpty();

      try (WatchLedger ledger = new WatchLedger(bus)) {
        WatchedFolder restarted = watch(client, ledger);
        settle(restarted);
        assertThat(Fixtures.jobs(client)).isEmpty();

        // An old time, as a copy that keeps times has: it is the change that counts.
        Files.setLastModifiedTime(inbox.resolve("touched"), FileTime.fromMillis(1_000));
        Files.move(inbox.resolve("returned"), elsewhere.resolve("returned"));
        restarted.scan();
        Files.move(elsewhere.resolve("returned"), inbox.resolve("returned"));
        settle(restarted);
        assertThat(Fixtures.jobs(client))
            .extracting(JobStatus::name)
            .containsExactlyInAnyOrder("touched", "returned");
      }
    }
  }

  @Test
  void aFileOfWeightsGoesWithTheGraphOfItsNameAndIsNoJob() throws Exception {
    Files.writeString(inbox.resolve("g.edges"), "source target\na b\n");
    Files.writeString(inbox.resolve("g_weights.txt"), "a 2\nb 3\n");
    Files.writeString(inbox.resolve("h.edges"), "source target\na b\n");
    Files.writeString(inbox.resolve("weights.csv"), "id,weight\na,4\nb,5\n");
    try (Bus bus = Bus.connect(TestCluster.isolated(1, Map.of()));
        JobClient client = new JobClient(bus);
        WatchLedger ledger = new WatchLedger(bus)) {
      WatchedFolder folder = watch(client, ledger);
      settle(folder);
      Files.delete(inbox.resolve("g_weights.txt"));
      Files.move(inbox.resolve("weights.csv"), inbox.resolve("h.weights"));
      settle(folder);

      assertThat(Fixtures.jobs(client))
          .flatMap(job -> Fixtures.read(bus, Topic.GRAPHS, job.job()).get(0).getWarnings())
          .containsExactlyInAnyOrder(
              "g.edges: took the weights from g_weights.txt",
              "h.edges: takes no weights from weights.csv, which would have to be called h.weights",
              "h.edges: took the weights from h.weights");
      assertThat(Fixtures.jobs(client)).hasSize(3);
    }
  }

  private WatchedFolder watch(JobClient client, WatchLedger ledger) {
    return new WatchedFolder(
        inbox,
        Duration.ZERO,
        client,
        ledger,
        GraphLimits.DEFAULT,
        new Intake(
            ReadOptions.defaults(),
            List.of(SETTINGS),
            (in, name, graph) -> SolutionFiles.read(in, name, graph, null),
            List.of()));
  }

  /** The first look notes the files, and the second finds them unchanged. */
  private static void settle(WatchedFolder folder) throws IOException {
    folder.scan();
    folder.scan();
  }
}
