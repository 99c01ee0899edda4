package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.ProofLog;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Explains a critical set U. No part of N(U) outweighs its neighbours in U, so a flow from U pays
 * all of N(U). Its edges are charged, and then what is left of each member of U.
 */
public final class CriticalCharges {
  private CriticalCharges() {}

  public static void explain(WorkGraph graph, int[] critical, ProofLog proof) {
    int[] vertices = WorkGraphs.livingVertices(graph);
    BitSet members = IntStream.of(critical).collect(BitSet::new, BitSet::set, BitSet::or);
    DoubleCover network = new DoubleCover(graph, vertices);
    for (int v = 0; v < vertices.length; v++) {
      network.excess[v] = members.get(vertices[v]) ? network.excess[v] : 0;
    }
    var unused = new PushRelabel(network).run(() -> false);
    for (int v = 0; v < vertices.length; v++) {
      for (int arc = network.firstArc[v]; arc < network.firstArc[v + 1]; arc++) {
        proof.charge(network.inflow[arc], vertices[v], vertices[network.head[arc]]);
      }
    }
    for (int v = 0; v < vertices.length; v++) {
      proof.charge(network.excess[v], vertices[v]);
    }
  }
}
