package dev.bellows.core.internal.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The steps from an input graph to a kernel. Labels below {@code inputVertices} are the input's
 * vertices; the others were made on the way. Immutable: the arrays are shared and never written.
 */
public final class LiftLog {
  final int inputVertices;
  final int labelCount;
  final int[] steps;
  final int length;
  final int[] kernelLabels;
  final long offset;

  /** Wraps the first {@code length} entries of {@code steps}. */
  public LiftLog(
      int inputVertices, int labelCount, int[] steps, int length, int[] kernelLabels, long offset) {
    this.inputVertices = inputVertices;
    this.labelCount = labelCount;
    this.steps = steps;
    this.length = length;
    this.kernelLabels = kernelLabels;
    this.offset = offset;
  }

  public int inputVertices() {
    return inputVertices;
  }

  public int kernelVertices() {
    return kernelLabels.length;
  }

  public long offset() {
    return offset;
  }

  /** Replays the steps backwards on a set of kernel vertices. */
  public BitSet lift(BitSet kernelSet, IntFunction<Lift> liftByCode) {
    boolean[] in = new boolean[labelCount];
    kernelSet.stream().forEach(v -> in[kernelLabels[v]] = true);
    for (Step step = new Step(steps, length); step.previous(); ) {
      liftByCode.apply(step.code()).apply(step, in);
    }
    BitSet result = new BitSet(inputVertices);
    for (int v = 0; v < inputVertices; v++) {
      if (in[v]) {
        result.set(v);
      }
    }
    return result;
  }

  /** This log with steps of its own, for when the graph that it came from will be rolled back. */
  public LiftLog copy() {
    return new LiftLog(
        inputVertices, labelCount, Arrays.copyOf(steps, length), length, kernelLabels, offset);
  }

  /** This log followed by {@code next}, whose input is this log's kernel. */
  public LiftLog then(LiftLog next) {
    if (next.inputVertices != kernelVertices()) {
      throw new IllegalArgumentException(
          "the next trace starts from %d vertices, but this one ends with %d"
              .formatted(next.inputVertices, kernelVertices()));
    }
    int shift = labelCount - next.inputVertices;
    IntUnaryOperator relabel = v -> v < next.inputVertices ? kernelLabels[v] : v + shift;
    int[] joined = Arrays.copyOf(steps, Math.addExact(length, next.length));
    next.copySteps(0, joined, length, relabel);
    return new LiftLog(
        inputVertices,
        Math.addExact(next.labelCount, shift),
        joined,
        joined.length,
        Arrays.stream(next.kernelLabels).map(relabel).toArray(),
        offset + next.offset);
  }

  /**
   * The logs of disjoint parts of a graph as one log of the whole.
   *
   * @param members for each log, what the whole graph calls its input's vertices
   * @param kept the further vertices of the kernel, which no log touches
   * @param kernelIds is given, for each log, what the joined kernel calls the vertices of its own,
   *     and last what it calls those of {@code kept}
   */
  public static LiftLog beside(
      int inputVertices,
      List<int[]> members,
      List<LiftLog> logs,
      int[] kept,
      List<int[]> kernelIds) {
    int[] steps = new int[Math.toIntExact(logs.stream().mapToLong(log -> log.length).sum())];
    List<int[]> labels = new ArrayList<>();
    int length = 0;
    int labelCount = inputVertices;
    long offset = 0;
    for (int i = 0; i < logs.size(); i++) {
      LiftLog log = logs.get(i);
      int[] own = members.get(i);
      int shift = labelCount - own.length;
      IntUnaryOperator relabel = v -> v < own.length ? own[v] : v + shift;
      log.copySteps(0, steps, length, relabel);
      labels.add(Arrays.stream(log.kernelLabels).map(relabel).toArray());
      length += log.length;
      labelCount = Math.addExact(log.labelCount, shift);
      offset = Math.addExact(offset, log.offset);
    }
    labels.add(kept);
    int[] ascending = labels.stream().flatMapToInt(Arrays::stream).sorted().toArray();
    LiftLog joined = new LiftLog(inputVertices, labelCount, steps, length, ascending, offset);
    labels.forEach(part -> kernelIds.add(Arrays.stream(part).map(joined::kernelIndex).toArray()));
    return joined;
  }

  /** The part of this log that leads on from the kernel of {@code earlier}, which it extends. */
  public LiftLog since(LiftLog earlier) {
    if (earlier.inputVertices != inputVertices
        || earlier.length > length
        || !Arrays.equals(steps, 0, earlier.length, earlier.steps, 0, earlier.length)) {
      throw new IllegalArgumentException("the earlier trace is not the start of this one");
    }
    int shift = earlier.labelCount - earlier.kernelVertices();
    IntUnaryOperator relabel = v -> v < earlier.labelCount ? earlier.kernelIndex(v) : v - shift;
    int[] rest = new int[length - earlier.length];
    copySteps(earlier.length, rest, 0, relabel);
    return new LiftLog(
        earlier.kernelVertices(),
        labelCount - shift,
        rest,
        rest.length,
        Arrays.stream(kernelLabels).map(relabel).toArray(),
        offset - earlier.offset);
  }

  /** Labels ascend with ids, because a new vertex gets the highest of both. */
  private int kernelIndex(int label) {
    int index = Arrays.binarySearch(kernelLabels, label);
    if (index < 0) {
      throw new IllegalArgumentException("the earlier trace is not the start of this one");
    }
    return index;
  }

  private void copySteps(int from, int[] target, int at, IntUnaryOperator relabel) {
    for (int i = from; i < length; i++) {
      target[at + i - from] = steps[i] < 0 ? steps[i] : relabel.applyAsInt(steps[i]);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LiftLog that
        && inputVertices == that.inputVertices
        && labelCount == that.labelCount
        && offset == that.offset
        && Arrays.equals(kernelLabels, that.kernelLabels)
        && Arrays.equals(steps, 0, length, that.steps, 0, that.length);
  }

  @Override
  public int hashCode() {
    return Objects.hash(inputVertices, labelCount, offset, length);
  }
}
