package dev.bellows.core.internal.io;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;

import dev.bellows.core.BadInputException;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;

/**
 * Writes a file so that it holds either its old content or all of the new. Links are followed.
 * Devices, pipes and open descriptors, such as /dev/stdout, cannot be replaced and are written to.
 */
public final class OutputFiles {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int MAX_LINKS = 40;

  /** Produces the bytes of a file. It need neither flush nor close the stream. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFiles() {}

  /** Refuses a path that {@link #write} would fail on, so that no long work is done in vain. */
  public static void checkWritable(Path file) throws BadInputException {
    try {
      Path target = followLinks(file);
      if (Files.isDirectory(target)) {
        throw new FileSystemException(null, null, "it is a folder");
      }
      if (Files.exists(target) && !isDescriptor(target) && !Files.isWritable(target)) {
        throw new AccessDeniedException(null);
      }
      if (isReplaceable(target)) {
        Files.delete(createSibling(target));
      }
    } catch (IOException e) {
      throw new BadInputException(cannotWrite(file, e), e);
    }
  }

  /** Like {@link #write}, and gzips the content if the file's name ends in {@code .gz}. */
  public static void writeText(Path file, Content content) throws IOException {
    if (!file.toString().endsWith(".gz")) {
      write(file, content);
      return;
    }
    write(
        file,
        out -> {
          GZIPOutputStream gzip = new GZIPOutputStream(out, BUFFER_BYTES);
          content.writeTo(gzip);
          gzip.finish();
        });
  }

  /** Writes {@code content} to {@code file}. */
  public static void write(Path file, Content content) throws IOException {
    try {
      Path target = followLinks(file);
      if (isReplaceable(target)) {
        replace(target, content);
      } else if (isDescriptor(target) && (target.endsWith("1") || target.endsWith("2"))) {
        // Opening it anew would give a second position in a file that the shell redirected to.
        FileDescriptor standard = target.endsWith("1") ? FileDescriptor.out : FileDescriptor.err;
        pour(content, new FileOutputStream(standard));
      } else {
        try (OutputStream out = Files.newOutputStream(target, APPEND)) {
          pour(content, out);
        }
      }
    } catch (IOException e) {
      throw new IOException(cannotWrite(file, e), e);
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    Path draft = createSibling(target);
    try {
      try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
        PosixFileAttributeView view =
            Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        if (view != null && Files.exists(target)) {
          view.setPermissions(Files.getPosixFilePermissions(target));
        }
        pour(content, out);
        out.getFD().sync();
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void pour(Content content, OutputStream out) throws IOException {
    OutputStream buffered = new BufferedOutputStream(out, BUFFER_BYTES);
    content.writeTo(buffered);
    buffered.flush();
  }

  /** Unlike a temporary file, this one gets the permissions of any other new file. */
  private static Path createSibling(Path target) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return Files.createFile(target.resolveSibling(".bellows-" + unique + ".tmp"));
  }

  private static Path followLinks(Path file) throws IOException {
    Path target = file.toAbsolutePath();
    for (int links = 0; !isDescriptor(target) && Files.isSymbolicLink(target); links++) {
      if (links == MAX_LINKS) {
        throw new FileSystemException(null, null, "its links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  private static boolean isDescriptor(Path target) {
    return target.startsWith("/dev/fd") || target.startsWith("/proc/self/fd");
  }

  private static boolean isReplaceable(Path target) {
    return !isDescriptor(target) && (Files.isRegularFile(target) || !Files.exists(target));
  }

  private static String cannotWrite(Path file, IOException fault) {
    String cause = fault instanceof FileSystemException e ? e.getReason() : fault.getMessage();
    if (fault instanceof NoSuchFileException) {
      cause = "its folder does not exist";
    } else if (fault instanceof AccessDeniedException) {
      cause = "permission denied";
    }
    return "cannot write " + file + ": " + Objects.requireNonNullElse(cause, fault);
  }
}
