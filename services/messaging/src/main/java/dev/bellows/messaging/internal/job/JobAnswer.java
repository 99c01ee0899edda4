package dev.bellows.messaging.internal.job;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.solution.RankedSets;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job's graph in the terms of its file, and the sets that were fetched and checked against it.
 *
 * @param set the first rank, if there is one
 * @param ranks null unless the job was asked for them, and has ended
 */
public record JobAnswer(GraphFile graph, BitSet set, @Nullable List<BitSet> ranks) {
  /** Fetches the sets of a solution, unless one is no answer or not of its stated weight. */
  public static JobAnswer fetch(Log log, SolutionRecord solution, Problem problem)
      throws IOException {
    Payloads payloads = new Payloads(log, solution.getJob());
    // A bridge of an earlier release does not know of the included vertices.
    BitSet set = problem.complete(members(log, solution, problem.graph()));
    if (!problem.admits(set) || problem.graph().weightOf(set) != solution.getWeight()) {
      throw new IOException(
          "the solution of job " + solution.getJob() + " does not fit its included vertices");
    }
    if (solution.getRanks() == null) {
      return new JobAnswer(problem.file(), set, null);
    }
    List<BitSet> ranks = RankedSets.read(payloads, solution.getRanks(), problem).sets();
    return new JobAnswer(problem.file(), ranks.isEmpty() ? set : ranks.get(0), ranks);
  }

  static BitSet members(Log log, SolutionRecord solution, Graph graph) throws IOException {
    BitSet set = BitSet.valueOf(new Payloads(log, solution.getJob()).read(solution.getMembers()));
    if (set.length() > graph.vertexCount()
        || graph.conflict(set).isPresent()
        || graph.weightOf(set) != solution.getWeight()) {
      throw new IOException(
          "the solution of job "
              + solution.getJob()
              + " is not an independent set of its stated weight");
    }
    return set;
  }
}
