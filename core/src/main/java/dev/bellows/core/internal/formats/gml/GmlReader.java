package dev.bellows.core.internal.formats.gml;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.NodeList;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads GML. Vertices go by their labels if each has one of its own, as NetworkX takes them, and
 * otherwise by their ids.
 */
public final class GmlReader {
  private static final int MAX_LABEL_CHARS = 1_000;
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{C}\\xa0]");

  private final GmlCursor gml;
  private final VertexLabels labels;
  private final NodeList nodes;
  private final EdgeRecords edges;

  /** Of each node, until one turns out to have none that will do. */
  private final IntArrayList names = new IntArrayList();

  private GmlReader(InputStream in, Reading reading) {
    gml = new GmlCursor(in, reading);
    labels = new VertexLabels(reading, false);
    nodes = new NodeList(reading);
    edges = new EdgeRecords(reading);
  }

  public static GraphFile read(InputStream in, Reading reading) throws IOException {
    return new GmlReader(in, reading).read();
  }

  private GraphFile read() throws IOException {
    boolean hasGraph = false;
    for (int own = gml.depth(); gml.next(own); ) {
      if (gml.isList() && gml.key().equalsIgnoreCase("graph")) {
        if (hasGraph) {
          throw gml.error("a second graph; a GML file must hold just one");
        }
        hasGraph = true;
        readGraph();
      }
    }
    if (!hasGraph) {
      throw gml.error("the file has no list called 'graph'");
    }
    if (names.size() == nodes.labels().size() && new IntOpenHashSet(names).size() == names.size()) {
      rename();
    }
    return nodes.build(labels, edges);
  }

  private void readGraph() throws IOException {
    for (int own = gml.depth(); gml.next(own); ) {
      if (gml.isList() && gml.key().equalsIgnoreCase("node")) {
        readNode();
      } else if (gml.isList() && gml.key().equalsIgnoreCase("edge")) {
        readEdge();
      }
    }
  }

  private void readNode() throws IOException {
    int node = nodes.add(0);
    String id = null;
    String name = "";
    for (int own = gml.depth(); gml.next(own); ) {
      boolean naming =
          gml.key().equals("id") || gml.key().equals("label") || gml.key().equals("name");
      if (nodes.isWeight(gml.key(), gml.isNumber() && !naming)) {
        nodes.weigh(node, nodes.parse(gml.value(), gml.line()), gml.line());
      }
      if (gml.key().equals("id")) {
        id = gml.value();
      } else if (naming && !gml.isList() && (name.isEmpty() || gml.key().equals("label"))) {
        name = gml.value();
      }
      if (gml.key().equals("name") && !gml.isList()) {
        nodes.name(node, gml.value());
      }
    }
    nodes.labels().set(node, label(id, "id"));
    if (names.size() == node
        && !name.isEmpty()
        && name.length() <= MAX_LABEL_CHARS
        && name.equals(name.strip())
        && !INVISIBLE.matcher(name).find()) {
      names.add(labels.of(name, gml.line()));
    }
  }

  private void readEdge() throws IOException {
    String source = null;
    String target = null;
    for (int own = gml.depth(); gml.next(own); ) {
      source = gml.key().equals("source") ? gml.value() : source;
      target = gml.key().equals("target") ? gml.value() : target;
    }
    edges.add(label(source, "source"), label(target, "target"), gml.line());
  }

  private int label(@Nullable String id, String key) throws IOException {
    if (id == null) {
      throw gml.error("the list that ends here has no '" + key + "'");
    }
    return labels.of(id, gml.line());
  }

  /** Leaves ids that are repeated or unknown as they are, to be refused as such. */
  private void rename() {
    Int2IntMap byId = new Int2IntOpenHashMap(nodes.labels().toIntArray(), names.toIntArray());
    if (byId.size() == names.size() && edges.ends().intStream().allMatch(byId::containsKey)) {
      nodes.labels().replaceAll((IntUnaryOperator) byId::get);
      edges.ends().replaceAll((IntUnaryOperator) byId::get);
    }
  }
}
