package dev.bellows.core.io;

import dev.bellows.core.internal.formats.sniff.RowFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How to read a graph file. Immutable: each {@code with} method returns a changed copy. */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions(new Values());

  private final Values values;

  private ReadOptions(Values values) {
    this.values = values;
  }

  /** Returns options that tell the format from the content and mend what can be mended. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Reads the file as {@code format}, whatever it looks like. */
  public ReadOptions withFormat(GraphFormat format) {
    return with(copy -> copy.format = format);
  }

  /**
   * Reads the file as one of the {@link #formatNames}, or an alias of one, whatever it looks like.
   *
   * @throws IllegalArgumentException with a message that lists the names
   */
  public ReadOptions withFormatNamed(String name) {
    Optional<RowFormat> ofRows = RowFormat.named(name);
    try {
      return ofRows.isPresent()
          ? with(copy -> copy.format = ofRows.get())
          : withFormat(GraphFormat.named(name));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "unknown graph format '%s'; the formats are %s"
              .formatted(name, String.join(", ", formatNames())),
          e);
    }
  }

  /** Returns the names of each {@link GraphFormat}, and of the formats of a set packing's rows. */
  public static List<String> formatNames() {
    return Stream.concat(Stream.of(GraphFormat.values()), Stream.of(RowFormat.values()))
        .map(Object::toString)
        .toList();
  }

  /** Sets whether self-loops, repeated edges and one-sided edges are refused, not mended. */
  public ReadOptions withStrict(boolean strict) {
    return with(copy -> copy.strict = strict);
  }

  /** Sets whether to return the complement, whose independent sets are the file's cliques. */
  public ReadOptions withComplement(boolean complement) {
    return with(copy -> copy.complement = complement);
  }

  /** Takes the vertex weights from {@code file}, in place of the graph's own. */
  public ReadOptions withWeights(Path file) {
    return withWeights(file, file.toString());
  }

  /** Like {@link #withWeights(Path)}, for a file that messages call {@code name}. */
  public ReadOptions withWeights(Path file, String name) {
    return with(
        copy -> {
          copy.weightsFile = file;
          copy.weightsName = name;
          copy.weights = null;
        });
  }

  /** Takes the vertex weights from a function of the vertex count, in place of the graph's own. */
  public ReadOptions withWeights(IntFunction<long[]> weights) {
    return with(
        copy -> {
          copy.weightsFile = null;
          copy.weights = weights;
        });
  }

  /**
   * Sets whether weights that 64 bits cannot hold exactly are rounded to 15 digits of their sum, or
   * refused. By default they are rounded as finely as 64 bits allow, unless all are whole.
   */
  public ReadOptions withRounding(boolean rounding) {
    return with(copy -> copy.rounding = rounding);
  }

  /** Says whether the first row of an edge list is a header or an edge. */
  public ReadOptions withHeaderRow(boolean headerRow) {
    return with(copy -> copy.headerRow = headerRow);
  }

  /**
   * Sets whether a vertex with a self-loop stays out of every set, as a vertex cover needs it. It
   * then weighs 0 in the graph. By default the loop is dropped.
   */
  public ReadOptions withSelfLoopsExcluded(boolean excluded) {
    return with(copy -> copy.excludeSelfLoops = excluded);
  }

  /**
   * Sets whether a zero that a sparse matrix stores is no edge. By default it is one, with a
   * warning.
   */
  public ReadOptions withZeroEntriesSkipped(boolean skipped) {
    return with(copy -> copy.skipZeroEntries = skipped);
  }

  /**
   * Names the attribute of the vertices, or the column of the weights file, that holds the weights.
   */
  public ReadOptions withWeightAttribute(String name) {
    return with(copy -> copy.weightAttribute = name);
  }

  /**
   * Names the columns of an edge list that hold the ends: by their headings, or by numbers from 1.
   * In a table of sets, they hold the names and the items.
   */
  public ReadOptions withColumns(String source, String target) {
    if (source.equals(target)) {
      throw new IllegalArgumentException("the ends of an edge need two different columns");
    }
    return with(copy -> copy.columns = List.of(source, target));
  }

  /**
   * Sets what separates the cells of the graph's file. A space stands for any run of spaces and
   * tabs.
   */
  public ReadOptions withDelimiter(char delimiter) {
    if (!String.valueOf(delimiter).matches("[ \\t\\p{Punct}&&[^\"#%]]")) {
      throw new IllegalArgumentException(
          "a delimiter is a space, a tab or a punctuation mark other than \", # and %");
    }
    return with(copy -> copy.delimiter = delimiter);
  }

  /**
   * Sets whether a point or a comma marks decimals in the weights file. The other then marks
   * thousands.
   */
  public ReadOptions withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("the decimal mark is a point or a comma");
    }
    return with(copy -> copy.decimalMark = mark);
  }

  /**
   * Sets the most bytes to which a compressed file or an archive may unpack. The default is 4 GiB.
   */
  public ReadOptions withUnpackedLimit(long bytes) {
    return with(copy -> copy.unpackedLimit = bytes);
  }

  /** Lets {@code sizeCheck} refuse a graph that is too large. */
  public ReadOptions withSizeCheck(SizeCheck sizeCheck) {
    return with(copy -> copy.sizeCheck = sizeCheck);
  }

  /** Returns the format, or nothing if it is told from the content or is one of rows. */
  public Optional<GraphFormat> format() {
    return values.format instanceof GraphFormat format ? Optional.of(format) : Optional.empty();
  }

  /** Returns the name of the format, or nothing if it is told from the content. */
  public Optional<String> formatName() {
    return Optional.ofNullable(values.format).map(Object::toString);
  }

  /** Returns whether faulty edges are refused. */
  public boolean strict() {
    return values.strict;
  }

  /** Returns whether the complement is wanted. */
  public boolean complement() {
    return values.complement;
  }

  /** Returns whether rounding has been asked for. */
  public boolean rounding() {
    return values.rounding != null && values.rounding;
  }

  /** Returns whether rounding has been forbidden. */
  public boolean exactWeights() {
    return values.rounding != null && !values.rounding;
  }

  /** Returns whether vertices with self-loops stay out of the set. */
  public boolean selfLoopsExcluded() {
    return values.excludeSelfLoops;
  }

  /** Returns whether stored zeros are no edges, or nothing if that has not been said. */
  public Optional<Boolean> zeroEntriesSkipped() {
    return Optional.ofNullable(values.skipZeroEntries);
  }

  /** Returns the attribute or column that holds the weights, if one has been named. */
  public Optional<String> weightAttribute() {
    return Optional.ofNullable(values.weightAttribute);
  }

  /** Returns the two columns of an edge's ends, or none if they are told from the content. */
  public List<String> columns() {
    return values.columns;
  }

  /** Returns what separates the cells of the graph's file, if that has been given. */
  public Optional<Character> delimiter() {
    return Optional.ofNullable(values.delimiter);
  }

  /** Returns the decimal mark of the weights file, if that has been given. */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(values.decimalMark);
  }

  /** Returns the most bytes to which a compressed file or an archive may unpack. */
  public long unpackedLimit() {
    return values.unpackedLimit;
  }

  /** Returns the file that holds the weights, if there is one. */
  public Optional<Path> weightsFile() {
    return Optional.ofNullable(values.weightsFile);
  }

  /** Returns what messages call that file. */
  public Optional<String> weightsName() {
    return weightsFile().map(file -> values.weightsName);
  }

  /** Returns the function that gives the weights, if there is one. */
  public Optional<IntFunction<long[]>> weights() {
    return Optional.ofNullable(values.weights);
  }

  /** Returns whether the first row is a header, or nothing if that is told from the content. */
  public Optional<Boolean> headerRow() {
    return Optional.ofNullable(values.headerRow);
  }

  /** Returns the check of the graph's size. */
  public SizeCheck sizeCheck() {
    return values.sizeCheck;
  }

  private ReadOptions with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new ReadOptions(copy);
  }

  /** Changed only before it is handed to the constructor. */
  private static final class Values implements Cloneable {
    @Nullable Enum<?> format;
    boolean strict;
    boolean complement;
    @Nullable Boolean rounding;
    boolean excludeSelfLoops;
    @Nullable Boolean skipZeroEntries;
    @Nullable String weightAttribute;
    List<String> columns = List.of();
    @Nullable Character delimiter;
    @Nullable Character decimalMark;
    long unpackedLimit = 4L << 30;
    @Nullable Path weightsFile;
    String weightsName = "";
    @Nullable IntFunction<long[]> weights;
    @Nullable Boolean headerRow;
    SizeCheck sizeCheck = (vertices, edges) -> {};

    Values copy() {
      try {
        return (Values) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
