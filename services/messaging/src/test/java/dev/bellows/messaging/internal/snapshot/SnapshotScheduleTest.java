package dev.bellows.messaging.internal.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.messaging.internal.worker.JobLoop;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
@Timeout(180)
class SnapshotScheduleTest {
  @RegisterExtension final Resources test = new Resources();

  @Test
  void aKernelWhoseUploadHasFailedIsStillToBeSent() throws Exception {
    SnapshotSchedule schedule =
        test.own(new SnapshotSchedule(attempt(), Fixtures.endless().build(), 0, 100));
    schedule.send(80, 0, () -> true);
    schedule.await();

    schedule.send(
        50,
        0,
        () -> {
          throw new IOException("the broker is away");
        });
    assertThatIOException().isThrownBy(schedule::await);

    assertThat(schedule.isImprovedBy(50)).isTrue();
    assertThat(schedule.isImprovedBy(80)).isFalse();
    assertThat(schedule.published()).isEqualTo(1);

    // Another worker has published a better one.
    schedule.send(50, 0, () -> false);
    schedule.await();

    assertThat(schedule.isImprovedBy(50)).isFalse();
  }

  private Attempt attempt() throws Exception {
    Bus bus = test.connect(1);
    CompletableFuture<Attempt> first = new CompletableFuture<>();
    Fixtures.enqueue(bus, 0, "job", Fixtures.PATH, Fixtures.endless());
    test.own(
        JobLoop.start(bus, Topic.GRAPHS, Role.REDUCER, (job, attempt) -> first.complete(attempt)));
    return first.get();
  }
}
