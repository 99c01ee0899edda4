package dev.bellows.solvers.internal.sat;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * A graph and a partition into cliques as a formula, with a variable for each vertex. No edge
 * between two cliques has both ends true, and each clique has a true vertex among its heaviest.
 *
 * <p>With <em>slack</em> a clique may do without, at a cost. Each of its weights has a variable
 * that is true if it has no true vertex that heavy, and costs the step to the next lower weight. So
 * a model stands for a set that weighs at least the partition's bound less the costs.
 */
final class Encoding {
  final Elimination formula;

  /** By literal. */
  final Int2LongMap costs = new Int2LongLinkedOpenHashMap();

  private final SearchGraph graph;
  private final CliquePartition partition;

  Encoding(SearchGraph graph, CliquePartition partition, boolean slack) {
    this.graph = graph;
    this.partition = partition;
    formula = new Elimination((slack ? 2 : 1) * graph.vertexCount, graph.vertexCount);
    for (int clique = 0; clique < partition.count(); clique++) {
      if (slack) {
        addWithSlack(clique);
      } else {
        formula.add(membersOfWeight(clique, partition.heaviest(clique)).toIntArray());
      }
    }
    for (int v = 0; v < graph.vertexCount; v++) {
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1] && graph.targets[i] < v; i++) {
        int u = graph.targets[i];
        if (partition.cliqueOf[u] != partition.cliqueOf[v]
            && (slack || (isHeaviest(u) && isHeaviest(v)))) {
          formula.add(2 * u + 1, 2 * v + 1);
        }
      }
    }
  }

  int variables() {
    return graph.vertexCount + costs.size();
  }

  private boolean isHeaviest(int v) {
    return graph.weights[v] == partition.heaviest(partition.cliqueOf[v]);
  }

  private IntArrayList membersOfWeight(int clique, long weight) {
    IntArrayList literals = new IntArrayList(partition.size(clique) + 2);
    for (int i = partition.starts[clique]; i < partition.starts[clique + 1]; i++) {
      if (graph.weights[partition.members[i]] == weight) {
        literals.add(2 * partition.members[i]);
      }
    }
    return literals;
  }

  private void addWithSlack(int clique) {
    long weight = partition.heaviest(clique);
    while (weight > 0) {
      long lower = 0;
      for (int i = partition.starts[clique]; i < partition.starts[clique + 1]; i++) {
        long other = graph.weights[partition.members[i]];
        lower = other < weight ? Math.max(lower, other) : lower;
      }
      int missed = 2 * variables();
      IntArrayList clause = membersOfWeight(clique, weight);
      clause.add(missed);
      if (weight < partition.heaviest(clique)) {
        clause.add((missed - 2) ^ 1);
      }
      formula.add(clause.toIntArray());
      costs.put(missed, weight - lower);
      weight = lower;
    }
  }

  /** Returns the heaviest true vertex of each clique, for a model of what elimination has left. */
  BitSet decode(BitSet model) {
    formula.extend(model);
    BitSet set = new BitSet(graph.vertexCount);
    for (int clique = 0; clique < partition.count(); clique++) {
      int best = -1;
      for (int i = partition.starts[clique]; i < partition.starts[clique + 1]; i++) {
        int v = partition.members[i];
        if (model.get(v) && (best < 0 || graph.weights[v] > graph.weights[best])) {
          best = v;
        }
      }
      if (best >= 0) {
        set.set(best);
      }
    }
    return set;
  }
}
