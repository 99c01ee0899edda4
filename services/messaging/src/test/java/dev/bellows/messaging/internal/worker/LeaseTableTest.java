package dev.bellows.messaging.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.schemas.Lease;
import dev.bellows.schemas.LeaseState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class LeaseTableTest {
  private static final int RECORDS = 12;
  private static final int WORKERS = 4;

  @BeforeAll
  static void trustSchemas() {
    AvroSerde.trustSchemas();
  }

  /**
   * Workers write on views of the log that lag by any amount, and some take leases that are still
   * held.
   */
  @Test
  void howeverStaleTheWritersNoRecordIsSkippedAndNoAttemptWonTwice() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<Lease> log = new ArrayList<>();
      LeaseTable truth = new LeaseTable();
      Set<String> won = new HashSet<>();
      Set<Long> done = new HashSet<>();
      while (truth.frontier(0) < RECORDS || !truth.open().isEmpty()) {
        Lease change =
            change(
                replay(log.subList(0, Math.max(0, log.size() - random.nextInt(4)))),
                "w" + random.nextInt(WORKERS),
                random);
        if (change == null) {
          continue;
        }
        log.add(change);
        if (truth.apply(change, log.size() - 1)) {
          if (change.getState() == LeaseState.DONE) {
            done.add(change.getOffset());
          } else if (change.getState() == LeaseState.HELD
              && won.add(
                  change.getOffset() + "/" + change.getAttempt() + "/" + change.getWorker())) {
            assertThat(won.add(change.getOffset() + "/" + change.getAttempt()))
                .as("seed %d", seed)
                .isTrue();
          }
        }
        truth = new LeaseTable(truth.snapshot(log.size()));
      }
      assertThat(done).as("seed %d", seed).hasSize(RECORDS);
    }
  }

  private static LeaseTable replay(List<Lease> log) {
    LeaseTable table = new LeaseTable();
    for (int offset = 0; offset < log.size(); offset++) {
      table.apply(log.get(offset), offset);
    }
    return table;
  }

  private static Lease change(LeaseTable view, String worker, Random random) {
    List<Lease> open = view.open();
    long next = view.frontier(0);
    if (open.isEmpty() || random.nextBoolean()) {
      return next < RECORDS ? new Lease(0, next, LeaseState.HELD, worker, 1, 1, 1L, next) : null;
    }
    Lease lease = open.get(random.nextInt(open.size()));
    return (lease.getWorker().equals(worker)
            ? Lease.newBuilder(lease).setState(List.of(LeaseState.values()).get(random.nextInt(3)))
            : Lease.newBuilder(lease)
                .setState(LeaseState.HELD)
                .setWorker(worker)
                .setAttempt(lease.getAttempt() + 1))
        .build();
  }

  @Test
  void aReturnedRecordCountsAsUntriedAndItsOldHolderHasNoSay() {
    LeaseTable table = new LeaseTable();
    Lease first = new Lease(0, 0L, LeaseState.HELD, "a", 1, 1, 1L, 0L);
    Lease second = new Lease(0, 0L, LeaseState.HELD, "b", 1, 1, 1L, 8L);
    table.apply(first, 7);
    table.apply(LeaseTable.changed(first, LeaseState.RETURNED, 0, 0), 8);

    assertThat(table.apply(first, 9)).isFalse();
    assertThat(table.apply(second, 10)).isTrue();
    assertThat(table.apply(LeaseTable.changed(first, LeaseState.RETURNED, 0, 0), 11)).isFalse();
    assertThat(table.stands(second)).isTrue();
  }

  @Test
  void aClaimThatRestsOnChangesWhichAreGoneSkipsNothing() {
    LeaseTable table = new LeaseTable();
    assertThat(table.apply(new Lease(0, 5L, LeaseState.HELD, "w", 1, 1, 1L, 5L), 9)).isFalse();
    assertThat(table.frontier(0)).isZero();
  }
}
