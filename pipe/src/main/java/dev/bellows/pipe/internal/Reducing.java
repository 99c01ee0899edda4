package dev.bellows.pipe.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Question;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Trace;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.internal.question.Restriction;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.WeightScale;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Reduces a graph, and lifts sets of its kernel. In between, the client holds the kernel. */
final class Reducing {
  private Reducing() {}

  /** Replies with the kernel in the caller's units, and with what {@link #restore} reads. */
  static Encoder reduce(Call call) throws IOException {
    Decoder in = call.in();
    GraphFile file = Names.on(Structures.read(in));
    ReducerOptions options = options(in.options());
    Question question = Question.independentSet().withExcluded(in.set());
    BigDecimal[] weights =
        in.flag()
            ? LongStream.of(in.longs()).mapToObj(BigDecimal::valueOf).toArray(BigDecimal[]::new)
            : in.decimals();
    Restriction whole =
        Restriction.of(
            file, v -> Decimals.weight(weights[v], () -> file.idOf(v)), file::idOf, question);
    Kernel kernel =
        Reducer.reduce(whole.graph(), options, progress -> {}, call.cancelled()).kernel();
    WeightScale scale = whole.thresholds().scale();
    ByteArrayOutputStream trace = new ByteArrayOutputStream();
    kernel.trace().writeTo(trace);
    Encoder stored = new Encoder();
    Structures.write(kernel.original(), stored).longs(weightsOf(kernel.original()).toArray());
    Structures.write(kernel.graph(), stored).longs(weightsOf(kernel.graph()).toArray());
    return new Encoder()
        .nested(Structures.write(kernel.graph(), new Encoder()))
        .weights(weightsOf(kernel.graph()).mapToObj(scale::valueOf).toList())
        .decimal(scale.valueOf(kernel.offset()))
        .decimal(scale.roundingError())
        .nested(stored.bytes(trace.toByteArray()));
  }

  static Kernel restore(Decoder in) {
    Graph original = Structures.read(in).withWeights(in.longs());
    Graph reduced = Structures.read(in).withWeights(in.longs());
    try {
      return Kernel.of(original, reduced, Trace.readFrom(new ByteArrayInputStream(in.bytes())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Encoder lift(Kernel kernel, Call call) {
    BitSet set = call.in().set();
    Names.refuse(kernel.graph().conflict(set), "the set", "an edge of the kernel joins them");
    return new Encoder().set(kernel.lift(set));
  }

  private static ReducerOptions options(Map<String, String> given) {
    ReducerOptions options =
        ReducerOptions.defaults().withThreads(Runtime.getRuntime().availableProcessors());
    for (Map.Entry<String, String> option : given.entrySet()) {
      String value = option.getValue();
      options =
          switch (option.getKey()) {
            case "preset" -> options.withPreset(value);
            case "time_limit" -> options.withTimeLimit(Call.seconds(value));
            case "max_cycles" -> options.withMaxCycles(Long.parseLong(value));
            case "seed" -> options.withSeed(Long.parseLong(value));
            case "threads" -> options.withThreads(Integer.parseInt(value));
            default -> throw Call.unknown(option.getKey());
          };
    }
    return options;
  }

  private static LongStream weightsOf(Graph graph) {
    return IntStream.range(0, graph.vertexCount()).mapToLong(graph::weight);
  }
}
