package dev.bellows.core.internal.formats;

import dev.bellows.core.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Optional;

/** The size that a graph file claims to have. */
public record DeclaredSize(long vertices, long edges) {
  /** Returns nothing if the first bytes of a file hold no header, or one that is at fault. */
  public static Optional<DeclaredSize> of(byte[] head) {
    try {
      MetisHeader header =
          MetisHeader.read(
              new TextScanner(new ByteArrayInputStream(head), ""),
              new Reading("", ReadOptions.defaults()));
      return Optional.of(new DeclaredSize(header.vertices(), header.edges()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
