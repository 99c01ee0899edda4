package dev.bellows.core.internal.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** Undoes the compression and the encoding that the first bytes of a stream announce. */
public final class Decoding {
  private static final int BUFFER_BYTES = 1 << 16;

  /** A tar archive has its mark at byte 257. */
  private static final int MAGIC_BYTES = 264;

  /** Twice what {@code xz -9} needs. A header can ask for 4 GB. */
  private static final int XZ_MEMORY_KB = 132 << 10;

  /** What may be wrapped around a text, with its first bytes in hexadecimal. */
  private enum Wrapper {
    GZIP("1f8b"),
    BZIP2("425a683[1-9](3141|1772)"),
    XZ("fd377a585a"),
    ZIP("504b0(304|506|708)"),
    TAR(".{514}7573746172(00|202000)"),
    ZSTD("28b52ffd"),
    LZ4("04224d18"),
    SEVEN_ZIP("377abcaf271c");

    private final Pattern magic;

    Wrapper(String magic) {
      this.magic = Pattern.compile(magic);
    }

    static @Nullable Wrapper of(String hex) {
      return Arrays.stream(values())
          .filter(wrapper -> wrapper.magic.matcher(hex).lookingAt())
          .findFirst()
          .orElse(null);
    }

    @Override
    public String toString() {
      return this == SEVEN_ZIP ? "7z" : name().toLowerCase(Locale.ROOT);
    }
  }

  /** A text as UTF-8, and how its file has it. */
  public record Text(InputStream utf8, Charset encoding) {}

  private final String name;
  private final MeteredStream.Meter limit;

  /** What the source itself threw, which a decompressor's complaint must not hide. */
  private @Nullable IOException sourceFailure;

  private Decoding(String name, MeteredStream.Meter limit) {
    this.name = name;
    this.limit = limit;
  }

  /**
   * Returns the text in {@code raw}, as UTF-8 without a byte-order mark if it was Unicode.
   *
   * @param limit is told the unpacked bytes, if {@code raw} is compressed
   */
  public static Text decode(InputStream raw, String name, MeteredStream.Meter limit)
      throws IOException {
    return new Decoding(name, limit).text(raw);
  }

  /**
   * Returns what {@code raw} holds once it is decompressed, as a stream that supports marks. The
   * caller must bound how much of it is read.
   */
  public static InputStream decompressed(InputStream raw, String name) throws IOException {
    return new Decoding(name, bytes -> {}).decompressed(raw);
  }

  /** Returns whether such a stream is a zip archive, and leaves it where it is. */
  public static boolean isZip(InputStream in) throws IOException {
    return Wrapper.of(firstBytes(in)) == Wrapper.ZIP;
  }

  public static boolean isTar(InputStream in) throws IOException {
    return Wrapper.of(firstBytes(in)) == Wrapper.TAR;
  }

  private InputStream decompressed(InputStream raw) throws IOException {
    InputStream in =
        new BufferedInputStream(BlockStream.explaining(raw, this::sourceFailed), BUFFER_BYTES);
    Wrapper wrapper = Wrapper.of(firstBytes(in));
    if (wrapper != Wrapper.GZIP && wrapper != Wrapper.BZIP2 && wrapper != Wrapper.XZ) {
      return in;
    }
    try {
      InputStream unpacked =
          BlockStream.explaining(unpack(in, wrapper), fault -> damaged(wrapper, fault));
      return new BufferedInputStream(new MeteredStream(unpacked, limit), BUFFER_BYTES);
    } catch (IOException | RuntimeException e) {
      throw damaged(wrapper, e);
    }
  }

  // The JDK's gzip reader takes a second member that is cut within its header for the end.
  private static InputStream unpack(InputStream packed, Wrapper wrapper) throws IOException {
    return switch (wrapper) {
      case BZIP2 -> new BZip2CompressorInputStream(packed, true);
      case XZ -> new XZInputStream(packed, XZ_MEMORY_KB);
      default ->
          GzipCompressorInputStream.builder()
              .setInputStream(packed)
              .setDecompressConcatenated(true)
              .get();
    };
  }

  private IOException sourceFailed(Exception fault) {
    sourceFailure =
        fault instanceof EOFException
            ? new BadInputException(name + ": the data is truncated", fault)
            : rethrown(fault);
    return sourceFailure;
  }

  private static IOException rethrown(Exception fault) {
    if (fault instanceof IOException e) {
      return e;
    }
    throw (RuntimeException) fault;
  }

  private IOException damaged(Wrapper wrapper, Exception fault) {
    String state =
        fault instanceof MemoryLimitException
            ? "needs more than " + (XZ_MEMORY_KB >> 10) + " MB to unpack; unpack it first"
            : fault instanceof EOFException ? "is truncated" : "is damaged or truncated";
    return sourceFailure != null
        ? sourceFailure
        : new BadInputException("%s: the %s data %s".formatted(name, wrapper, state), fault);
  }

  private Text text(InputStream raw) throws IOException {
    InputStream in = decompressed(raw);
    String hex = firstBytes(in);
    Wrapper wrapper = Wrapper.of(hex);
    if (wrapper != null) {
      throw new BadInputException(
          "%s: holds %s data; unpack it first (a file may be compressed once, with gzip, bzip2 or xz)"
              .formatted(name, wrapper));
    }
    if (hex.startsWith("efbbbf")) {
      in.skipNBytes(3);
    } else if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return recoded(in, Charset.forName("UTF-32"));
    } else if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return recoded(in, Charset.forName("UTF-16"));
    } else if (hex.matches("((?!00)..00){2}.*")) {
      return recoded(in, UTF_16LE);
    } else if (hex.matches("(00(?!00)..){2}.*")) {
      return recoded(in, UTF_16BE);
    } else if (hex.matches("(..)*?00.*")) {
      String start = new String(HexFormat.of().parseHex(hex), ISO_8859_1);
      throw new BadInputException(
          name + ": " + ForeignFormats.refusal(start).orElse("holds binary data, not text"));
    }
    return new Text(in, UTF_8);
  }

  private Text recoded(InputStream in, Charset encoding) throws IOException {
    Reader text = new InputStreamReader(in, encoding.newDecoder());
    return new Text(
        BlockStream.explaining(
            ReaderInputStream.builder().setReader(text).setCharset(UTF_8).get(),
            fault ->
                fault instanceof CharacterCodingException
                    ? new BadInputException(
                        "%s: the %s text is damaged or truncated".formatted(name, encoding), fault)
                    : rethrown(fault)),
        encoding);
  }

  private static String firstBytes(InputStream in) throws IOException {
    in.mark(MAGIC_BYTES + 1);
    byte[] head = in.readNBytes(MAGIC_BYTES + 1);
    in.reset();
    return HexFormat.of().formatHex(head);
  }
}
