package dev.bellows.checker;

import static java.lang.Math.addExact;

import java.util.Arrays;
import java.util.List;

/**
 * The steps that bound the independent sets of one graph. They change it, and each keeps this true:
 * the optimum at the start is at most {@code aside}, or {@code offset} plus the optimum now.
 */
final class Proof {
  private static final List<String> STEPS =
      List.of(
          "end", "charge", "replace", "exchange", "renumber", "part", "cover", "search", "sweep");

  Graph graph;
  long offset;
  long aside = Long.MIN_VALUE;
  final long bound;

  /** Checks the steps up to their end. */
  Proof(Graph start, Input in) {
    graph = start;
    long divisor = Arrays.stream(start.weights).filter(w -> w > 0).reduce(0, Proof::gcd);
    do {
      in.step++;
      in.stepName = "unknown";
      in.stepName = STEPS.get(in.below(STEPS.size()));
    } while (step(in));
    long most = Math.max(aside, addExact(offset, graph.weightOf(graph.living())));
    // What divides all weights divides the optimum.
    bound = divisor == 0 ? 0 : most - most % divisor;
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  private boolean step(Input in) {
    // The other steps also hold if some edges are not listed.
    boolean needsEdges = in.stepName.equals("replace") || in.stepName.equals("exchange");
    Refusal.unless(!needsEdges || graph.rows.length == 0, "the graph has rows, not edges");
    switch (in.stepName) {
      case "charge" -> charge(in.number(), in.vertices(graph.size));
      case "replace" -> offset = addExact(offset, new Replacement(graph, in).loss);
      case "exchange" -> graph.kill(new Exchange().refute(graph, in, in.below(graph.size), true));
      case "renumber" -> graph = graph.induced(graph.living(), false);
      case "part" -> {
        int[] part = in.vertices(graph.size);
        offset = addExact(offset, new Proof(graph.induced(part, false), in).bound);
        graph.kill(part);
      }
      case "cover" -> aside = Math.max(aside, addExact(offset, Cover.check(graph, in)));
      case "search" -> {
        long most = in.number();
        var unused = new Search(graph.induced(graph.living(), false), most, in);
        aside = Math.max(aside, addExact(offset, most));
        graph.kill(graph.living());
      }
      case "sweep" -> offset = addExact(offset, new Sweep().check(graph, in));
      default -> {
        return false;
      }
    }
    return true;
  }

  /** A set meets a clique once at most, so it loses the amount once at most. */
  private void charge(long amount, int[] clique) {
    Refusal.unless(graph.isClique(clique), "the vertices are no clique");
    for (int v : clique) {
      graph.weights[v] = Math.max(graph.weights[v], amount) - amount;
    }
    offset = addExact(offset, amount);
  }
}
