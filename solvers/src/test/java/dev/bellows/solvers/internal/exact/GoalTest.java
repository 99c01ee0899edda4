package dev.bellows.solvers.internal.exact;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.internal.branching.BranchingSearch;
import dev.bellows.solvers.internal.dense.BitGraph;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.SharedTree;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class GoalTest {
  @Test
  void aLiftThatLosesWeightEndsEitherSearchWithAnError() {
    Graph path = Graph.builder().addVertices(4, 5, 4).addEdge(0, 1).addEdge(1, 2).build();
    BitGraph matrix = BitGraph.of(new SearchGraph(path), new int[] {0, 1, 2});
    Search[] searches = {
      new DenseSearch(budget -> matrix, Tactic.THOROUGH, null),
      new BranchingSearch(path, false, 0, false)
    };
    for (Search search : searches) {
      Goal goal = Goal.of(new Incumbent(path, new BitSet()), 0).below(1, set -> set);
      SharedTree tree = new SharedTree(search, goal);

      assertThatIllegalStateException()
          .isThrownBy(() -> tree.explore(TestEngines.slice(Integer.MAX_VALUE, 2), Long.MAX_VALUE))
          .withMessageContaining("gave a set that weighs");
    }
  }
}
