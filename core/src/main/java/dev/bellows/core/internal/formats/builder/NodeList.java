package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The vertices of a format that lists them with their attributes, one of which may be the weight.
 */
public final class NodeList {
  private static final String USUAL_NAME = "weight";
  private static final int MOST_NAMED = 5;

  private final Reading reading;
  private final String weightName;
  private final IntArrayList labels = new IntArrayList();

  /** One for each of {@link #labels}. */
  private final WeightColumn weights = new WeightColumn();

  private final BitSet weighed = new BitSet();
  private final Set<String> unused = new TreeSet<>();
  private final Map<Integer, String> nodeNames = new HashMap<>();
  private boolean declared;

  public NodeList(Reading reading) {
    this.reading = reading;
    weightName = reading.options().weightAttribute().orElse(USUAL_NAME);
  }

  /** Returns whether an attribute is the one of the weights, if a vertex has it. */
  public boolean namesWeight(String attribute) {
    return !reading.replacesWeights()
        && (reading.options().weightAttribute().isPresent()
            ? attribute.equals(weightName)
            : attribute.equalsIgnoreCase(weightName));
  }

  /** Takes note that vertices have this attribute, and returns whether it is their weight. */
  public boolean isWeight(String attribute, boolean numeric) {
    boolean weight = namesWeight(attribute);
    declared |= weight;
    if (numeric && !weight && unused.size() < MOST_NAMED) {
      unused.add(TextScanner.quoted(attribute));
    }
    return weight;
  }

  /** Adds a node without a weight, and returns its number. */
  public int add(int label) throws IOException {
    labels.add(label);
    weights.add(1);
    if (labels.size() % Reading.CHECK_INTERVAL == 0) {
      reading.checkSize(labels.size(), 0);
    }
    return labels.size() - 1;
  }

  /** Returns the label of each node, for the caller to look at or to replace. */
  public IntArrayList labels() {
    return labels;
  }

  /**
   * Returns whether there is a file of weights, which may go by the names that nodes have beside
   * their ids.
   */
  public boolean wantsNames() {
    return reading.weightsInput().isPresent();
  }

  public void name(int node, String name) {
    if (wantsNames() && !name.isBlank() && name.lines().toList().equals(List.of(name))) {
      nodeNames.put(node, name);
    }
  }

  /** Returns null for an empty value. */
  public @Nullable BigDecimal parse(String weight, long line) throws BadInputException {
    try {
      return weight.isEmpty() ? null : WeightColumn.parse(weight);
    } catch (NumberFormatException e) {
      throw reading.error(line, "the weight " + TextScanner.quoted(weight) + " " + e.getMessage());
    }
  }

  /** Gives a node its weight, unless that is null. */
  public void weigh(int node, @Nullable BigDecimal weight, long line) throws BadInputException {
    if (weight != null && weighed.get(node)) {
      throw reading.error(line, "the node has a second weight");
    }
    if (weight != null) {
      weighed.set(node);
      weights.set(node, weight);
    }
  }

  public boolean isWeighed(int node) {
    return weighed.get(node);
  }

  public GraphFile build(VertexLabels names, EdgeRecords edges) throws IOException {
    VertexLabels.Numbering numbering = names.number(labels, edges.ends());
    int[] nodeOf = new int[numbering.vertices()];
    Arrays.fill(nodeOf, -1);
    for (int node = 0; node < labels.size(); node++) {
      int v = labels.getInt(node);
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
    reportAttributes();
    if (!labels.isEmpty() && new HashSet<>(nodeNames.values()).size() == labels.size()) {
      reading.nameVertices(VertexIds.of(Arrays.stream(nodeOf).mapToObj(nodeNames::get).toList()));
    }
    edges.link(numbering.vertices());
    return edges.build(numbering.ids(), byVertex);
  }

  private void reportAttributes() throws BadInputException {
    if (reading.replacesWeights()) {
      return;
    }
    boolean named = reading.options().weightAttribute().isPresent();
    String others = String.join(", ", unused);
    if (named && !declared && !labels.isEmpty()) {
      throw reading.error(
          "no vertex has the attribute "
              + TextScanner.quoted(weightName)
              + (unused.isEmpty() ? "" : "; their numeric ones are " + others));
    }
    reading.noteUsed(Flag.WEIGHT_ATTRIBUTE);
    if (declared) {
      reading.warn("assumed 1 for", labels.size() - weighed.cardinality(), "missing weight");
    }
    if (!named && !unused.isEmpty()) {
      reading.warn(
          "%s, and not %s; --weight-attribute names another"
              .formatted(
                  declared ? "the weights are the attribute 'weight'" : "every vertex weighs 1",
                  declared ? others : "what it has as " + others));
    }
  }
}
