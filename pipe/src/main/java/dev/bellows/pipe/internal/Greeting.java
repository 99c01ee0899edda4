package dev.bellows.pipe.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.bellows.core.internal.io.Release;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The line that each end sends first, which stays the same in all versions: {@code bellows-pipe},
 * the protocol's version, and then the server's release or the client's process id.
 */
final class Greeting {
  static final int VERSION = 1;

  private static final Pattern CLIENT = Pattern.compile("bellows-pipe (\\d{1,9}) (\\d{1,18})");
  private static final int MOST_CHARS = 100;

  private Greeting() {}

  /** Returns the client's process id. */
  static long exchange(InputStream in, OutputStream out) throws IOException {
    out.write(("bellows-pipe " + VERSION + " " + Release.VERSION + "\n").getBytes(US_ASCII));
    out.flush();
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c >= 0 && c != '\n' && line.length() < MOST_CHARS; c = in.read()) {
      line.append((char) c);
    }
    Matcher client = CLIENT.matcher(line);
    if (!client.matches()) {
      throw new IOException("the pipe is for the Python package, whose greeting did not come");
    }
    if (Integer.parseInt(client.group(1)) != VERSION) {
      throw new IOException(
          "the client speaks version %s of the pipe's protocol, but Bellows %s speaks version %d"
              .formatted(client.group(1), Release.VERSION, VERSION));
    }
    return Long.parseLong(client.group(2));
  }
}
