package dev.bellows.ingest.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Base64;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class GraphLimitsTest {
  private static final GraphLimits LIMITS = new GraphLimits(1_000, 10, 1);

  /** Returns {@code text}, and then comment lines that never end. */
  private static InputStream endless(String text) {
    @SuppressWarnings("InputStreamSlowMultibyteRead") // A megabyte at most is read.
    InputStream comments =
        new InputStream() {
          private long position;

          @Override
          public int read() {
            return position++ % 2 == 0 ? '%' : '\n';
          }
        };
    return new SequenceInputStream(new ByteArrayInputStream(text.getBytes(UTF_8)), comments);
  }

  private static void assertExceeds(InputStream in, String limit) {
    assertThatThrownBy(
            () ->
                GraphFiles.read(in, "g", LIMITS.apply(ReadOptions.defaults(), "g"), warning -> {}))
        .isInstanceOf(GraphLimits.Exceeded.class)
        .hasMessageContaining(limit);
  }

  @Test
  void theHeaderIsEnoughForARefusal() {
    assertExceeds(endless("p edge 1001 0\n"), "max-vertices");
    assertExceeds(endless("1000 11 10\n1\n"), "max-edges");
  }

  @Test
  void aStreamOfUnknownLengthIsCutOff() {
    assertExceeds(endless("1000 10\n"), "max-mb");
  }

  @Test
  void aSmallFileThatExpandsBeyondTheLimitIsCutOff() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(endless("1 0\n\n").readNBytes(2 << 20));
    }

    assertExceeds(new ByteArrayInputStream(packed.toByteArray()), "max-mb");
  }

  @Test
  void theLimitHoldsForXmlToo() {
    assertExceeds(endless("<graphml><graph><desc>"), "max-mb");
  }

  @Test
  void anEdgeListAndAComplementAreHeldToTheLimits() {
    assertExceeds(
        new ByteArrayInputStream(
            "source,target\na,b\na,c\na,d\na,e\na,f\na,g\na,h\na,i\na,j\na,k\na,l\n"
                .getBytes(UTF_8)),
        "max-edges");
    assertThatThrownBy(
            () ->
                GraphFiles.read(
                    new ByteArrayInputStream("p edge 6 0\n".getBytes(UTF_8)),
                    "g",
                    LIMITS.apply(ReadOptions.defaults().withComplement(true), "g"),
                    warning -> {}))
        .isInstanceOf(GraphLimits.Exceeded.class)
        .hasMessageContaining("15 edges");
  }

  @Test
  void theHeaderOfALongGzipFileIsFound() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      byte[] noise = new byte[500_000];
      new Random(1).nextBytes(noise);
      out.write("1001 0 10\n1\n%".getBytes(UTF_8));
      out.write(Base64.getEncoder().encode(noise));
    }
    assertExceeds(new ByteArrayInputStream(packed.toByteArray()), "max-vertices");
  }
}
