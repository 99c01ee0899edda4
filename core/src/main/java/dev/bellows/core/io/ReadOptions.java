package dev.bellows.core.io;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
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
    return with(
        copy -> {
          copy.weightsFile = file;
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

  /** Sets whether weights that 64 bits cannot hold exactly are rounded, not refused. */
  public ReadOptions withRounding(boolean rounding) {
    return with(copy -> copy.rounding = rounding);
  }

  /** Says whether the first row of an edge list is a header or an edge. */
  public ReadOptions withHeaderRow(boolean headerRow) {
    return with(copy -> copy.headerRow = headerRow);
  }

  /** Lets {@code sizeCheck} refuse a graph that is too large. */
  public ReadOptions withSizeCheck(SizeCheck sizeCheck) {
    return with(copy -> copy.sizeCheck = sizeCheck);
  }

  /** Returns the format, or nothing if it is told from the content. */
  public Optional<GraphFormat> format() {
    return Optional.ofNullable(values.format);
  }

  /** Returns whether faulty edges are refused. */
  public boolean strict() {
    return values.strict;
  }

  /** Returns whether the complement is wanted. */
  public boolean complement() {
    return values.complement;
  }

  /** Returns whether weights may be rounded. */
  public boolean rounding() {
    return values.rounding;
  }

  /** Returns the file that holds the weights, if there is one. */
  public Optional<Path> weightsFile() {
    return Optional.ofNullable(values.weightsFile);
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
  private static final class Values {
    @Nullable GraphFormat format;
    boolean strict;
    boolean complement;
    boolean rounding;
    @Nullable Path weightsFile;
    @Nullable IntFunction<long[]> weights;
    @Nullable Boolean headerRow;
    SizeCheck sizeCheck = (vertices, edges) -> {};

    Values copy() {
      Values copy = new Values();
      copy.format = format;
      copy.strict = strict;
      copy.complement = complement;
      copy.rounding = rounding;
      copy.weightsFile = weightsFile;
      copy.weights = weights;
      copy.headerRow = headerRow;
      copy.sizeCheck = sizeCheck;
      return copy;
    }
  }
}
