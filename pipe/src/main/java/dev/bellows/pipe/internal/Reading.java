package dev.bellows.pipe.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.VertexIds;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads a file for the client, which then treats the graph like one of its own. */
final class Reading {
  private Reading() {}

  static Encoder read(Call call) throws IOException {
    Path path = Path.of(call.in().text());
    List<String> warnings = new ArrayList<>();
    GraphFile file = GraphFiles.read(path, options(call.in().options()), warnings::add);
    Graph graph = file.graph();
    BitSet looped = new BitSet();
    long[] withheld = new long[graph.vertexCount()];
    for (String line : new String(file.selfLoops().toText(), UTF_8).lines().toList()) {
      String[] vertexAndWeight = line.split(" ", -1);
      int v = Integer.parseInt(vertexAndWeight[0]);
      looped.set(v);
      withheld[v] = Long.parseLong(vertexAndWeight[1]);
    }
    IntFunction<BigDecimal> weight =
        file.exactWeights().orElse(v -> file.scale().valueOf(graph.weight(v) + withheld[v]));
    Encoder out =
        new Encoder()
            .nested(Structures.write(graph, new Encoder()))
            .bytes(file.ids().map(VertexIds::toText).orElse(new byte[0]))
            .weights(IntStream.range(0, graph.vertexCount()).mapToObj(weight).toList())
            .set(looped)
            .set(file.selfLoops().keptOut())
            .number(warnings.size());
    warnings.forEach(out::text);
    return out;
  }

  private static ReadOptions options(Map<String, String> given) {
    ReadOptions options = ReadOptions.defaults();
    for (Map.Entry<String, String> option : given.entrySet()) {
      String value = option.getValue();
      options =
          switch (option.getKey()) {
            case "format" -> options.withFormatNamed(value);
            case "weights" -> options.withWeights(Path.of(value));
            case "weight" -> options.withWeightAttribute(value);
            case "header" -> options.withHeaderRow(Boolean.parseBoolean(value));
            case "source" -> options.withColumns(value, given.getOrDefault("target", ""));
            case "target" -> options;
            case "self_loops" -> options.withSelfLoopsExcluded(value.equals("exclude"));
            default -> throw Call.unknown(option.getKey());
          };
    }
    return options;
  }
}
