package dev.bellows.core;

import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.trace.BinaryInput;
import dev.bellows.core.internal.trace.BinaryOutput;
import dev.bellows.core.internal.trace.LiftLog;
import dev.bellows.core.internal.trace.LiftLogCodec;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The way back from a kernel to the graph it came from. Immutable; it holds neither graph.
 *
 * <p>Every independent set I of the kernel lifts to an independent set of the input that weighs at
 * least w(I) plus the offset, and the two optima differ by exactly the offset.
 */
public final class Trace {
  private static final String MAGIC = "BELLOWS-STEPS";

  final LiftLog log;

  Trace(LiftLog log) {
    this.log = log;
  }

  /**
   * Reads what {@link #writeTo} wrote, to the end of the stream.
   *
   * @throws BadInputException if it is no trace, is damaged, or is from a newer version
   */
  public static Trace readFrom(InputStream in) throws IOException {
    BinaryInput input = new BinaryInput(in, MAGIC, LiftLogCodec.VERSION);
    LiftLog log = LiftLogCodec.read(input, RuleId::isKnown);
    input.finish();
    return new Trace(log);
  }

  /** Writes the trace, with a format version and a checksum. The stream stays open. */
  public void writeTo(OutputStream out) throws IOException {
    BinaryOutput output = new BinaryOutput(out, MAGIC, LiftLogCodec.VERSION);
    LiftLogCodec.write(log, output);
    output.finish();
  }

  /** Returns the optimum of the input minus that of the kernel. */
  public long offset() {
    return log.offset();
  }

  /** Returns the number of vertices of the input. */
  public int inputVertices() {
    return log.inputVertices();
  }

  /** Returns the number of vertices of the kernel. */
  public int kernelVertices() {
    return log.kernelVertices();
  }

  /**
   * Lifts an independent set of the kernel. Independence is taken on trust; {@link Kernel#lift}
   * checks it.
   */
  public BitSet lift(BitSet kernelSet) {
    if (kernelSet.length() > kernelVertices()) {
      throw new IllegalArgumentException(
          "the set holds vertex %d, but the kernel has %d vertices"
              .formatted(kernelSet.length() - 1, kernelVertices()));
    }
    try {
      return log.lift(kernelSet, RuleId::liftOf);
    } catch (IndexOutOfBoundsException e) {
      throw new IllegalStateException("the trace holds a step that its rule cannot have made", e);
    }
  }

  /** Joins this trace with {@code next}, which was made by reducing this trace's kernel. */
  public Trace then(Trace next) {
    return new Trace(log.then(next.log));
  }

  /**
   * Returns the part that follows an earlier snapshot of the same reduction, so that {@code
   * earlier.then(since(earlier))} equals this trace.
   */
  public Trace since(Trace earlier) {
    return new Trace(log.since(earlier.log));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Trace that && log.equals(that.log);
  }

  @Override
  public int hashCode() {
    return log.hashCode();
  }
}
