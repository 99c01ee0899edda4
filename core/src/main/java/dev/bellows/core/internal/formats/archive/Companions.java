package dev.bellows.core.internal.formats.archive;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.io.WeightsNames;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The files beside a graph that may hold its weights. The graph gets them, is refused, or has a
 * warning that says why it does without.
 *
 * @param files none unless the tie is {@code PAIRED}, {@code UNCLEAR} or {@code DOUBTFUL}
 */
public record Companions(Tie tie, List<Input> files) {
  public static final Companions NONE = new Companions(Tie.NONE, List.of());

  /** What the files are to the graph. */
  public enum Tie {
    NONE,
    /** The first file has its weights, and the others are passed over. */
    PAIRED,
    /** The files have weights, but their names do not say whose. */
    UNCLEAR,
    /** The files may have its weights, if they fit it. */
    DOUBTFUL,
    /** Other graphs have files of weights, and this one has none. */
    LEFT_OUT,
    /** It is no graph, but weights that came without one. */
    ORPHAN
  }

  /** Reads the graph, as often as it is asked to. */
  public interface Parser {
    GraphFile read(Reading reading, Consumer<String> warnings) throws IOException;
  }

  /** Returns what they are to each graph of a file that has so many. */
  public Companions forEachOf(int graphs) {
    return tie == Tie.PAIRED && graphs > 1 ? new Companions(Tie.UNCLEAR, files) : this;
  }

  public GraphFile read(String name, ReadOptions options, Parser parser, Consumer<String> warnings)
      throws IOException {
    Reading alone = new Reading(name, options);
    if (tie == Tie.ORPHAN && options.format().isEmpty()) {
      throw alone.error(
          "looks like weights, and no graph came with it; if it is a graph, give --format");
    }
    if (options.weightsFile().isPresent() || options.weights().isPresent()) {
      GraphFile graph = parser.read(alone, warnings);
      if (!files.isEmpty()) {
        warnings.accept(name + ": has the weights that were given, and not those of " + names());
      }
      return graph;
    }
    List<String> held = new ArrayList<>();
    GraphFile graph =
        tie == Tie.PAIRED ? readPaired(alone, parser, held) : readUnpaired(alone, parser, held);
    held.forEach(warnings);
    return graph;
  }

  private GraphFile readPaired(Reading alone, Parser parser, List<String> warnings)
      throws IOException {
    Reading paired = new Reading(alone.name(), alone.options(), files.get(0));
    GraphFile graph = parser.read(paired, warnings::add);
    if (paired.mayHaveOwnWeights()
        && attempt(alone, parser)
            .filter(own -> !isUnweighted(own) && !weighAlike(own, graph))
            .isPresent()) {
      throw alone.error(
          "has weights of its own, and %s has others; give that file as --weights, or leave it out"
              .formatted(files.get(0).name()));
    }
    warnings.add(
        0,
        alone.name()
            + ": took the weights from "
            + files.stream().map(Input::name).collect(Collectors.joining(", and not from ")));
    return graph;
  }

  private GraphFile readUnpaired(Reading alone, Parser parser, List<String> warnings)
      throws IOException {
    GraphFile graph = parser.read(alone, warnings::add);
    if (tie == Tie.LEFT_OUT && isUnweighted(graph)) {
      warnings.add(alone.name() + ": every vertex weighs 1, since no file of weights has its name");
    } else if (!files.isEmpty() && !isUnweighted(graph)) {
      warnings.add(alone.name() + ": keeps its own weights, and takes none from " + names());
    } else if (!files.isEmpty()) {
      if (tie == Tie.UNCLEAR || anyFits(alone, parser)) {
        throw unclear(alone);
      }
      warnings.add(
          "%s: every vertex weighs 1, since %s cannot be read as its weights"
              .formatted(alone.name(), names()));
    }
    return graph;
  }

  private boolean anyFits(Reading alone, Parser parser) throws IOException {
    for (Input file : files) {
      if (attempt(new Reading(alone.name(), alone.options(), file), parser).isPresent()) {
        return true;
      }
    }
    return false;
  }

  private BadInputException unclear(Reading alone) {
    String graph = alone.name().substring(alone.name().lastIndexOf(':') + 1);
    return alone.error(
        "has no weights, and it is not clear whether %s has them; call its file of weights %s, or give it as --weights%s; to do without, leave that file out"
            .formatted(
                names(),
                WeightsNames.nameFor(graph),
                tie == Tie.DOUBTFUL ? ", or name their column with --weight-attribute" : ""));
  }

  private static Optional<GraphFile> attempt(Reading reading, Parser parser) throws IOException {
    try {
      return Optional.of(parser.read(reading, unused -> {}));
    } catch (BadInputException e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        throw e;
      }
      return Optional.empty();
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

  private String names() {
    return files.stream().map(Input::name).collect(Collectors.joining(" or "));
  }
}
