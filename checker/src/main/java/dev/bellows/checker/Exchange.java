package dev.bellows.checker;

import static java.util.Arrays.stream;

import java.util.HashSet;
import java.util.Set;

/**
 * Refutes that every optimum holds a vertex. An optimum is supposed to hold the taken vertices, and
 * to lack the others that are decided. If it holds no <em>satellite</em> either, a <em>child</em>
 * can be swapped in for its neighbours at a gain. So it holds one, and each is refuted in turn. A
 * swap without gain is enough if it drives out a vertex that every optimum holds.
 */
final class Exchange {
  private final Set<Integer> decided = new HashSet<>();
  private final Set<Integer> taken = new HashSet<>();
  private final Set<Integer> inEveryOptimum = new HashSet<>();

  /** Returns v, which stays decided. */
  int refute(Graph graph, Input in, int v, boolean forAll) {
    Refusal.unless(graph.weights[v] > 0 && decided.add(v), "a dead or decided vertex is taken");
    int[] fresh = stream(graph.neighbors(v)).filter(decided::add).toArray();
    taken.add(v);
    inEveryOptimum.addAll(forAll ? Set.of(v) : Set.of());
    int child = in.below(graph.size);
    Refusal.unless(decided.contains(child) && !taken.contains(child), "the child is not left out");
    int[] around = graph.neighbors(child);
    long slack = graph.weights[child] - (stream(around).anyMatch(inEveryOptimum::contains) ? 0 : 1);
    slack -= graph.weightOf(stream(around).filter(taken::contains).toArray());
    int[] satellites = in.vertices(graph.size);
    for (int satellite : satellites) {
      refute(graph, in, satellite, forAll && satellites.length == 1);
    }
    int[] open = stream(around).filter(u -> !decided.contains(u)).toArray();
    if (graph.weightOf(open) > slack) {
      Region lost = new Region(graph, stream(open));
      Refusal.unless(lost.heaviest(lost.all, slack, slack) <= slack, "the swap may lose weight");
    }
    stream(fresh).forEach(decided::remove);
    stream(satellites).forEach(decided::remove);
    taken.remove(v);
    inEveryOptimum.remove(v);
    return v;
  }
}
