package dev.bellows.core.internal.formats.graphml;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.NodeList;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. */
public final class GraphMlReader {
  /** By their root elements. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "gexf", "GEXF, which cannot be read; Gephi reads it, and writes GraphML",
          "graph", "XGMML, which cannot be read; Cytoscape reads it, and writes GraphML",
          "gxl", "GXL, which cannot be read; gxl2gv and gv2gml of Graphviz turn it into GML",
          "pathway",
              "KGML, which cannot be read; Cytoscape's KEGGscape reads it, and writes GraphML",
          "sbml", "SBML, which cannot be read; Cytoscape reads it, and writes GraphML",
          "Workbook", "an Excel workbook, which cannot be read; save its edges as CSV");

  private final XmlCursor xml;

  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final NodeList nodes;

  /** NetworkX declares one key for each type of value, so whole and decimal weights make two. */
  private final Set<String> weightKeys = new HashSet<>();

  private @Nullable BigDecimal defaultWeight;
  private @Nullable String nameKey;

  private GraphMlReader(XmlCursor xml, Reading reading) {
    this.xml = xml;
    this.nodes = new NodeList(reading);
    this.labels = new VertexLabels(reading, false);
    this.edges = new EdgeRecords(reading);
  }

  public static GraphFile read(XmlCursor xml, Reading reading) throws IOException {
    GraphMlReader reader = new GraphMlReader(xml, reading);
    reader.readDocument();
    return reader.nodes.build(reader.labels, reader.edges);
  }

  private void readDocument() throws IOException {
    String root = xml.nextChild(0) ? xml.name() : "";
    if (OTHER_FORMATS.containsKey(root)) {
      throw xml.error("looks like " + OTHER_FORMATS.get(root));
    } else if (!root.equals("graphml")) {
      throw xml.error(
          "the XML is not GraphML: its root element is not 'graphml'; have its program write GraphML, GML or an edge list");
    }
    boolean hasGraph = false;
    for (int own = xml.depth(); xml.nextChild(own); ) {
      if (xml.name().equals("key")) {
        readKey(hasGraph);
      } else if (xml.name().equals("graph")) {
        if (hasGraph) {
          throw xml.error("a second graph; a file must hold just one");
        }
        hasGraph = true;
        readGraph();
      }
    }
    if (!hasGraph) {
      throw xml.error("the file has no 'graph' element");
    }
    // Lets the parser find whatever follows the root.
    xml.nextChild(0);
  }

  private void readKey(boolean afterGraph) throws IOException {
    String id = required("id");
    String name = xml.attribute("attr.name");
    String domain = xml.attribute("for");
    boolean numeric = String.valueOf(xml.attribute("attr.type")).matches("int|long|float|double");
    boolean ofNodes = domain == null || domain.equals("node") || domain.equals("all");
    if (ofNodes
        && nodes.wantsNames()
        && ("name".equals(name) || ("label".equals(name) && nameKey == null))) {
      nameKey = id;
    }
    if (!ofNodes || !nodes.isWeight(name == null ? id : name, numeric)) {

      return;
    }
    if (afterGraph || weightKeys.size() == 16) {
      throw xml.error("the key for the weights must come before the graph, and only a few times");
    }
    weightKeys.add(id);
    for (int own = xml.depth(); xml.nextChild(own); ) {
      if (xml.name().equals("default")) {
        defaultWeight = nodes.parse(xml.text(), xml.line());
      }
    }
  }

  /** The cursor bounds the depth to which graphs within nodes and edges make this recur. */
  private void readGraph() throws IOException {
    for (int own = xml.depth(); xml.nextChild(own); ) {
      switch (xml.name()) {
        case "node" -> readNode();
        case "edge" -> readEdge();
        case "hyperedge", "locator" -> throw xml.error("a '" + xml.name() + "' cannot be read");
        default -> {}
      }
    }
  }

  private void readEdge() throws IOException {
    edges.add(label("source"), label("target"), xml.line());
    for (int own = xml.depth(); xml.nextChild(own); ) {
      if (xml.name().equals("graph")) {
        readGraph();
      }
    }
  }

  private void readNode() throws IOException {
    int node = nodes.add(label("id"));
    for (int own = xml.depth(); xml.nextChild(own); ) {
      if (xml.name().equals("graph")) {
        readGraph();
      } else if (xml.name().equals("data") && weightKeys.contains(xml.attribute("key"))) {
        nodes.weigh(node, nodes.parse(xml.text(), xml.line()), xml.line());
      } else if (nameKey != null && nameKey.equals(xml.attribute("key"))) {
        nodes.name(node, xml.text());
      }
    }
    if (!nodes.isWeighed(node)) {
      nodes.weigh(node, defaultWeight, xml.line());
    }
  }

  private int label(String attribute) throws IOException {
    return labels.of(required(attribute), xml.line());
  }

  private String required(String attribute) throws BadInputException {
    String value = xml.attribute(attribute);
    if (value == null) {
      throw xml.error("the " + xml.name() + " has no '" + attribute + "'");
    }
    return value;
  }
}
