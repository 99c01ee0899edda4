package dev.bellows.core.internal.formats.graphml;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. The node attribute called {@code weight} gives the weights. */
public final class GraphMlReader {
  private final XmlCursor xml;
  private final Reading reading;
  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final IntArrayList nodes = new IntArrayList();

  /** One for each of {@link #nodes}. */
  private final WeightColumn weights = new WeightColumn();

  /** NetworkX declares one key for each type of value, so whole and decimal weights make two. */
  private final Set<String> weightKeys = new HashSet<>();

  private @Nullable BigDecimal defaultWeight;
  private long missingWeights;

  private GraphMlReader(XmlCursor xml, Reading reading) {
    this.xml = xml;
    this.reading = reading;
    this.labels = new VertexLabels(reading, false);
    this.edges = new EdgeRecords(reading);
  }

  public static GraphFile read(XmlCursor xml, Reading reading) throws IOException {
    GraphMlReader reader = new GraphMlReader(xml, reading);
    reader.readDocument();
    return reader.build();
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
    boolean replaced =
        reading.options().weights().isPresent() || reading.options().weightsFile().isPresent();
    if (replaced
        || !(name == null ? id : name).equalsIgnoreCase("weight")
        || !(domain == null || domain.equals("node") || domain.equals("all"))) {
      xml.skip();
      return;
    }
    if (afterGraph || weightKeys.size() == 16) {
      throw xml.error("the key for the weights must come before the graph, and only a few times");
    }
    weightKeys.add(id);
    while (xml.nextChild()) {
      if (xml.name().equals("default")) {
        defaultWeight = weight();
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
    int index = nodes.size();
    nodes.add(label("id"));
    weights.add(1);
    if (nodes.size() % Reading.CHECK_INTERVAL == 0) {
      reading.checkSize(nodes.size(), 0);
    }
    BigDecimal own = null;
    while (xml.nextChild()) {
      if (xml.name().equals("graph")) {
        readGraph();
      } else if (xml.name().equals("data") && weightKeys.contains(xml.attribute("key"))) {
        if (own != null) {
          throw xml.error("the node has a second weight");
        }
        own = weight();
      } else {
        xml.skip();
      }
    }
    BigDecimal weight = own != null ? own : defaultWeight;
    if (weight != null) {
      weights.set(index, weight);
    } else {
      missingWeights++;
    }
  }

  /** Returns null for an empty value. */
  private @Nullable BigDecimal weight() throws IOException {
    String text = xml.text();
    try {
      return text.isEmpty() ? null : WeightColumn.parse(text);
    } catch (NumberFormatException e) {
      throw xml.error("the weight '" + TextScanner.printable(text) + "' " + e.getMessage());
    }
  }

  private int label(String attribute) throws IOException {
    byte[] id = required(attribute).getBytes(UTF_8);
    return labels.of(id, 0, id.length, xml.line());
  }

  private String required(String attribute) throws BadInputException {
    String value = xml.attribute(attribute);
    if (value == null) {
      throw xml.error("the " + xml.name() + " has no '" + attribute + "'");
    }
    return value;
  }

  private GraphFile build() throws IOException {
    VertexLabels.Numbering numbering = labels.number(nodes, edges.ends());
    int[] nodeOf = new int[numbering.vertices()];
    Arrays.fill(nodeOf, -1);
    for (int node = 0; node < nodes.size(); node++) {
      int v = nodes.getInt(node);
      if (nodeOf[v] >= 0) {
        throw reading.error("two nodes have the id '" + numbering.shown(v) + "'");
      }
      nodeOf[v] = node;
    }
    WeightColumn byVertex = new WeightColumn();
    for (int v = 0; v < nodeOf.length; v++) {
      if (nodeOf[v] < 0) {
        throw reading.error(
            "an edge ends at '" + numbering.shown(v) + "', which no node has as its id");
      }
      byVertex.add(weights.get(nodeOf[v]));
    }
    if (!weightKeys.isEmpty()) {
      reading.warn("assumed 1 for", missingWeights, "missing weight");
    }
    edges.link(numbering.vertices());
    return edges.build(numbering.ids(), byVertex);
  }
}
