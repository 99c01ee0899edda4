package dev.bellows.messaging.internal.solution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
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
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
class LastSetTest {
  private static final Graph EDGE = Graph.builder().addVertices(1, 1).addEdge(0, 1).build();

  @RegisterExtension final Resources test = new Resources();

  @Test
  void aSolversResultReplacesItsEarlierSetOfTheSameWeight() throws IOException {
    Bus bus = test.connect(1);
    Payloads payloads = new Payloads(bus, "job");
    Job job = JobInputs.record("job", "edge", Fixtures.endless().build(), payloads.write(EDGE), 1);
    SolutionLedger ledger =
        new SolutionLedger(
            test.own(new KeyedLog(bus, List.of(Topic.SOLUTIONS))), Submission.of(job));

    ledger.offer(set(job, 0, false));
    ledger.offer(set(job, 1, true));

    SolutionRecord result = Fixtures.finalSolution(bus, "job");
    assertThat(BitSet.valueOf(payloads.read(result.getMembers())).stream()).containsExactly(1);
  }

  private static CheckedSet set(Job job, int vertex, boolean complete) throws IOException {
    CheckedSet set =
        CheckedSet.of(job, Problem.of(EDGE), BitSet.valueOf(new long[] {1L << vertex}), 2);
    set.record()
        .setComplete(complete)
        .setSolver("auto")
        .setKernel("")
        .setElapsedMillis(0)
        .setWorker("bridge")
        .setEngines(List.of(new EngineCount("local-search", 1L, 1L)))
        .setReduction(new ReductionState(2, 1L, 0L, 0L, 0, 0L, List.of(), null));
    return set;
  }
}
