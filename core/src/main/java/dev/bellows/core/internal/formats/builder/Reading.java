package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.internal.formats.text.WeightColumn;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.SelfLoops;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the readers of all formats share during one reading: options, limits and warnings. */
public final class Reading {
  /** Readers check the size whenever they have collected this many more records. */
  public static final int CHECK_INTERVAL = 1 << 16;

  /** Leaves a bit of an int free, and keeps both directions of all edges within one array. */
  static final int MAX_COUNT = AdjacencyRows.MAX_ARRAY / 2;

  // What reading takes at its peak, with the copies made while arrays grow.
  private static final int BYTES_PER_VERTEX = 48;
  private static final int BYTES_PER_EDGE = 16;
  private static final int BYTES_PER_ENTRY = 40;

  private final String name;
  private final ReadOptions options;
  private final List<String> warnings = new ArrayList<>();
  private final BitSet loops = new BitSet();
  private final @Nullable Input weightsInput;
  private String readAs = "";
  private final Set<Flag> used = EnumSet.noneOf(Flag.class);
  private boolean mayHaveOwnWeights;
  private boolean keepsOut;
  private @Nullable VertexIds names;
  private @Nullable Input cliquesInput;

  public Reading(String name, ReadOptions options) {
    this(name, options, null);
  }

  /** Takes the weights from {@code companion}, unless the options have others. */
  public Reading(String name, ReadOptions options, @Nullable Input companion) {
    weightsInput =
        options
            .weightsFile()
            .map(file -> Input.of(file, options.weightsName().orElseThrow()))
            .orElse(options.weights().isPresent() ? null : companion);
    this.name = name;
    this.options = options;
  }

  public String name() {
    return name;
  }

  public ReadOptions options() {
    return options;
  }

  /** Returns the warnings so far. They are held back, since they mean nothing if reading fails. */
  public List<String> warnings() {
    return warnings;
  }

  public void warn(String message) {
    if (!warnings.contains(name + ": " + message)) {
      warnings.add(name + ": " + message);
    }
  }

  /** Warns of so many mended faults, if there are any. */
  public void warn(String action, long count, String noun) {
    if (count > 0) {
      warn(action + " " + count + " " + noun + (count == 1 ? "" : "s"));
    }
  }

  public void warnIfCutOff(TextScanner text) {
    if (!text.lastLineEnded()) {
      warn("the last line has no line end; if the file was cut off there, it is incomplete");
    }
  }

  /** Notes a file that lists cliques of the graph. */
  public void takeCliquesFrom(Input input) {
    cliquesInput = input;
  }

  public Optional<Input> cliquesInput() {
    return Optional.ofNullable(cliquesInput);
  }

  /** Returns the file of the weights, if they have one of their own. */
  Optional<Input> weightsInput() {
    return Optional.ofNullable(weightsInput);
  }

  /** Lets a file of weights go by these names in place of the ids. */
  void nameVertices(VertexIds names) {
    this.names = names;
  }

  public boolean replacesWeights() {
    return weightsInput != null || options.weights().isPresent();
  }

  /** Notes what users are told of the file's dialect. */
  public void readAs(String summary) {
    readAs = summary;
  }

  public void addToReadAs(String detail) {
    readAs += "; " + detail;
  }

  public String readAs() {
    return readAs;
  }

  /** Returns whether the graph's file has turned out to have a place for weights. */
  public boolean mayHaveOwnWeights() {
    return mayHaveOwnWeights;
  }

  public void noteUsed(Flag flag) {
    used.add(flag);
  }

  public void warnOfIdleFlags() {
    Flag.idle(options, used).forEach(this::warn);
  }

  /** Returns the vertices with self-loops, for the readers to add to. */
  public BitSet loops() {
    return loops;
  }

  /** Keeps a vertex out of every set, as a self-loop that no option drops. */
  void keepOut(int vertex) {
    loops.set(vertex);
    keepsOut = true;
  }

  /** Returns whether a stored 0 is no edge. */
  public boolean skipsZeros() {
    noteUsed(Flag.ZERO_ENTRIES);
    return options.zeroEntriesSkipped().orElse(false);
  }

  public void warnOfZeros(String place, long zeros) {
    if (zeros > 0 && options.zeroEntriesSkipped().isEmpty()) {
      warn(
          "%s stores %s; a zero counts as an edge, and --zero-entries skip leaves it out"
              .formatted(place, zeros == 1 ? "a zero" : zeros + " zeros"));
    }
  }

  /** For a format that has values, once the self-loops among so many vertices are known. */
  public void warnOfDiagonal(int vertices) {
    if (loops.cardinality() > Math.max(1, vertices / 2) && !replacesWeights()) {
      warn(
          "ignored the values on the diagonal; if they are the weights, as in a QUBO, give them with --weights");
    }
  }

  public void warnOfLoops(long count) {
    if (options.selfLoopsExcluded()) {
      warn("kept out of the set the vertices of", count, "self-loop");
    } else {
      warn("dropped", count, "self-loop");
    }
  }

  WeightColumn.Scaled scaled(WeightColumn weights, String file) throws BadInputException {
    WeightColumn.Scaled scaled = weights.scale(file, options);
    if (scaled.scale().isRounded() && !options.rounding()) {
      warn(
          "rounded the weights to multiples of %s, since 64 bits cannot hold them exactly; a set is called optimal only if those that can matter are exact"
              .formatted(scaled.scale().unit().stripTrailingZeros()));
    }
    return scaled;
  }

  /** Returns the graph that {@code builder} makes of the weights, once the self-loops are known. */
  public GraphFile file(
      WeightColumn.Scaled scaled, @Nullable VertexIds ids, Function<long[], Graph> builder) {
    long[] weights = scaled.weights();
    boolean excluded = keepsOut || options.selfLoopsExcluded();
    SelfLoops withheld = SelfLoops.of(loops, v -> excluded ? weights[v] : 0);
    // A vertex of weight 0 is never chosen, by any solver.
    loops.stream().filter(v -> excluded).forEach(v -> weights[v] = 0);
    GraphFile file =
        GraphFile.of(builder.apply(weights), ids, scaled.scale())
            .withSelfLoops(excluded ? withheld.keepingOut() : withheld);
    return scaled.exact() == null ? file : file.withExactWeights(scaled.exact());
  }

  public BadInputException error(String cause) {
    return new BadInputException(name + ": " + cause);
  }

  public BadInputException error(long line, String cause) {
    return error("line " + line + ": " + cause);
  }

  /** Returns the error for a fault that would be mended without {@code --strict}. */
  public BadInputException refusal(long line, String fault) {
    return error(line, fault + ", which --strict refuses");
  }

  /** Checks the counts in a header, for which no memory is taken yet. */
  public void checkClaim(long line, long vertices, long edges) throws IOException {
    if (vertices < 0 || edges < 0) {
      throw error(line, "the header has a negative count");
    }
    options.sizeCheck().check(vertices, edges);
    if (edges > MAX_COUNT || vertices >= AdjacencyRows.MAX_ARRAY) {
      throw error(
          line,
          "the header promises %s vertices and %s edges, but the limits are %s and %s"
              .formatted(vertices, edges, AdjacencyRows.MAX_ARRAY - 1, MAX_COUNT));
    }
  }

  /** Checks a size for which memory is about to be taken. */
  public void checkSize(long vertices, long edges) throws IOException {
    options.sizeCheck().check(vertices, edges);
    checkRoom(
        "a graph of " + vertices + " vertices" + (edges > 0 ? " and " + edges + " edges" : ""),
        Math.max(vertices, edges),
        BYTES_PER_VERTEX * vertices + BYTES_PER_EDGE * edges);
  }

  /** Checks the members of all rows so far, which count as edges. */
  public void checkEntries(long vertices, long entries) throws IOException {
    options.sizeCheck().check(vertices, entries);
    checkRoom("the list of rows", entries, BYTES_PER_ENTRY * entries);
  }

  /** Checks that {@code what}, with so many items in so many bytes, fits arrays and the heap. */
  public void checkRoom(String what, long items, long bytes) throws BadInputException {
    if (items > MAX_COUNT) {
      throw error(what + " is too large: the limit for vertices and for edges is " + MAX_COUNT);
    }
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw tooLargeForHeap(what);
    }
  }

  public BadInputException tooLargeForHeap(String what) {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return error(what + " is too large to read in a heap of " + megabytes + " MB (-Xmx)");
  }

  /**
   * Returns the weights that the options ask for.
   *
   * @param own the weights in the graph's file, or null if it has none
   */
  public WeightColumn.Scaled weights(
      int vertices, @Nullable VertexIds ids, @Nullable WeightColumn own) throws IOException {
    mayHaveOwnWeights = own != null;
    if (weightsInput != null) {
      return names == null || names.equals(ids)
          ? WeightsFile.read(weightsInput, this, vertices, ids, false).scaled()
          : WeightsFile.byIdsOrNames(weightsInput, this, ids, names);
    }
    if (options.weights().isPresent()) {
      long[] given = options.weights().get().apply(vertices);
      if (given.length != vertices) {
        throw new IllegalArgumentException(
            "there are " + given.length + " weights for " + vertices + " vertices");
      }
      WeightColumn column = new WeightColumn();
      Arrays.stream(given).forEach(column::add);
      return scaled(column, name);
    }
    if (own != null) {
      return scaled(own, name);
    }
    long[] ones = new long[vertices];
    Arrays.fill(ones, 1);
    return new WeightColumn.Scaled(ones, WeightScale.ONE);
  }
}
