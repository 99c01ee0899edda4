package dev.bellows.pipe.internal;

import java.nio.ByteBuffer;
import java.util.function.Function;

/**
 * A graph or a kernel that the client has sent for later calls. The client keeps the bytes too, so
 * it can go on with another JVM. The first call decodes them, since the thread that reads the pipe
 * must stay free to see a cancellation.
 */
final class Kept {
  private Object content;

  Kept(ByteBuffer body) {
    content = body;
  }

  synchronized <T> T as(Class<T> type, Function<Decoder, T> decode) {
    if (content instanceof ByteBuffer body) {
      content = decode.apply(new Decoder(body));
    }
    return type.cast(content);
  }
}
