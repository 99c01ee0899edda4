package dev.bellows.core.internal.proof;

import dev.bellows.core.Graph;
import dev.bellows.core.Question;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.function.BooleanSupplier;

/**
 * Streams a certificate. Whoever is told that there is no room leaves its steps out, so that the
 * certificate still holds, for a weaker bound. A fault of the stream is an {@link
 * UncheckedIOException}.
 */
public final class CertificateWriter {
  private static final int VERSION = 1;
  private static final int INDEPENDENT_SET = 0;
  private static final int CLIQUE = 1;
  private static final int REDUCTION = 2;

  /** The compressor holds back less than this. */
  private static final int HELD_BACK = 1 << 16;

  /** Writes whole gzip members, and returns their length. */
  public interface Members {
    long writeTo(OutputStream out) throws IOException;
  }

  private final OutputStream out;
  private final long mostBytes;
  private final int threads;
  private final BooleanSupplier cancelled;
  private Compressor member;
  private long ended;
  private long held;
  private boolean capped;

  /**
   * Writes the header.
   *
   * @param graph with the weight 0 where the question allows no vertex
   * @param mostBytes the set and the last few bytes are written even beyond this
   */
  public CertificateWriter(
      OutputStream out,
      Graph graph,
      Question question,
      BitSet set,
      long mostBytes,
      int threads,
      BooleanSupplier cancelled)
      throws IOException {
    this(out, mostBytes, threads, cancelled);
    write(header(graph, question.isClique() ? CLIQUE : INDEPENDENT_SET, question, set));
  }

  private CertificateWriter(
      OutputStream out, long mostBytes, int threads, BooleanSupplier cancelled) throws IOException {
    this.threads = threads;
    this.out = out;
    this.mostBytes = mostBytes;
    this.cancelled = cancelled;
    member = new Compressor(out);
  }

  /** Writes the certificate of a reduction, given the steps that lead to its kernel. */
  public static void writeReduction(Graph original, ByteBuffer steps, long offset, OutputStream out)
      throws IOException {
    CertificateWriter writer = new CertificateWriter(out, Long.MAX_VALUE, 1, () -> false);
    try {
      writer.write(header(original, REDUCTION, Question.independentSet(), new BitSet()));
      writer.write(steps);
      writer.write(new Steps().number(Steps.RENUMBER).number(Steps.END));
      writer.finish(offset);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static Steps header(Graph graph, int problem, Question question, BitSet set) {
    Steps header = new Steps();
    "bellows".chars().forEach(header::number);
    return header
        .number(VERSION)
        .number(graph.vertexCount())
        .number(problem)
        .vertices(question.included().stream().toArray())
        .vertices(question.excluded().stream().toArray())
        .vertices(set.stream().toArray())
        .number(fingerprint(graph));
  }

  private static long fingerprint(Graph graph) {
    long hash = 0;
    for (int v = 0; v < graph.vertexCount(); v++) {
      if (graph.weight(v) > 0) {
        hash += graph.weight(v);
        for (int i = 0; graph.isExpanded() && i < graph.degree(v); i++) {
          int u = graph.neighbor(v, i);
          hash = graph.weight(u) > 0 ? 31 * hash + u : hash;
        }
        hash = 31 * hash + v;
      }
    }
    return hash & Long.MAX_VALUE;
  }

  /** Returns how many threads a proof may use. */
  public int threads() {
    return threads;
  }

  /** Returns the bytes that may still be written. */
  public long room() {
    return mostBytes - ended - member.written() - Math.min(held, HELD_BACK);
  }

  /** Returns whether so many bytes fit, and otherwise takes note that the cap has ended a proof. */
  public boolean hasRoomFor(long bytes) {
    capped |= bytes > room();
    return bytes <= room();
  }

  /** Returns whether steps were left out for want of room. */
  public boolean isCapped() {
    return capped;
  }

  /** Returns whether steps that take long are to be left out. Any thread may ask. */
  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }

  /** Writes steps if there is room for them as they are, and returns whether there was. */
  public boolean offer(Steps steps) {
    boolean fits = hasRoomFor(steps.size());
    if (fits) {
      write(steps);
    }
    return fits;
  }

  public void write(Steps steps) {
    write(steps.view());
  }

  public void write(ByteBuffer steps) {
    try {
      held += steps.remaining();
      member.write(steps);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes what has been compressed elsewhere. */
  public void splice(Members members) throws IOException {
    ended += member.end();
    ended += members.writeTo(out);
    member = new Compressor(out);
    held = 0;
  }

  /** Writes the bound that the steps prove, and leaves the stream open. */
  public void finish(long bound) throws IOException {
    member.write(new Steps().signed(bound).view());
    ended += member.end();
  }

  /** Returns the bytes of a finished certificate. */
  public long length() {
    return ended;
  }
}
