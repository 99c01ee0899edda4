package dev.bellows.core.internal.formats.archive;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The files beside a graph that may hold its weights. The graph gets them, is refused, or has a
 * warning that says why it does without.
 */
public record Companions(Tie tie, List<Input> files) {
  public static final Companions NONE = new Companions(Tie.NONE, List.of());

  /** What the files are to the graph. */
  public enum Tie {
    NONE,
    /** The first file has its weights, and the others are passed over. */
    PAIRED,
    /**
     * It is an edge list below its size. The first file has its weights, and a second its cliques.
     */
    ROUTING,
    /**
     * The files may have its weights. If there are none, only other graphs have files of weights.
     */
    UNPAIRED,
    /** The files have weights, but their names do not say whose. */
    UNCLEAR,
    /** It is no graph, but weights that came without one. */
    ORPHAN
  }

  /** Reads the graph, as often as it is asked to. */
  public interface Parser {
    GraphFile read(Reading reading) throws IOException;
  }

  /** Returns what they are to each graph of a file that has so many. */
  public Companions forEachOf(int graphs) {
    return tie == Tie.PAIRED && graphs > 1 ? new Companions(Tie.UNCLEAR, files) : this;
  }

  public GraphFile read(String name, ReadOptions options, Parser parser, Consumer<String> warnings)
      throws IOException {
    Reading reading =
        new Reading(
            name,
            tie == Tie.ROUTING
                ? options.withFormat(GraphFormat.EDGE_LIST).withHeaderRow(true)
                : options,
            tie == Tie.ROUTING || tie == Tie.PAIRED ? files.get(0) : null);
    if (tie == Tie.ORPHAN && options.formatName().isEmpty()) {
      throw reading.error(
          "looks like weights, and no graph came with it; if it is a graph, give --format");
    }
    if (tie == Tie.ROUTING && files.size() > 1) {
      reading.takeCliquesFrom(files.get(1));
    }
    GraphFile graph = parser.read(reading);
    if (options.weightsFile().isPresent() || options.weights().isPresent()) {
      if (!files.isEmpty() && tie != Tie.ROUTING) {
        reading.warn("has the weights that were given, and not those of " + names(" or "));
      }
    } else if (tie == Tie.PAIRED) {
      refuseOwnWeights(graph, reading, parser);
      warnings.accept(name + ": took the weights from " + names(", and not from "));
    } else if (tie == Tie.UNPAIRED || tie == Tie.UNCLEAR) {
      doWithout(graph, reading, parser);
    }
    reading.warnings().forEach(warnings);
    return graph;
  }

  private void refuseOwnWeights(GraphFile graph, Reading reading, Parser parser)
      throws IOException {
    GraphFile own = reading.mayHaveOwnWeights() ? attempt(reading, null, parser) : null;
    if (own != null && !isUnweighted(own) && !weighAlike(own, graph)) {
      throw reading.error(
          "has weights of its own, and %s has others; give that file as --weights, or leave it out"
              .formatted(files.get(0).name()));
    }
  }

  private void doWithout(GraphFile graph, Reading reading, Parser parser) throws IOException {
    if (!isUnweighted(graph)) {
      if (!files.isEmpty()) {
        reading.warn("keeps its own weights, and takes none from " + names(" or "));
      }
      return;
    }
    for (Input file : files) {
      if (tie == Tie.UNCLEAR || attempt(reading, file, parser) != null) {
        String own = reading.name().substring(reading.name().lastIndexOf(':') + 1);
        throw reading.error(
            "has no weights, and it is not clear whether %s has them; call its file of weights %s, or give it as --weights, or name their column with --weight-attribute; to do without, leave that file out"
                .formatted(names(" or "), WeightsNames.nameFor(own)));
      }
    }
    reading.warn(
        "every vertex weighs 1, since "
            + (files.isEmpty()
                ? "no file of weights has its name"
                : names(" or ") + " cannot be read as its weights"));
  }

  /** Reads the graph again with other weights, and returns null if that fails. */
  private static @Nullable GraphFile attempt(Reading like, @Nullable Input weights, Parser parser)
      throws IOException {
    try {
      return parser.read(new Reading(like.name(), like.options(), weights));
    } catch (BadInputException e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        throw e;
      }
      return null;
    }
  }

  /** A vertex that stays out for its self-loop weighs 0 in the graph. */
  private static boolean isUnweighted(GraphFile file) {
    Graph graph = file.graph();
    return IntStream.range(0, graph.vertexCount())
            .allMatch(v -> graph.weight(v) == 0 || graph.weight(v) == 1)
        && file.weightOf(graph.verticesOutside(new BitSet()))
                .compareTo(BigDecimal.valueOf(graph.vertexCount()))
            == 0;
  }

  private static boolean weighAlike(GraphFile one, GraphFile other) {
    Graph graph = one.graph();
    return one.scale().unit().compareTo(other.scale().unit()) == 0
        && IntStream.range(0, graph.vertexCount())
            .allMatch(v -> graph.weight(v) == other.graph().weight(v));
  }

  private String names(String separator) {
    return files.stream().map(Input::name).collect(Collectors.joining(separator));
  }
}
