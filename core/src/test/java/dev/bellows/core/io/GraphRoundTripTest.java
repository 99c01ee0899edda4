package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Writes random graphs in every format and dressing, and reads them back without a flag. */
class GraphRoundTripTest {
  private enum Dressing {
    PLAIN,
    CRLF_AND_BOM,
    CR_AND_CTRL_Z,
    UTF16,
    UTF16_WITHOUT_BOM,
    GZIP,
    BZIP2,
    XZ
  }

  private final Random random = new Random(7);

  /** Has no isolated vertex, which an edge list could not hold. */
  private Graph randomGraph(boolean weighted) {
    int n = 3 + random.nextInt(40);
    Graph.Builder builder =
        Graph.builder().addVertices(random.longs(n, 1, weighted ? 1000 : 2).toArray());
    for (int v = 1; v < n; v++) {
      for (int i = random.nextInt(3); i >= 0; i--) {
        builder.addEdge(v, random.nextInt(v));
      }
    }
    return builder.build();
  }

  private static String write(Graph graph, GraphFormat format) throws IOException {
    int n = graph.vertexCount();
    long m = graph.edgeCount();
    return switch (format) {
      case METIS -> {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        GraphFiles.writeMetis(graph, out);
        yield out.toString(UTF_8);
      }
      case DIMACS ->
          "c a graph\np edge %s %s\n".formatted(n, m)
              + edges(graph, "e %s %s\n")
              + weights(graph, "n %s %s\n");
      case PACE -> "p td %s %s\n".formatted(n, m) + edges(graph, "%s %s\n");
      case SNAP ->
          "# Nodes: %s Edges: %s\n".formatted(n, 2 * m) + edges(graph, "%1$s\t%2$s\n%2$s\t%1$s\n");
      case KONECT ->
          "%% sym weighted\n%% %s %s %s\n".formatted(m, n, n) + edges(graph, "%s %s 0.5\n");
      case CSV -> "Weight;Target;Source\n" + edges(graph, "0,5;\"%s\";%s\n");
      case EDGE_LIST -> edges(graph, "%s %s\n");
      case MATRIX_MARKET ->
          "%%%%MatrixMarket matrix coordinate pattern symmetric\n%s %s %s\n".formatted(n, n, m)
              + edges(graph, "%2$s %1$s\n");
      case GRAPHML ->
          "<?xml version='1.0'?>\n<graphml><key id='w' for='node' attr.name='weight'/><graph>\n"
              + edges(graph, "<edge source='%s' target='%s'/>\n")
              + weights(graph, "<node id='%s'><data key='w'>%s</data></node>\n")
              + "</graph></graphml>\n";
      case GML ->
          "graph [\n"
              + weights(graph, "node [ id %s weight %s ]\n")
              + edges(graph, "edge [ source %s target %s ]\n")
              + "]\n";
      case NODE_LINK ->
          "{\"nodes\": [\n%s],\n\"links\": [\n%s]}\n"
              .formatted(
                  weights(graph, "{\"id\": %s, \"weight\": %s},\n"),
                  edges(graph, "{\"source\": %s, \"target\": %s},\n"))
              .replace(",\n]", "\n]");
      case ADJACENCY_LIST ->
          "#x.py\n# GMT Thu Jan  1 00:00:00 1970\n# \n"
              + lines(
                  n,
                  v ->
                      IntStream.concat(
                              IntStream.of(v), Arrays.stream(graph.neighbors(v)).filter(u -> u > v))
                          .mapToObj(u -> String.valueOf(u + 1)));
      case MATRIX ->
          lines(n, v -> IntStream.range(0, n).mapToObj(u -> graph.adjacent(u, v) ? "1" : "0"));
      case GRAPH6 -> graph6(graph);
    };
  }

  private static String lines(int count, IntFunction<Stream<String>> words) {
    return IntStream.range(0, count)
        .mapToObj(v -> words.apply(v).collect(joining(" ", "", "\n")))
        .collect(joining());
  }

  private static String graph6(Graph graph) {
    int n = graph.vertexCount();
    char[] sixes = new char[(n * (n - 1) / 2 + 5) / 6];
    Arrays.fill(sixes, '?');
    int bit = 0;
    for (int v = 1; v < n; v++) {
      for (int u = 0; u < v; u++, bit++) {
        sixes[bit / 6] += (char) (graph.adjacent(u, v) ? 32 >> (bit % 6) : 0);
      }
    }
    return ">>graph6<<" + (char) ('?' + n) + new String(sixes) + "\n";
  }

  private static String edges(Graph graph, String line) {
    StringBuilder text = new StringBuilder();
    for (int v = 0; v < graph.vertexCount(); v++) {
      for (int u : graph.neighbors(v)) {
        text.append(v < u ? line.formatted(v + 1, u + 1) : "");
      }
    }
    return text.toString();
  }

  private static String weights(Graph graph, String line) {
    StringBuilder text = new StringBuilder();
    for (int v = 0; v < graph.vertexCount(); v++) {
      text.append(line.formatted(v + 1, graph.weight(v)));
    }
    return text.toString();
  }

  private static byte[] dress(String text, Dressing dressing) throws IOException {
    return switch (dressing) {
      case PLAIN -> text.getBytes(UTF_8);
      case CRLF_AND_BOM -> ("\ufeff" + text.replace("\n", " \r\n\r\n")).getBytes(UTF_8);
      case CR_AND_CTRL_Z -> (text.replace('\n', '\r') + "\032").getBytes(UTF_8);
      case UTF16 -> ("\ufeff" + text).getBytes(UTF_16BE);
      case UTF16_WITHOUT_BOM -> text.getBytes(UTF_16LE);
      case GZIP, BZIP2, XZ -> {
        // Two streams in a row, as parallel compressors write them.
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(compress(text.substring(0, text.length() / 2), dressing));
        out.writeBytes(compress(text.substring(text.length() / 2), dressing));
        yield out.toByteArray();
      }
    };
  }

  private static byte[] compress(String text, Dressing dressing) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (dressing) {
          case GZIP -> new GZIPOutputStream(bytes);
          case BZIP2 -> new BZip2CompressorOutputStream(bytes, 1);
          default -> new XZOutputStream(bytes, new LZMA2Options(0));
        }) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static GraphFile read(byte[] bytes) throws IOException {
    return GraphFiles.read(
        new ByteArrayInputStream(bytes),
        "g",
        ReadOptions.defaults().withStrict(true),
        warning -> {});
  }

  @ParameterizedTest
  @EnumSource(GraphFormat.class)
  void everyDressingGivesTheSameGraph(GraphFormat format) throws IOException {
    boolean weighted =
        Set.of(
                GraphFormat.METIS,
                GraphFormat.DIMACS,
                GraphFormat.GRAPHML,
                GraphFormat.GML,
                GraphFormat.NODE_LINK)
            .contains(format);
    for (int round = 0; round < 3; round++) {
      Graph graph = randomGraph(weighted);
      for (Dressing dressing : Dressing.values()) {
        GraphFile file = read(dress(write(graph, format), dressing));
        assertThat(file.graph()).as("%s", dressing).isEqualTo(graph);
        assertThat(file.ids().isEmpty()).isEqualTo(format != GraphFormat.GRAPH6);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"CSV", "EDGE_LIST", "ADJACENCY_LIST", "MATRIX"},
      mode = EnumSource.Mode.EXCLUDE)
  void aFileThatGivesItsSizeCannotLoseLines(GraphFormat format) throws IOException {
    String text = write(randomGraph(true), format);
    for (int end = text.indexOf('\n'); end < text.length() - 1; end = text.indexOf('\n', end + 1)) {
      // DIMACS does not count its weights, so the loss of all of them cannot show.
      if (!text.startsWith("n 1 ", end + 1)) {
        byte[] start = text.substring(0, end + 1).getBytes(UTF_8);
        assertThatThrownBy(() -> read(start), "cut at %s", end)
            .isInstanceOf(BadInputException.class);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "BZIP2", "XZ"})
  void compressedDataCannotBeCutWithinAStream(Dressing dressing) throws IOException {
    byte[] whole = dress("1 2\n2 3\n", dressing);
    int firstStream = compress("1 2\n", dressing).length;
    for (int length = 0; length < whole.length; length++) {
      byte[] start = Arrays.copyOf(whole, length);
      if (length != firstStream) {
        assertThatThrownBy(() -> read(start), "cut at %s", length)
            .isInstanceOf(BadInputException.class);
      }
    }
  }
}
