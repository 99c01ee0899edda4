package dev.bellows.core.internal.formats.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.BlockStream;
import dev.bellows.core.internal.formats.text.Decoding;
import dev.bellows.core.internal.formats.text.Input;
import dev.bellows.core.internal.formats.text.MeteredStream;
import dev.bellows.core.internal.formats.text.UnpackedLimit;
import dev.bellows.core.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.jspecify.annotations.Nullable;

/** The files in a zip or tar archive, which are read where they lie. */
public final class Archive {
  private static final int MAX_ENTRIES = 100_000;
  private static final int MAX_LINK_BYTES = 4_096;

  /** That of zip's standard. Names in other code pages look odd in it, but stay apart. */
  private static final Charset OEM = Charset.forName("IBM437");

  /**
   * Small files are kept when the archive is listed, since a tar archive can only be read from its
   * start.
   */
  private static final int SMALL_BYTES = 1 << 20;

  private static final long KEPT_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  private static final Set<Integer> ZIP_METHODS =
      Set.of(
          ZipMethod.STORED.getCode(),
          ZipMethod.DEFLATED.getCode(),
          ZipMethod.ENHANCED_DEFLATED.getCode(),
          ZipMethod.BZIP2.getCode());

  /** The bytes of an archive. */
  public interface Packed {
    SeekableByteChannel open() throws IOException;
  }

  private final Packed packed;
  private final String name;
  private final UnpackedLimit limit;
  private final EntryNames entries;
  private long unpacked;
  private long kept;
  private int seen;

  /** What a limit has thrown, which a library's complaint must not hide. */
  private volatile @Nullable IOException refusal;

  private Archive(Packed packed, String name, ReadOptions options) {
    this.packed = packed;
    this.name = name;
    limit = new UnpackedLimit(name, options);
    entries = new EntryNames(name);
  }

  /**
   * Lists the files, each under a path of its own, or refuses an archive that is damaged or unpacks
   * to too much.
   */
  public static List<Input> entries(Packed packed, boolean zip, String name, ReadOptions options)
      throws IOException {
    Archive archive = new Archive(packed, name, options);
    try {
      if (zip) {
        archive.listZip();
      } else {
        archive.listTar();
      }
    } catch (IOException | RuntimeException e) {
      throw archive.failure(e);
    }
    return archive.entries.distinct();
  }

  private void check(long bytes) throws IOException {
    try {
      limit.passed(bytes);
    } catch (IOException e) {
      refusal = e;
      throw e;
    }
  }

  private IOException failure(Exception fault) {
    IOException known = refusal;
    return known != null
        ? known
        : fault instanceof BadInputException described
            ? described
            : new BadInputException(name + ": the archive is damaged or truncated", fault);
  }

  private void listZip() throws IOException {
    try (SeekableByteChannel bytes = packed.open();
        ZipFile zip = ZipFile.builder().setSeekableByteChannel(bytes).get()) {
      List<ZipArchiveEntry> all = Collections.list(zip.getEntries());
      for (ZipArchiveEntry entry : all) {
        count(entry.getSize());
      }
      for (int i = 0; i < all.size(); i++) {
        ZipArchiveEntry entry = all.get(i);
        int number = i;
        String path =
            entry.getNameSource() == ZipArchiveEntry.NameSource.NAME
                ? EntryNames.decode(entry.getRawName(), OEM)
                : entry.getName();
        if (entry.isUnixSymlink() && isReadable(entry)) {
          try (InputStream in = content(zip, entry, () -> {})) {
            entries.addSymbolicLink(path, EntryNames.decode(in.readNBytes(MAX_LINK_BYTES), OEM));
          }
        } else if (!entry.isDirectory()) {
          add(
              path,
              isReadable(entry) ? entry.getSize() : Long.MAX_VALUE,
              () -> content(zip, entry, () -> {}),
              () -> reopenZip(number));
        }
      }
    }
  }

  private static boolean isReadable(ZipArchiveEntry entry) {
    return ZIP_METHODS.contains(entry.getMethod())
        && !entry.getGeneralPurposeBit().usesEncryption();
  }

  private InputStream reopenZip(int number) throws IOException {
    SeekableByteChannel bytes = packed.open();
    try {
      ZipFile zip = ZipFile.builder().setSeekableByteChannel(bytes).get();
      return content(zip, Collections.list(zip.getEntries()).get(number), zip);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw failure(e);
    }
  }

  private InputStream content(ZipFile zip, ZipArchiveEntry entry, Closeable owner)
      throws IOException {
    if (!isReadable(entry)) {
      throw new BadInputException(
          name + ": a file in the archive is encrypted, or packed in a way that cannot be read");
    }
    CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
    return new Content(
        in,
        entry.getSize(),
        () -> in.getChecksum().getValue() == entry.getCrc(),
        () -> {
          try (owner) {
            in.close();
          }
        });
  }

  private void listTar() throws IOException {
    try (SeekableByteChannel bytes = packed.open()) {
      InputStream in =
          new MeteredStream(
              Decoding.decompressed(Channels.newInputStream(bytes), name), this::check);
      TarArchiveInputStream tar = new TarArchiveInputStream(in, ISO_8859_1.name());
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        int number = seen;
        long size = entry.getRealSize();
        count(size);
        String path = tarName(entry.getName());
        if (entry.isSymbolicLink()) {
          entries.addSymbolicLink(path, tarName(entry.getLinkName()));
        } else if (entry.isLink()) {
          entries.addHardLink(path, tarName(entry.getLinkName()));
        } else if (entry.isFile()) {
          add(
              path,
              size,
              () -> new Content(tar, size, () -> true, () -> {}),
              () -> reopenTar(number, size));
        }
      }
      // The checksum of the compression comes last.
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** Takes a character for each byte of a name, unless an extended header has it in Unicode. */
  private static String tarName(String name) {
    return name.chars().allMatch(c -> c <= 0xff)
        ? EntryNames.decode(name.getBytes(ISO_8859_1), ISO_8859_1)
        : name;
  }

  private InputStream reopenTar(int number, long size) throws IOException {
    SeekableByteChannel bytes = packed.open();
    try {
      TarArchiveInputStream tar =
          new TarArchiveInputStream(
              Decoding.decompressed(Channels.newInputStream(bytes), name), ISO_8859_1.name());
      for (int i = 0; i <= number; i++) {
        tar.getNextEntry();
      }
      return new Content(tar, size, () -> true, bytes);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw failure(e);
    }
  }

  private void count(long size) throws IOException {
    if (++seen > MAX_ENTRIES) {
      throw new BadInputException(name + ": the archive has more than " + MAX_ENTRIES + " entries");
    }
    unpacked += Math.min(Math.max(size, 0), 1L << 45);
    check(unpacked);
  }

  private void add(String path, long size, Input.Opener now, Input.Opener later)
      throws IOException {
    if (size > SMALL_BYTES || kept + size > KEPT_BYTES) {
      entries.addFile(path, later);
      return;
    }
    kept += size;
    try (InputStream in = now.open()) {
      byte[] bytes = in.readAllBytes();
      entries.addFile(path, () -> new ByteArrayInputStream(bytes));
    }
  }

  /**
   * Holds a file to the size that the archive has stated, since the limits were checked against
   * that.
   */
  private final class Content extends BlockStream {
    private final InputStream in;
    private final BooleanSupplier intact;
    private final Closeable owner;
    private long left;

    Content(InputStream in, long size, BooleanSupplier intact, Closeable owner) {
      this.in = in;
      this.left = size;
      this.intact = intact;
      this.owner = owner;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      try {
        int count = in.read(target, offset, length);
        left -= Math.max(count, 0);
        if (left < 0 || (count < 0 && (left > 0 || !intact.getAsBoolean()))) {
          throw new IOException("a file does not match its entry");
        }
        return count;
      } catch (IOException | RuntimeException e) {
        throw failure(e);
      }
    }

    @Override
    public void close() throws IOException {
      owner.close();
    }
  }
}
