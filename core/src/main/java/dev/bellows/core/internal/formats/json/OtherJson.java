package dev.bellows.core.internal.formats.json;

import java.util.List;
import java.util.Set;

/** Names JSON that is no node-link graph, by the keys of its outermost object. */
final class OtherJson {
  static final String EXPORT = "have its program write GraphML, or save its edges as CSV";

  private record Other(String keys, String name, String advice) {}

  private static final List<Other> OTHERS =
      List.of(
          new Other(
              "adjacency|children",
              "NetworkX's adjacency or tree data",
              "NetworkX reads it, and writes node_link_data"),
          new Other(
              "CXVersion|numberVerification|metaData",
              "CX",
              "Cytoscape reads it, and writes GraphML"),
          new Other("outE|inE|@type", "GraphSON", "TinkerPop reads it, and writes GraphML"),
          new Other("relationships|rels|labels", "an export of Neo4j", "use apoc.export.graphml"),
          new Other("_subgraph_cnt", "Graphviz's JSON", "gv2gml turns its DOT into GML"),
          new Other("@context|@graph", "JSON-LD", EXPORT),
          new Other("features", "GeoJSON", EXPORT),
          new Other("graphs?", "the JSON Graph Format", EXPORT));

  private OtherJson() {}

  static String refusal(Set<String> keys) {
    return OTHERS.stream()
        .filter(other -> keys.stream().anyMatch(key -> key.matches(other.keys())))
        .findFirst()
        .map(
            other ->
                "looks like %s, which cannot be read; %s".formatted(other.name(), other.advice()))
        .orElse(
            "the JSON is no node-link graph: an object with the arrays 'nodes' and 'links' or 'edges'; "
                + EXPORT);
  }
}
