package dev.bellows.core.internal.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.NodeList;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Reads node-link JSON, as NetworkX, D3 and Cytoscape write it: an array of {@code nodes}, and one
 * of {@code links} or {@code edges}, or one array of both.
 */
public final class NodeLinkReader {
  private static final int MAX_DEPTH = 90;
  private static final int MOST_KEYS = 50;
  private static final int MAX_STRING_CHARS = 1 << 20;
  private static final int MAX_TUPLE_CHARS = 1 << 13;

  /** Objects that only wrap the keys of what they are in. */
  private static final Set<String> WRAPPERS = Set.of("data", "attributes", "elements");

  /** What a node is known by, the first counting most. */
  private static final List<String> ID_KEYS = List.of("id", "key", "name");

  /** Beside a source and a target, 'from' and 'to' are attributes. */
  private static final List<String> END_KEYS = List.of("source", "target", "from", "to");

  private enum Role {
    NODE,
    EDGE,
    /** One of Cytoscape's elements, whose keys show what it is. */
    EITHER
  }

  /** {@code text} is empty unless it is the weight. */
  private record Attribute(String key, boolean numeric, String text) {}

  /** What has been read of a node or an edge. */
  private static final class Item {
    final @Nullable String[] ids = new String[ID_KEYS.size()];
    final @Nullable String[] ends = new String[2];
    final List<Attribute> attributes = new ArrayList<>();
    String group = "";
    String index = "";
    boolean hasData;

    String idOr(String otherwise) {
      return Arrays.stream(ids).filter(Objects::nonNull).findFirst().orElse(otherwise);
    }
  }

  private final JsonParser json;
  private final Reading reading;
  private final VertexLabels labels;
  private final NodeList nodes;
  private final EdgeRecords edges;
  private final Set<String> otherKeys = new HashSet<>();
  private boolean hasNodes;
  private boolean hasEdges;
  private boolean endsAreNumbers = true;

  private NodeLinkReader(JsonParser json, Reading reading) {
    this.json = json;
    this.reading = reading;
    labels = new VertexLabels(reading, false);
    nodes = new NodeList(reading);
    edges = new EdgeRecords(reading);
  }

  public static GraphFile read(InputStream in, Reading reading) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxStringLength(MAX_STRING_CHARS)
                    .build())
            .build();
    try (JsonParser json = factory.createParser(new InputStreamReader(in, UTF_8.newDecoder()))) {
      return new NodeLinkReader(json, reading).read();
    } catch (StreamConstraintsException e) {
      throw reading.error(
          "the JSON is nested more than %s deep, or has a value of more than %s characters"
              .formatted(MAX_DEPTH, MAX_STRING_CHARS));
    } catch (JsonProcessingException e) {
      throw reading.error(
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          "the JSON is damaged or truncated"
              + (e.getLocation() == null ? "" : " at column " + e.getLocation().getColumnNr()));
    } catch (CharacterCodingException e) {
      throw reading.error("the JSON is not valid UTF-8");
    }
  }

  private GraphFile read() throws IOException {
    if (json.nextToken() == JsonToken.START_OBJECT) {
      readDocument();
    } else if (json.currentToken() == JsonToken.START_ARRAY) {
      readItems(Role.EITHER);
    }
    if (!hasNodes || !hasEdges) {
      throw noGraph();
    }
    StringWriter rest = new StringWriter();
    json.releaseBuffered(rest);
    // Editors for DOS end a file with Ctrl-Z.
    if (!rest.toString().replace("\032", "").isBlank() || json.nextToken() != null) {
      throw error("more follows the graph; a JSON file must hold just one");
    }
    Places.resolve(nodes.labels(), edges.ends(), endsAreNumbers, reading);
    return nodes.build(labels, edges);
  }

  private BadInputException noGraph() {
    // Beside nodes, it is NetworkX's place for attributes.
    otherKeys.removeIf(key -> hasNodes && key.equals("graph"));
    return reading.error(OtherJson.refusal(otherKeys));
  }

  private void readDocument() throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      boolean array = json.nextToken() == JsonToken.START_ARRAY;
      if (array && key.equals("nodes")) {
        readItems(Role.NODE);
      } else if (array && (key.equals("links") || key.equals("edges"))) {
        readItems(Role.EDGE);
      } else if (array && key.equals("elements") && !hasNodes) {
        readItems(Role.EITHER);
      } else if (json.currentToken() == JsonToken.START_OBJECT && key.equals("elements")) {
        readDocument();
      } else {
        if (otherKeys.size() < MOST_KEYS) {
          otherKeys.add(key);
        }
        json.skipChildren();
      }
    }
  }

  private void readItems(Role role) throws IOException {
    hasNodes |= role != Role.EDGE;
    hasEdges |= role != Role.NODE;

    while (json.nextToken() != JsonToken.END_ARRAY) {
      Item item = new Item();
      if (json.currentToken() == JsonToken.START_OBJECT) {
        readKeys(item, role);
      } else if (role == Role.NODE) {
        item.ids[0] = id();
      } else if (json.currentToken() == JsonToken.START_ARRAY) {
        for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
          if (i < 2) {
            item.ends[i] = end();
          }
          json.skipChildren();
        }
      }
      if (role == Role.EITHER && !item.hasData) {
        item.attributes.forEach(attribute -> otherKeys.add(attribute.key()));
        throw noGraph();
      }
      String source = item.ends[0];
      String target = item.ends[1];
      if (source != null && target != null && !item.group.equals("nodes")) {
        edges.add(labels.of(source, line()), labels.of(target, line()), line());
      } else if (role == Role.EDGE || item.group.equals("edges")) {
        throw error(
            "an edge needs a 'source' and a 'target'; if this is no node-link graph, "
                + OtherJson.EXPORT);
      } else {
        addNode(item);
      }
    }
  }

  private void readKeys(Item item, Role role) throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (value == JsonToken.VALUE_NULL) {
        continue;
      }
      boolean object = value == JsonToken.START_OBJECT;
      int end = role == Role.NODE ? -1 : END_KEYS.indexOf(key);
      int id = role == Role.EDGE || object ? -1 : ID_KEYS.indexOf(key);
      if (role != Role.EDGE) {
        item.attributes.add(
            new Attribute(
                key, value.isNumeric() && id < 0, nodes.namesWeight(key) ? json.getText() : ""));
      }
      if (end == 0
          || end == 1
          || (end > 1
              && role == Role.EDGE
              && item.ends[end % 2] == null
              && value.isScalarValue())) {
        item.ends[end % 2] = end();
      } else if (id >= 0 && item.ids[id] == null) {
        item.ids[id] = id();
      } else if (object
          && (role == Role.NODE
              ? WRAPPERS.contains(key)
              : key.equals("data") && item.ends[0] == null)) {
        item.hasData = true;
        readKeys(item, role);
      } else if (role == Role.EITHER
          && key.equals("group")
          && json.getText().matches("nodes|edges")) {
        item.group = json.getText();
      } else if (key.equals("index") && value.isNumeric()) {
        item.index = json.getText();
      }
      json.skipChildren();
    }
  }

  private void addNode(Item item) throws IOException {
    int node = nodes.add(labels.of(item.idOr(Integer.toString(nodes.labels().size())), line()));
    nodes.name(node, Objects.requireNonNullElse(item.ids[ID_KEYS.indexOf("name")], ""));
    for (Attribute attribute : item.attributes) {
      if (nodes.isWeight(attribute.key(), attribute.numeric())) {
        nodes.weigh(node, nodes.parse(attribute.text(), line()), line());
      }
    }
    if (node == 0
        && nodes.namesWeight("weight")
        && item.attributes.stream().filter(other -> other.key().matches("px|weight")).count()
            == 2) {
      reading.warn(
          "took 'weight' for the weights, but a simulation of D3 3 stores the degree there");
    }
  }

  /** A simulation of D3 puts the whole node in the place of its id. */
  private String end() throws IOException {
    endsAreNumbers &= json.currentToken().isNumeric();
    if (json.currentToken() != JsonToken.START_OBJECT) {
      return id();
    }
    Item node = new Item();
    readKeys(node, Role.NODE);
    return node.idOr(node.index);
  }

  /** An array is a tuple of Python's, and is written as there. */
  private String id() throws IOException {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      if (!json.currentToken().isScalarValue() || json.currentToken() == JsonToken.VALUE_NULL) {
        throw error("a vertex id must be a string, a number or an array of these");
      }
      return json.getText();
    }
    StringJoiner tuple = new StringJoiner(", ", "(", ")");
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (tuple
              .add(json.currentToken() == JsonToken.VALUE_STRING ? "'" + id() + "'" : id())
              .length()
          > MAX_TUPLE_CHARS) {
        throw error("a vertex id is longer than " + MAX_TUPLE_CHARS + " characters");
      }
    }
    return tuple.toString();
  }

  private long line() {
    return json.currentTokenLocation().getLineNr();
  }

  private BadInputException error(String cause) {
    return reading.error(line(), cause);
  }
}
