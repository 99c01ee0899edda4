package dev.bellows.core.internal.formats;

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
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads node-link JSON, as NetworkX, D3 and Cytoscape write it: an array of {@code nodes}, and one
 * of {@code links} or {@code edges}.
 */
final class NodeLinkReader {
  private static final int MAX_DEPTH = 90;
  private static final int MAX_STRING_CHARS = 1 << 20;
  private static final int MAX_TUPLE_CHARS = 1 << 13;

  /** Objects that only wrap the keys of what they are in. */
  private static final Set<String> WRAPPERS = Set.of("data", "attributes", "elements");

  /** What a node is known by, the first counting most. */
  private static final List<String> ID_KEYS = List.of("id", "key", "name");

  private final JsonParser json;
  private final Reading reading;
  private final VertexLabels labels;
  private final NodeList nodes;
  private final EdgeRecords edges;
  private boolean hasNodes;
  private boolean hasEdges;

  private NodeLinkReader(JsonParser json, Reading reading) {
    this.json = json;
    this.reading = reading;
    labels = new VertexLabels(reading, false);
    nodes = new NodeList(reading);
    edges = new EdgeRecords(reading);
  }

  static GraphFile read(InputStream in, Reading reading) throws IOException {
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
      StringWriter rest = new StringWriter();
      json.releaseBuffered(rest);
      // Editors for DOS end a file with Ctrl-Z.
      if (!rest.toString().replace("\032", "").isBlank() || json.nextToken() != null) {
        throw error("more follows the graph; a JSON file must hold just one");
      }
    }
    if (!hasNodes || !hasEdges) {
      throw reading.error(
          "the JSON is no node-link graph: an object with the arrays 'nodes' and 'links' or 'edges'");
    }
    resolvePlaces();
    return nodes.build(labels, edges);
  }

  private void readDocument() throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (value == JsonToken.START_ARRAY && key.equals("nodes")) {
        hasNodes = true;
        while (json.nextToken() != JsonToken.END_ARRAY) {
          readNode();
        }
      } else if (value == JsonToken.START_ARRAY && (key.equals("links") || key.equals("edges"))) {
        hasEdges = true;
        while (json.nextToken() != JsonToken.END_ARRAY) {
          readEdge();
        }
      } else if (value == JsonToken.START_OBJECT && key.equals("elements")) {
        readDocument();
      } else {
        json.skipChildren();
      }
    }
  }

  private void readNode() throws IOException {
    int node = nodes.add(0);
    Map<String, String> ids = new HashMap<>();
    if (json.currentToken() == JsonToken.START_OBJECT) {
      readAttributes(node, ids);
    } else {
      ids.put("id", id());
    }
    String id =
        ID_KEYS.stream()
            .map(ids::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(Integer.toString(node));
    nodes.labels().set(node, labels.of(id, line()));
  }

  private void readAttributes(int node, Map<String, String> ids) throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      if (value == JsonToken.VALUE_NULL) {
        continue;
      }
      if (nodes.isWeight(key, value.isNumeric() && !ID_KEYS.contains(key))) {
        nodes.weigh(node, nodes.parse(json.getText(), line()), line());
      } else if (value == JsonToken.START_OBJECT && WRAPPERS.contains(key)) {
        readAttributes(node, ids);
      } else if (ID_KEYS.contains(key) && value != JsonToken.START_OBJECT) {
        ids.putIfAbsent(key, id());
      } else {
        json.skipChildren();
      }
    }
  }

  private void readEdge() throws IOException {
    List<@Nullable String> ends = Arrays.asList(null, null);
    if (json.currentToken() == JsonToken.START_OBJECT) {
      readEnds(ends);
    } else if (json.currentToken() == JsonToken.START_ARRAY) {
      for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
        if (i < 2) {
          ends.set(i, id());
        } else {
          json.skipChildren();
        }
      }
    }
    String source = ends.get(0);
    String target = ends.get(1);
    if (source == null || target == null) {
      throw error("an edge needs a 'source' and a 'target'");
    }
    edges.add(labels.of(source, line()), labels.of(target, line()), line());
  }

  /** Beside a source and a target, 'from' and 'to' are attributes. */
  private void readEnds(List<@Nullable String> ends) throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      int end =
          key.equals("source") || key.equals("from")
              ? 0
              : key.equals("target") || key.equals("to") ? 1 : -1;
      if (end >= 0
          && (key.equals("source")
              || key.equals("target")
              || (ends.get(end) == null && value.isScalarValue()))) {
        ends.set(end, id());
      } else if (value == JsonToken.START_OBJECT && key.equals("data") && ends.get(0) == null) {
        readEnds(ends);
      } else {
        json.skipChildren();
      }
    }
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

  /**
   * Where all nodes have names and all ends are numbers, those are places in the list, as D3 has
   * them.
   */
  private void resolvePlaces() {
    IntArrayList names = nodes.labels();
    if (names.intStream().allMatch(label -> label < 0)
        && edges.ends().intStream().allMatch(end -> end >= 0 && end < names.size())) {
      edges.ends().replaceAll((IntUnaryOperator) names::getInt);
    }
  }

  private long line() {
    return json.currentTokenLocation().getLineNr();
  }

  private BadInputException error(String cause) {
    return reading.error(line(), cause);
  }
}
