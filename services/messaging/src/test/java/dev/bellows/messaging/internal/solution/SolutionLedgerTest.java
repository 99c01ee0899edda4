package dev.bellows.messaging.internal.solution;

import static dev.bellows.messaging.testing.Fixtures.PATH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
class SolutionLedgerTest {
  private static final long MIDDLE = 0b010;
  private static final long ENDS = 0b101;

  @RegisterExtension final Resources test = new Resources();
  private Bus bus;
  private Job job;
  private SolutionLedger ledger;

  @BeforeEach
  void connect() throws IOException {
    bus = test.connect(1);
    job =
        JobInputs.record(
            "job", "path", Fixtures.endless().build(), new Payloads(bus, "job").write(PATH), 1);
    ledger =
        new SolutionLedger(
            test.own(new KeyedLog(bus, List.of(Topic.SOLUTIONS))), Submission.of(job));
  }

  private void offer(long members, long bound, String solver, boolean complete) throws IOException {
    ledger.offer(set(members, bound, solver, complete));
  }

  private void certify(long members, long bound) throws IOException {
    ledger.offer(set(members, bound, "sound", true).with(new CheckedSet.Proof(new byte[1], true)));
  }

  private CheckedSet set(long members, long bound, String solver, boolean complete)
      throws IOException {
    CheckedSet set =
        CheckedSet.of(job, Problem.of(PATH), BitSet.valueOf(new long[] {members}), bound);
    set.record()
        .setComplete(complete)
        .setSolver(solver)
        .setBoundBy(solver)
        .setKernel("")
        .setElapsedMillis(0)
        .setWorker("")
        .setEngines(List.of())
        .setReduction(new ReductionState(3, 2L, 0L, 0L, 0, 0L, List.of(), null));
    return set;
  }

  @Test
  void aCertifiedRecordKeepsItsOwnFiguresWhateverComesBeforeOrAfter() throws IOException {
    offer(MIDDLE, 10, "unproved", false);
    certify(MIDDLE, 12);
    offer(ENDS, 9, "late", false);
    certify(ENDS, 11);

    List<SolutionRecord> records = Fixtures.read(bus, Topic.SOLUTIONS, "job");
    assertThat(records).hasSize(2);
    assertThat(SolutionBounds.of(records.get(1)))
        .isEqualTo(new SolutionBounds(6, 12, "sound", true));
    assertThat(records.get(1).getCertificate().getCapped()).isTrue();
  }

  @Test
  void aCertificateThatASetDisprovesIsNotPublished() throws IOException {
    offer(ENDS, 12, "sound", false);

    assertThatThrownBy(() -> certify(MIDDLE, 6)).hasMessageContaining("disproves the bound of 6");

    assertThat(Fixtures.read(bus, Topic.SOLUTIONS, "job")).hasSize(1);
  }

  @Test
  void aBoundBelowAPublishedSetIsAnErrorAndIsNotPublished() throws IOException {
    offer(ENDS, 12, "sound", false);

    assertThatThrownBy(() -> offer(MIDDLE, 6, "faulty", true))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("a set of weight 9 disproves the bound of 6 from faulty");

    assertThat(Fixtures.read(bus, Topic.SOLUTIONS, "job"))
        .extracting(SolutionBounds::of)
        .containsExactly(new SolutionBounds(9, 12, "sound", false));
  }

  @Test
  void aSetAboveAPublishedBoundIsAnErrorAndTakesTheProofBack() throws IOException {
    offer(MIDDLE, 6, "faulty", true);

    assertThatThrownBy(() -> offer(ENDS, 12, "sound", false))
        .hasMessageContaining("disproves the bound of 6 from faulty");

    SolutionRecord last = Fixtures.read(bus, Topic.SOLUTIONS, "job").get(1);
    assertThat(SolutionBounds.of(last)).isEqualTo(new SolutionBounds(9, 12, "sound", true));
    assertThat(last.getOptimal()).isFalse();
  }
}
