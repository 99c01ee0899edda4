package dev.bellows.core.internal.trace;

import dev.bellows.core.BadInputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.function.IntPredicate;

/** The stored form of a {@link LiftLog}. docs/trace.md describes it. */
public final class LiftLogCodec {
  /** Raise it when the layout changes, and keep reading the older ones. */
  public static final int VERSION = 1;

  private LiftLogCodec() {}

  public static void write(LiftLog log, BinaryOutput out) throws IOException {
    out.unsigned(log.inputVertices);
    out.unsigned(log.labelCount);
    out.signed(log.offset);
    out.unsigned(log.kernelLabels.length);
    int previous = -1;
    for (int label : log.kernelLabels) {
      out.unsigned(label - previous - 1);
      previous = label;
    }
    out.unsigned(log.length);
    for (int i = 0; i < log.length; i++) {
      out.signed(log.steps[i]);
    }
  }

  /** Reads a log. Memory grows with what the stream holds, never with what it claims. */
  public static LiftLog read(BinaryInput in, IntPredicate knownCode) throws IOException {
    int inputVertices = in.upTo(BinaryInput.MAX_COUNT, "the vertex count");
    int labelCount = in.upTo(BinaryInput.MAX_COUNT, "the label count");
    long offset = in.signed();
    IntArrayList kernelLabels = new IntArrayList();
    int previous = -1;
    for (int left = in.upTo(labelCount, "the kernel size"); left > 0; left--) {
      previous += 1 + in.upTo(labelCount - previous - 2L, "a kernel vertex");
      kernelLabels.add(previous);
    }
    IntArrayList steps = new IntArrayList();
    for (int left = in.upTo(BinaryInput.MAX_COUNT, "the step count"); left > 0; left--) {
      long entry = in.signed();
      boolean terminator = entry < Step.SEPARATOR;
      if (entry >= labelCount || entry <= Integer.MIN_VALUE || (left == 1 && !terminator)) {
        throw BinaryInput.damaged("a step is malformed");
      }
      if (terminator && !knownCode.test(Step.SEPARATOR - (int) entry)) {
        throw new BadInputException(
            "the trace uses rule %d, which this Bellows does not know: it is newer, or damaged"
                .formatted(Step.SEPARATOR - entry));
      }
      steps.add((int) entry);
    }
    // Each new vertex is named by the step that made it.
    if (labelCount < inputVertices || labelCount - inputVertices > steps.size()) {
      throw BinaryInput.damaged("the label count is out of range");
    }
    return new LiftLog(
        inputVertices,
        labelCount,
        steps.elements(),
        steps.size(),
        kernelLabels.toIntArray(),
        offset);
  }
}
