package dev.bellows.core.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SelfLoops;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** The stored form of a file's vertex ids, weight scale and self-loops, in a trace file. */
public final class TermsCodec {
  private static final int MAX_NUMBER_CHARS = 2 * WeightScale.MAX_DIGITS + 1;

  private TermsCodec() {}

  public static void write(GraphFile file, int version, BinaryOutput out) throws IOException {
    writeBytes(file.scale().unit().toPlainString().getBytes(UTF_8), out);
    writeBytes(file.scale().roundingError().toPlainString().getBytes(UTF_8), out);
    writeBytes(file.ids().map(VertexIds::toText).orElse(new byte[0]), out);
    if (version >= 3) {
      writeBytes(file.selfLoops().toText(), out);
    }
  }

  /** Reads the terms of {@code graph}. Memory grows with what the stream holds. */
  public static GraphFile read(BinaryInput in, Graph graph) throws IOException {
    String unit = new String(readBytes(in, MAX_NUMBER_CHARS), UTF_8);
    String roundingError = new String(readBytes(in, MAX_NUMBER_CHARS), UTF_8);
    byte[] ids = readBytes(in, BinaryInput.MAX_COUNT);
    byte[] loops = in.version() < 3 ? new byte[0] : readBytes(in, BinaryInput.MAX_COUNT);
    try {
      return GraphFile.of(
              graph,
              ids.length == 0 ? null : VertexIds.parse(ids, graph.vertexCount()),
              WeightScale.parse(unit, roundingError))
          .withSelfLoops(SelfLoops.parse(loops, graph));
    } catch (BadInputException e) {
      throw BinaryInput.damaged(String.valueOf(e.getMessage()));
    }
  }

  private static void writeBytes(byte[] bytes, BinaryOutput out) throws IOException {
    out.unsigned(bytes.length);
    for (byte next : bytes) {
      out.unsigned(Byte.toUnsignedInt(next));
    }
  }

  private static byte[] readBytes(BinaryInput in, int max) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int left = in.upTo(max, "the length of a text"); left > 0; left--) {
      bytes.write(in.upTo(0xFF, "a byte of a text"));
    }
    return bytes.toByteArray();
  }
}
