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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. */
public final class GraphMlReader {
  private final XmlCursor xml;

  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final NodeList nodes;

  /** NetworkX declares one key for each type of value, so whole and decimal weights make two. */
  private final Set<String> weightKeys = new HashSet<>();

  private @Nullable BigDecimal defaultWeight;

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
    if (!xml.nextChild() || !xml.name().equals("graphml")) {
      throw xml.error("the XML is not GraphML: its root element is not 'graphml'");
    }
    boolean hasGraph = false;
    while (xml.nextChild()) {
      if (xml.name().equals("key")) {
        readKey(hasGraph);
      } else if (!xml.name().equals("graph")) {
        xml.skip();
      } else if (hasGraph) {
        throw xml.error("a second graph; a file must hold just one");
      } else {
        hasGraph = true;
        readGraph();
      }
    }
    if (!hasGraph) {
      throw xml.error("the file has no 'graph' element");
    }
    // Lets the parser find whatever follows the root.
    xml.nextChild();
  }

  private void readKey(boolean afterGraph) throws IOException {
    String id = required("id");
    String name = xml.attribute("attr.name");
    String domain = xml.attribute("for");
    boolean numeric = String.valueOf(xml.attribute("attr.type")).matches("int|long|float|double");
    if (!(domain == null || domain.equals("node") || domain.equals("all"))
        || !nodes.isWeight(name == null ? id : name, numeric)) {
      xml.skip();
      return;
    }
    if (afterGraph || weightKeys.size() == 16) {
      throw xml.error("the key for the weights must come before the graph, and only a few times");
    }
    weightKeys.add(id);
    while (xml.nextChild()) {
      if (xml.name().equals("default")) {
        defaultWeight = nodes.parse(xml.text(), xml.line());
      } else {
        xml.skip();
      }
    }
  }

  /** The cursor bounds the depth to which graphs within nodes make this recur. */
  private void readGraph() throws IOException {
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "node" -> readNode();
        case "edge" -> {
          edges.add(label("source"), label("target"), xml.line());
          xml.skip();
        }
        case "hyperedge", "locator" -> throw xml.error("a '" + xml.name() + "' cannot be read");
        default -> xml.skip();
      }
    }
  }

  private void readNode() throws IOException {
    int node = nodes.add(label("id"));
    while (xml.nextChild()) {
      if (xml.name().equals("graph")) {
        readGraph();
      } else if (xml.name().equals("data") && weightKeys.contains(xml.attribute("key"))) {
        nodes.weigh(node, nodes.parse(xml.text(), xml.line()), xml.line());
      } else {
        xml.skip();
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
