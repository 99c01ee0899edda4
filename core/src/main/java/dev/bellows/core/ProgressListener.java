package dev.bellows.core;

/** Follows a running reduction. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Called about ten times a second, on the thread that called the reducer, which waits meanwhile.
   * An exception ends the reduction and reaches that caller.
   */
  void onProgress(Progress progress);
}
