package dev.bellows.core.io;

import java.io.IOException;

/** Lets the caller of a reader refuse a graph for its size before the memory for it is taken. */
@FunctionalInterface
public interface SizeCheck {
  /**
   * Is called with a header's claim, now and then as the counts grow, before a complement is built,
   * and with the final size. What it throws reaches the reader's caller unchanged. Until the rows
   * of a set packing are expanded, their entries count as edges.
   */
  void check(long vertices, long edges) throws IOException;

  /** Is called with the length of the text that has been read so far, after decompression. */
  default void checkText(long bytes) throws IOException {}

  /** Is called with the bytes that have been read so far, before decompression. */
  default void checkFile(long bytes) throws IOException {}
}
