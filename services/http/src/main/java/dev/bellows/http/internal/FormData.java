package dev.bellows.http.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.fileupload2.core.FileUploadException;
import org.apache.commons.fileupload2.core.MultipartInput;
import org.apache.commons.fileupload2.core.ParameterParser;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a {@code multipart/form-data} body. They may come in any order and be larger than
 * the heap, so they wait in temporary files, which closing deletes.
 */
public final class FormData implements AutoCloseable {
  private static final int MAX_PARTS = 10_000;
  private static final int MAX_HEADER_BYTES = 4_096;
  private static final int MAX_BOUNDARY_CHARS = 200;
  private static final String DISPOSITION = "content-disposition:";

  private final Path folder;
  private final List<Part> parts = new ArrayList<>();

  /**
   * One part.
   *
   * @param fileName user text, or empty
   */
  public record Part(String field, String fileName, Path content) {}

  /** Is told how much of the body has come, and throws to refuse it. */
  public interface Limit {
    void check(long bytes) throws IOException;
  }

  private FormData() throws IOException {
    folder = Files.createTempDirectory("bellows-upload");
  }

  public static boolean isIn(Request request) {
    return contentType(request).toLowerCase(Locale.ROOT).startsWith("multipart/");
  }

  /** Takes in the whole body. */
  public static FormData receive(Request request, Limit limit) throws IOException {
    Map<String, @Nullable String> type = parameters(contentType(request));
    if (!type.containsKey("multipart/form-data")) {
      throw new HttpRefusal(415, "send multipart/form-data, or the file itself as the body");
    }
    String boundary = type.get("boundary");
    if (boundary == null || boundary.length() > MAX_BOUNDARY_CHARS) {
      throw new HttpRefusal(400, "the Content-Type has no boundary, or one that is too long");
    }
    FormData form = new FormData();
    Body body = new Body(request.body(), limit);
    boolean whole = false;
    try {
      form.store(
          MultipartInput.builder()
              .setInputStream(body)
              .setBoundary(boundary.getBytes(ISO_8859_1))
              .setMaxPartHeaderSize(MAX_HEADER_BYTES)
              .get());
      whole = true;
      return form;
    } catch (FileUploadException e) {
      throw body.failure != null
          ? body.failure
          : new HttpRefusal(400, "the form data is damaged or truncated: " + e.getMessage());
    } finally {
      if (!whole) {
        form.close();
      }
    }
  }

  private void store(MultipartInput input) throws IOException {
    input.setHeaderCharset(UTF_8);
    int count = 0;
    for (boolean more = input.skipPreamble(); more; more = input.readBoundary()) {
      if (++count > MAX_PARTS) {
        throw new HttpRefusal(413, "the form has more than " + MAX_PARTS + " parts");
      }
      Map<String, @Nullable String> disposition = dispositionIn(input.readHeaders());
      Part part =
          new Part(
              Objects.requireNonNullElse(disposition.get("name"), ""),
              Objects.requireNonNullElse(disposition.get("filename"), ""),
              folder.resolve(Integer.toString(count)));
      try (OutputStream out = Files.newOutputStream(part.content())) {
        // A browser sends an empty part for a field in which no file was chosen.
        if (input.readBodyData(out) > 0 || !part.fileName().isEmpty()) {
          parts.add(part);
        }
      }
    }
    if (count == 0) {
      throw new MultipartInput.MalformedStreamException("it has no part");
    }
  }

  public List<Part> parts() {
    return parts;
  }

  private static Map<String, @Nullable String> dispositionIn(String headers) {
    Optional<String> header =
        headers
            .lines()
            .filter(line -> line.toLowerCase(Locale.ROOT).startsWith(DISPOSITION))
            .findFirst();
    return parameters(header.map(line -> line.substring(DISPOSITION.length())).orElse(""));
  }

  private static String contentType(Request request) {
    return request.header("Content-Type").orElse("");
  }

  private static Map<String, @Nullable String> parameters(String header) {
    ParameterParser parser = new ParameterParser();
    parser.setLowerCaseNames(true);
    return parser.parse(header, ';');
  }

  @Override
  public void close() throws IOException {
    PathUtils.deleteDirectory(folder);
  }

  /** Keeps why reading has failed, since the parser calls every failure a malformed stream. */
  private static final class Body extends ProxyInputStream {
    private final Limit limit;
    private long bytes;
    private @Nullable IOException failure;

    Body(InputStream in, Limit limit) {
      super(in);
      this.limit = limit;
    }

    @Override
    protected void afterRead(int count) throws IOException {
      bytes += Math.max(0, count);
      limit.check(bytes);
    }

    @Override
    protected void handleIOException(IOException e) throws IOException {
      failure = e;
      throw e;
    }
  }
}
